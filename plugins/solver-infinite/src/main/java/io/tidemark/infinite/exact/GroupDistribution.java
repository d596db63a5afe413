package io.tidemark.infinite.exact;

import io.tidemark.api.BadInputException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The part of a distribution that one closed group of phases contributes. It picks the inversion
 * circle for each level, and caches the circles.
 */
final class GroupDistribution {
  /** A circle serves a level if its bound there exceeds the best by at most e to this power. */
  private static final double BOUND_SLACK = 6;

  private static final double LONGEST_PERIOD = 1e15;

  final double probability;
  final CountTransform transform;
  private final PrecisionBudget effort;
  private final List<InversionCircle> circles = new ArrayList<>();
  private final Map<ObservationEpoch, ChernoffBounds> bounds =
      new EnumMap<>(ObservationEpoch.class);
  private final Map<ObservationEpoch, Map<Double, ChernoffBounds.LevelRange>> rangesByTilt =
      new EnumMap<>(ObservationEpoch.class);
  private Optional<InversionCircle> untilted = Optional.empty();

  /**
   * The mass above a level.
   *
   * @param error what more harmonics might change, beyond rounding
   * @param source the circle that could tell more, if there is one
   */
  record TailMass(double value, double error, Optional<InversionCircle> source) {}

  GroupDistribution(double probability, CountTransform transform, PrecisionBudget effort) {
    this.probability = probability;
    this.transform = transform;
    this.effort = effort;
  }

  double mass(ObservationEpoch epoch) {
    return probability * transform.mass(epoch);
  }

  ChernoffBounds bounds(ObservationEpoch epoch) {
    return bounds.computeIfAbsent(epoch, key -> new ChernoffBounds(transform, epoch, effort));
  }

  /** The levels outside which almost nothing lies. */
  ChernoffBounds.LevelRange range(ObservationEpoch epoch) {
    return range(epoch, 0);
  }

  /** A mass below the floor may be given as 0. */
  TailMass above(long level, ObservationEpoch epoch, double floor) {
    double mass = transform.mass(epoch);
    if (level < 0 || ((double) level < transform.mean && (double) level < range(epoch).lowest())) {
      return new TailMass(probability * mass, 0, Optional.empty());
    }
    double next = (double) level + 1;
    double logBound = bounds(epoch).logBound(next);
    if (logBound < Math.max(ChernoffBounds.UNDERFLOW, Math.log(floor / probability))
        || (transform.mean == 0 && epoch != ObservationEpoch.ARRIVAL)) {
      return new TailMass(0, 0, Optional.empty());
    }
    InversionCircle circle = circleFor(next, epoch, logBound);
    FourierSeries.MassEstimate estimate = circle.series(epoch).above(level);
    double wrapped =
        range(epoch, circle.tilt).fullBelow()
            ? mass / Math.expm1(circle.tilt * (double) circle.period)
            : 0;
    double rounding = 1e-13 * effort.slack * Math.exp(bounds(epoch).logBound(circle.tilt, next));
    return new TailMass(
        probability * Math.max(0, Math.min(mass, estimate.value() - wrapped)),
        probability * Math.max(0, estimate.error() - rounding),
        Optional.of(circle));
  }

  /** Adds the mass at each level to an array that begins at a level and covers the range. */
  void addMasses(ObservationEpoch epoch, long from, double[] masses) {
    ChernoffBounds.LevelRange range = range(epoch);
    long lowest = (long) Math.max(0, range.lowest());
    long width = (long) range.highest() - lowest + 1;
    if (untilted.isEmpty() || untilted.get().period < width) {
      // A slightly longer period lets the other epochs share the circle.
      long period = Long.highestOneBit(width + width / 8 + 1) * 2;
      untilted = Optional.of(new InversionCircle(transform, 0, period, effort));
    }
    InversionCircle circle = untilted.get();
    boolean refining = true;
    while (refining) {
      refining = !circle.isComplete() && circle.refine();
    }
    double[] wrapped = circle.series(epoch).masses();
    for (long level = lowest; level < lowest + width; level++) {
      masses[(int) (level - from)] += probability * wrapped[(int) (level % circle.period)];
    }
  }

  private InversionCircle circleFor(double level, ObservationEpoch epoch, double bestBound) {
    for (InversionCircle circle : circles) {
      if (bounds(epoch).logBound(circle.tilt, level) <= bestBound + BOUND_SLACK
          && periodFor(level, range(epoch, circle.tilt)) <= (double) circle.period) {
        return circle;
      }
    }
    double tilt = bounds(epoch).tiltFor(level);
    ChernoffBounds.LevelRange range = range(epoch, tilt);
    double period = Math.max(range.highest() - range.lowest(), periodFor(level, range));
    if (!(period < LONGEST_PERIOD)) {
      throw new BadInputException("too large to solve: the count ranges over more than 1e15");
    }
    InversionCircle circle =
        new InversionCircle(transform, tilt, 2 * (long) (period / 2 + 4), effort);
    circles.add(circle);
    return circle;
  }

  /** What wraps round to the level must come from outside the range. */
  private static double periodFor(double level, ChernoffBounds.LevelRange range) {
    return 1 + Math.max(range.highest() - level, level - range.lowest());
  }

  private ChernoffBounds.LevelRange range(ObservationEpoch epoch, double tilt) {
    return rangesByTilt
        .computeIfAbsent(epoch, unused -> new HashMap<>())
        .computeIfAbsent(tilt, unused -> bounds(epoch).range(tilt));
  }
}
