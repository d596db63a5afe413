package io.tidemark.replay;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.tidemark.api.solve.Basis;
import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.forecast.ForecastPoint;
import io.tidemark.engine.load.ObservedLoad;
import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.settings.DurationText;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.web.CsvCells;
import java.io.Closeable;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** Writes one stream's rows of {@code forecast.csv}: one for each issue time, horizon and ε. */
final class ForecastCsv implements Closeable {
  static final String HEADER =
      "stream,issued,at,epsilon,mean,time_capacity,arrival_capacity,recommended,"
          + "horizon,recommended_units,capacity,time_outage,arrival_outage,"
          + "mean_waiting,mean_arrivals,mean_completions,peak_capacity,overrun_probability,target_units,actual\n";

  private static final MathContext PROBABILITY = new MathContext(4);

  /** A load that is still unknown this long after its time stays so. */
  private static final long MAX_WAIT = ObservedLoad.MAX_WAIT + Duration.ofDays(2).toMillis();

  private final Writer writer;
  private final String stream;
  private final StreamSettings settings;
  private final List<String> epsilons;

  /** Rows wait here, in order, for the load at their time. */
  private final ArrayDeque<Row> pending = new ArrayDeque<>();

  /** In the order of their times. */
  private final Map<Long, Double> loads = new LinkedHashMap<>();

  /** The lines for one horizon, each up to its last field, with their times in milliseconds. */
  @SuppressWarnings("ArrayRecordComponent") // it is never compared
  private record Row(long issued, long at, String[] lines) {}

  ForecastCsv(Path file, String stream, StreamSettings settings) throws IOException {
    // The name is the only field that may need quoting.
    StringWriter quoted = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(quoted)) {
      csv.writeRecord(CsvCells.text(stream), "");
    }
    this.stream = quoted.toString().substring(0, quoted.toString().length() - ",\n".length());
    writer = Files.newBufferedWriter(file, StandardOpenOption.WRITE);
    this.settings = settings;
    epsilons =
        settings.epsilons().stream().map(epsilon -> plain(BigDecimal.valueOf(epsilon))).toList();
  }

  void write(Forecast forecast, OptionalLong targetUnits) {
    String issued = forecast.issued().toString();
    String target = targetUnits.isPresent() ? Long.toString(targetUnits.getAsLong()) : "";
    for (Forecast.Horizon horizon : forecast.horizons()) {
      if (!horizon.lead().isZero() || settings.zeroHorizon()) {
        add(forecast, issued, horizon, target);
      }
    }
    flushUpTo(forecast.issued().toEpochMilli() - MAX_WAIT);
  }

  /** Takes the loads that came, in order. */
  void settle(Outcome outcome) {
    outcome.samples().forEach(sample -> loads.put(sample.time(), sample.mean()));
    flushUpTo(outcome.at().toEpochMilli());
  }

  @Override
  public void close() throws IOException {
    try (writer) {
      flushUpTo(Long.MAX_VALUE);
    }
  }

  private void flushUpTo(long time) {
    while (!pending.isEmpty() && pending.getFirst().at <= time) {
      Row row = pending.removeFirst();
      Double load = loads.get(row.at);
      String actual = (load == null ? "" : CsvCells.mean(load)) + "\n";
      try {
        for (String line : row.lines) {
          writer.write(line);
          writer.write(actual);
        }
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
      Iterator<Long> times = loads.keySet().iterator();
      while (times.hasNext() && times.next() < row.issued) {
        times.remove();
      }
    }
  }

  private void add(Forecast forecast, String issued, Forecast.Horizon horizon, String target) {
    Forecast.Overrun overrun = forecast.overrun(horizon.lead());
    boolean arrivals = forecast.bases().contains(Basis.ARRIVAL);
    ForecastPoint point = horizon.point();
    String at = point.at().toString();
    String lead = DurationText.format(horizon.lead());
    String mean = CsvCells.mean(point.mean());
    String capacity = point.outage().map(outage -> CsvCells.capacity(outage.capacity())).orElse("");
    String timeOutage = point.outage().map(outage -> probability(outage.time())).orElse("");
    String arrivalOutage =
        point
            .outage()
            .filter(outage -> arrivals)
            .map(outage -> probability(outage.arrival()))
            .orElse("");
    String waiting = sessions(point.meanWaiting());
    String begun = sessions(point.meanArrivals());
    String ended = sessions(point.meanCompletions());
    String chance =
        overrun.probability().isPresent() ? probability(overrun.probability().getAsDouble()) : "";
    String[] lines = new String[epsilons.size()];
    for (int index = 0; index < lines.length; index++) {
      ForecastPoint.Required required = point.required().get(index);
      double recommended = horizon.recommended().get(index);
      OptionalLong units = settings.units(recommended);
      lines[index] =
          String.join(
              ",",
              stream,
              issued,
              at,
              epsilons.get(index),
              mean,
              CsvCells.capacity(required.time()),
              arrivals ? CsvCells.capacity(required.arrival()) : "",
              CsvCells.capacity(recommended),
              lead,
              units.isPresent() ? Long.toString(units.getAsLong()) : "",
              capacity,
              timeOutage,
              arrivalOutage,
              waiting,
              begun,
              ended,
              CsvCells.capacity(overrun.peakCapacities().get(index)),
              chance,
              target,
              "");
    }
    pending.add(new Row(forecast.issued().toEpochMilli(), point.at().toEpochMilli(), lines));
  }

  private static String sessions(OptionalDouble mean) {
    return mean.isEmpty() ? "" : CsvCells.mean(mean.getAsDouble());
  }

  private static String probability(double value) {
    return BigDecimal.valueOf(value).round(PROBABILITY).stripTrailingZeros().toString();
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}
