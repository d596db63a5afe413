package io.tidemark.engine.calibration;

import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.state.PackedQueue;
import io.tidemark.engine.time.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The forecasts for one horizon whose marks are still to come, kept in a few bytes each. */
final class AwaitedForecasts {
  private static final int RISKS = Blend.RISKS.size();

  /** Margins and simple forecasts are kept to this share of themselves. */
  private static final double PRECISION = 0.005;

  /** The first release stored nothing after the margins. */
  private static final int FIRST_FIELDS = 2 + RISKS;

  private static final int PERSISTENT = FIRST_FIELDS;
  private static final int USUAL = FIRST_FIELDS + 1;
  private static final int PEAK = FIRST_FIELDS + 2;
  private static final int ARRIVAL_OUTAGE = FIRST_FIELDS + 3;
  private static final int WIDENING = FIRST_FIELDS + 4;
  private static final int EARLY = FIRST_FIELDS + 5;
  private static final int FIELDS = EARLY + 1;
  private static final int UNKNOWN = -1;
  private static final double PER_MILLE = 1000;

  /** A mark's number, the mean's bits, each risk's margin, and then the fields that are named. */
  private final PackedQueue entries = new PackedQueue(FIELDS);

  /**
   * One forecast.
   *
   * @param margins the model's for each risk; 0 if less than one session
   * @param arrivalOutage see {@link ArrivalBias#add}; 0 if unknown
   * @param widening that of {@link ModelMargins#widening} at the time
   * @param early whether the model had too short a history for its margins to be judged
   */
  @SuppressWarnings("ArrayRecordComponent") // a kernel's working data, which is never compared
  record Entry(
      double mean,
      double[] margins,
      SimpleForecasts simple,
      double arrivalOutage,
      double widening,
      boolean early) {}

  /** Notes a forecast, unless its mark or a later one already has one. */
  void add(long mark, Occupancy raw, SimpleForecasts simple, double widening, boolean early) {
    if (!entries.isEmpty() && entries.last()[0] * Times.MARK >= mark) {
      return;
    }
    long[] fields = new long[FIELDS];
    float mean = (float) raw.mean();
    fields[0] = mark / Times.MARK;
    fields[1] = Float.floatToIntBits(mean);
    for (int risk = 0; risk < RISKS; risk++) {
      double quantile = TailInterpolation.quantile(raw, Blend.RISKS.get(risk), Basis.TIME);
      fields[2 + risk] = encode(quantile - mean);
      if (risk == ArrivalBias.RISK) {
        fields[ARRIVAL_OUTAGE] =
            Math.round(PER_MILLE * TailInterpolation.outage(raw, quantile + 1, Basis.ARRIVAL));
      }
    }
    fields[PERSISTENT] = encode(simple.persistent() + 1);
    fields[USUAL] = encode(simple.usual() + 1);
    fields[PEAK] = encode(simple.peak() + 1);
    fields[WIDENING] = encode(widening);
    fields[EARLY] = early ? 1 : 0;
    entries.add(fields);
  }

  /** Removes the forecast for a mark, and those before it. */
  Optional<Entry> take(long mark) {
    forgetBefore(mark);
    if (entries.isEmpty() || entries.first()[0] * Times.MARK != mark) {
      return Optional.empty();
    }
    long[] fields = entries.removeFirst();
    double[] margins = new double[RISKS];
    Arrays.setAll(margins, risk -> decode(fields[2 + risk]));
    SimpleForecasts simple =
        fields[PERSISTENT] == UNKNOWN
            ? SimpleForecasts.NONE
            : new SimpleForecasts(
                decode(fields[PERSISTENT]) - 1,
                decode(fields[USUAL]) - 1,
                decode(fields[PEAK]) - 1);
    return Optional.of(
        new Entry(
            Float.intBitsToFloat((int) fields[1]),
            margins,
            simple,
            (double) Math.max(0, fields[ARRIVAL_OUTAGE]) / PER_MILLE,
            Math.max(1, decode(fields[WIDENING])),
            fields[EARLY] == 1));
  }

  void forgetBefore(long mark) {
    while (!entries.isEmpty() && entries.first()[0] * Times.MARK < mark) {
      entries.removeFirst();
    }
  }

  void save(BlockWriter out) {
    entries.save(out);
  }

  void restore(BlockReader in) {
    restore(in, FIELDS);
  }

  void restoreFirstLayout(BlockReader in) {
    restore(in, FIRST_FIELDS);
  }

  private void restore(BlockReader in, int stored) {
    long[] fields = new long[FIELDS];
    Arrays.fill(fields, stored, FIELDS, UNKNOWN);
    List<long[]> rows = new ArrayList<>();
    for (int left = in.length(); left > 0; left--) {
      for (int field = 0; field < stored; field++) {
        fields[field] += in.whole();
      }
      rows.add(fields.clone());
    }
    entries.addAll(rows);
  }

  private static int encode(double amount) {
    return amount >= 1 ? (int) Math.round(Math.log(amount) / PRECISION) : UNKNOWN;
  }

  private static double decode(long code) {
    return code == UNKNOWN ? 0 : Math.exp((double) code * PRECISION);
  }
}
