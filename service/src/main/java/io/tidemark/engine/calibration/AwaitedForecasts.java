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

  private static final int FIELDS = FIRST_FIELDS + 3;
  private static final int UNKNOWN = -1;
  private static final double PER_MILLE = 1000;

  /**
   * In order: a mark's number, the mean's bits, each risk's margin, the simple forecasts, and the
   * outage on the arrival basis.
   */
  private final PackedQueue entries = new PackedQueue(FIELDS);

  /**
   * One forecast.
   *
   * @param margins the model's for each risk; 0 if less than one session
   * @param arrivalOutage see {@link ArrivalBias#add}; 0 if unknown
   */
  @SuppressWarnings("ArrayRecordComponent") // a kernel's working data, which is never compared
  record Entry(double mean, double[] margins, SimpleForecasts simple, double arrivalOutage) {}

  /** Notes a forecast, unless its mark or a later one already has one. */
  void add(long mark, Occupancy raw, SimpleForecasts simple) {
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
        fields[FIELDS - 1] =
            Math.round(PER_MILLE * TailInterpolation.outage(raw, quantile + 1, Basis.ARRIVAL));
      }
    }
    fields[FIRST_FIELDS] = encode(simple.persistent() + 1);
    fields[FIRST_FIELDS + 1] = encode(simple.usual() + 1);
    entries.add(fields);
  }

  /** Forgets the forecasts before a mark, and says whether there is one for it. */
  boolean isNext(long mark) {
    forgetBefore(mark);
    return !entries.isEmpty() && entries.first()[0] * Times.MARK == mark;
  }

  /** Removes the forecast for a mark, and those before it. */
  Optional<Entry> take(long mark) {
    if (!isNext(mark)) {
      return Optional.empty();
    }
    long[] fields = entries.removeFirst();
    double[] margins = new double[RISKS];
    Arrays.setAll(margins, risk -> decode(fields[2 + risk]));
    SimpleForecasts simple =
        fields[FIRST_FIELDS] == UNKNOWN
            ? SimpleForecasts.NONE
            : new SimpleForecasts(
                decode(fields[FIRST_FIELDS]) - 1, decode(fields[FIRST_FIELDS + 1]) - 1);
    return Optional.of(
        new Entry(
            Float.intBitsToFloat((int) fields[1]),
            margins,
            simple,
            (double) Math.max(0, fields[FIELDS - 1]) / PER_MILLE));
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
