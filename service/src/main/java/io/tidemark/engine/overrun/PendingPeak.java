package io.tidemark.engine.overrun;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** What one forecast said of the peak up to a horizon, and what has come of it so far. */
final class PendingPeak {
  final long issued;

  /** Capacities from the forecast's own curve, and the uncalibrated chance of passing each. */
  final double[] levels;

  final double[] chances;

  /** See {@link LoadPath#peakScale}. */
  final double scale;

  /** For each ε. */
  final double[] peakCapacities;

  /** What was provisioned, and the probability that was stated. Each is NaN if there was none. */
  final double capacity;

  final double probability;

  /** The load at the issue, or NaN. */
  double initial = Double.NaN;

  double peak;
  boolean overran;
  long knownMarks;

  PendingPeak(
      long issued,
      double[] levels,
      double[] chances,
      double scale,
      double[] peakCapacities,
      double capacity,
      double probability) {
    this.issued = issued;
    this.levels = levels;
    this.chances = chances;
    this.scale = scale;
    this.peakCapacities = peakCapacities;
    this.capacity = capacity;
    this.probability = probability;
  }

  void save(BlockWriter out) {
    out.whole(issued);
    write(out, levels);
    write(out, chances);
    out.number(scale);
    write(out, peakCapacities);
    DoubleStream.of(capacity, probability, initial, peak).forEach(out::number);
    out.flag(overran);
    out.whole(knownMarks);
  }

  static PendingPeak restore(BlockReader in) {
    PendingPeak pending =
        new PendingPeak(
            in.whole(),
            numbers(in),
            numbers(in),
            in.number(),
            numbers(in),
            in.number(),
            in.number());
    pending.initial = in.number();
    pending.peak = in.number();
    pending.overran = in.flag();
    pending.knownMarks = in.whole();
    return pending;
  }

  private static void write(BlockWriter out, double[] values) {
    out.whole(values.length);
    Arrays.stream(values).forEach(out::number);
  }

  private static double[] numbers(BlockReader in) {
    double[] numbers = new double[in.length()];
    Arrays.setAll(numbers, unused -> in.number());
    return numbers;
  }
}
