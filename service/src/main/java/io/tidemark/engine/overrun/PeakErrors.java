package io.tidemark.engine.overrun;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.util.stream.DoubleStream;

/**
 * Where one horizon's peaks have come to lie, in {@link LoadPath#peakScale scales} above the
 * highest level that was forecast for a risk of 10%. A logistic law for them gives a second chance
 * of an overrun, which is free of the path's errors, such as a mean that is too high at every peak.
 *
 * @param horizons how many separate horizons the record is worth
 * @param deviation the mean distance from the mean
 */
record PeakErrors(double horizons, double mean, double deviation) {
  static final PeakErrors NONE = new PeakErrors(0, 0, 0);

  /** The record counts half at this many horizons. */
  private static final double HALF_WEIGHT = 6;

  private static final double MAX_WEIGHT = 0.8;

  /** The path knows how the next minutes depend on now, so at this lead the record counts half. */
  private static final double HALF_WEIGHT_LEAD = 2.0 * Times.HOUR;

  private static final double MAX_ERROR = 4;

  /** A logistic law's mean deviation over its scale. */
  private static final double DEVIATION_PER_SCALE = 2 * Math.log(2);

  private static final double MIN_DEVIATION = 0.01;

  /**
   * With one more peak.
   *
   * @param kept the share of their weight that the earlier ones keep
   * @param worth the share of a separate horizon that this one is
   */
  PeakErrors plus(double error, double kept, double worth) {
    double bounded = Math.max(-MAX_ERROR, Math.min(MAX_ERROR, error));
    double total = kept * horizons + worth;
    double share = worth / total;
    return new PeakErrors(
        total,
        mean + share * (bounded - mean),
        deviation + share * (Math.abs(bounded - mean) - deviation));
  }

  /** The say of {@link #chanceAbove}, against that of the path. */
  double weight(long lead) {
    return MAX_WEIGHT
        * horizons
        / (horizons + HALF_WEIGHT)
        * (double) lead
        / ((double) lead + HALF_WEIGHT_LEAD);
  }

  double chanceAbove(double room) {
    return 1
        / (1 + Math.exp((room - mean) * DEVIATION_PER_SCALE / Math.max(MIN_DEVIATION, deviation)));
  }

  void save(BlockWriter out) {
    DoubleStream.of(horizons, mean, deviation).forEach(out::number);
  }

  static PeakErrors restore(BlockReader in) {
    return new PeakErrors(in.number(), in.number(), in.number());
  }
}
