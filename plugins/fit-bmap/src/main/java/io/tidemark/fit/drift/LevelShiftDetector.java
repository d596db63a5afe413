package io.tidemark.fit.drift;

import io.tidemark.fit.math.Quantiles;
import io.tidemark.fit.series.CountSeries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Notices a rise to a level that the stream has never held for so long. The regressions can't have
 * learnt what follows such a thing, so it is taken to last several times as long as it already has.
 * A drop is left to the next fits, since a fault upstream looks the same.
 *
 * <p>A rise is followed once it has lasted half an hour. A day ahead it is given a 3% chance of
 * having lasted.
 *
 * @param thresholds for each span, the logarithm of the level at which a rise is certain
 */
@SuppressWarnings("ArrayRecordComponent") // a kernel's working data, which is never compared
public record LevelShiftDetector(double[] thresholds) {
  /** Each span is three of these, in seconds, of which two must agree: a spike is no shift. */
  private static final long[] THIRDS = {16 * 3600, 4 * 3600, 3600, 900};

  /** A rise is half forgotten this many thirds ahead. */
  private static final double LIFETIME = 16;

  /** The threshold, in multiples of the gap from the median level to the highest tenth. */
  private static final double THRESHOLD_SPREADS = 4.3;

  /** The share of the threshold from which a rise begins to be believed. */
  private static final double ONSET = 0.75;

  public static LevelShiftDetector fit(RecentTraffic traffic) {
    return new LevelShiftDetector(
        Arrays.stream(THIRDS).mapToDouble(third -> threshold(traffic, third)).toArray());
  }

  /** What the latest traffic shows, from the longest span to the shortest. */
  public LevelShifts detect(RecentTraffic traffic) {
    List<LevelShifts.Rise> rises = new ArrayList<>();
    for (int span = 0; span < THIRDS.length; span++) {
      double held = held(traffic, traffic.steps().size(), THIRDS[span]);
      double certainty = Math.min(1, (held / thresholds[span] - ONSET) / (1 - ONSET));
      if (certainty > 0) {
        rises.add(new LevelShifts.Rise(held, certainty, LIFETIME * (double) THIRDS[span]));
      }
    }
    return new LevelShifts(rises);
  }

  /** From the body of the levels, not their top, where a rise that is under way would hide. */
  private static double threshold(RecentTraffic traffic, long third) {
    CountSeries steps = traffic.steps();
    double[] levels =
        IntStream.iterate(steps.size(), end -> end > 0, end -> end - steps.stepsIn(900))
            .mapToDouble(end -> held(traffic, end, third))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (levels.length < 8) {
      return Math.log(3);
    }
    double median = levels[levels.length / 2];
    return Math.max(0, median)
        + THRESHOLD_SPREADS * (0.01 + levels[levels.length * 9 / 10] - median);
  }

  /** The median level of the three stretches of this length before a step, or NaN in a gap. */
  private static double held(RecentTraffic traffic, int end, long third) {
    int length = traffic.steps().stepsIn(third);
    double[] levels = new double[3];
    double[] due = new double[3];
    for (int index = 0; index < 3; index++) {
      int to = end - index * length;
      due[index] = to < length ? 0 : traffic.expected(to - length, to);
      if (due[index] == 0) {
        return Double.NaN;
      }
      levels[index] = traffic.level(to - length, to);
    }
    double held = Quantiles.median(levels);
    for (int index = 0; index < 3; index++) {
      // A little more traffic in two quiet stretches doesn't outvote a busy one.
      if (2 * due[index] > due[0] + due[1] + due[2]) {
        held = Math.min(held, levels[index]);
      }
    }
    return held;
  }
}
