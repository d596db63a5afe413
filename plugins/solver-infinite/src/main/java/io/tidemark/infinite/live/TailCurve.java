package io.tidemark.infinite.live;

import java.util.Arrays;
import java.util.function.LongToDoubleFunction;

/**
 * P(N > level), kept as a few dozen knots between which its log-odds are linear. It never rises,
 * and is small enough to keep for every stream and lead.
 */
final class TailCurve implements Tail {
  /** Below this the knots end, and the last slope goes on. */
  private static final double MIN_TAIL = 1e-7;

  private static final double LOWEST_ODDS = Math.log(1e-12);
  private static final double HIGHEST_ODDS = Math.log(1e7);

  private final long[] levels;
  private final float[] logOdds;
  private final double max;

  private TailCurve(long[] levels, float[] logOdds, double max) {
    this.levels = levels;
    this.logOdds = logOdds;
    this.max = max;
  }

  /**
   * Samples a tail.
   *
   * @param landmarks levels near which it changes; it is 1 at the lowest, and negligible at the
   *     highest
   * @param max the greatest possible N
   */
  static TailCurve of(LongToDoubleFunction tail, double[] landmarks, double max) {
    Arrays.sort(landmarks);
    KnotSampler sampler = new KnotSampler(tail, (long) Math.floor(landmarks[0]));
    for (double landmark : landmarks) {
      long level = (long) Math.ceil(landmark);
      if (level > sampler.lastLevel() && !sampler.finished()) {
        sampler.reach(level, sampler.logOdds(level));
      }
    }
    return new TailCurve(
        Arrays.copyOf(sampler.levels, sampler.count),
        Arrays.copyOf(sampler.values, sampler.count),
        max);
  }

  @Override
  public double above(long level) {
    if (level <= levels[0] || (double) level >= max) {
      return (double) level >= max ? 0 : 1;
    }
    int knot = 1;
    for (int size = levels.length - 1; size > 1; size -= size >> 1) {
      knot = levels[knot + (size >> 1) - 1] < level ? knot + (size >> 1) : knot;
    }
    double left = (double) (levels[knot] - level) / (double) (levels[knot] - levels[knot - 1]);
    double odds = logOdds[knot] + left * ((double) logOdds[knot - 1] - logOdds[knot]);
    return 1 / (1 + QuickMath.exp(-odds));
  }

  @Override
  public long firstBelow(double epsilon) {
    double target = Math.log(epsilon / (1 - epsilon));
    int knot = 1;
    while (knot < levels.length - 1 && logOdds[knot] >= target) {
      knot++;
    }
    double part = (logOdds[knot - 1] - target) / ((double) logOdds[knot - 1] - logOdds[knot]);
    double guess = (double) levels[knot - 1] + part * (double) (levels[knot] - levels[knot - 1]);
    long level = Math.max(levels[0], (long) Math.floor(Math.max(-1, Math.min(max, guess - 1e-3))));
    while (above(level) >= epsilon) {
      level++;
    }
    return level;
  }

  /** Halves each interval until a straight line is good enough on it. */
  private static final class KnotSampler {
    private static final double END = Math.log(MIN_TAIL);

    /** Above these log-odds a straight line may be long, since no figure depends on it. */
    private static final double CERTAIN = 5;

    private final LongToDoubleFunction tail;
    private long[] levels = new long[64];
    private float[] values = new float[64];
    private int count = 1;

    KnotSampler(LongToDoubleFunction tail, long lowest) {
      this.tail = tail;
      levels[0] = lowest;
      values[0] = (float) HIGHEST_ODDS;
    }

    long lastLevel() {
      return levels[count - 1];
    }

    boolean finished() {
      return values[count - 1] < END;
    }

    double logOdds(long level) {
      double value = tail.applyAsDouble(level);
      if (value <= 1e-12 || value >= 1 - 1e-7) {
        return value <= 1e-12 ? LOWEST_ODDS : HIGHEST_ODDS;
      }
      return QuickMath.log(value / (1 - value));
    }

    void reach(long level, double value) {
      long width = level - lastLevel();
      double last = values[count - 1];
      if (width > 1 && last - value > tolerance(value)) {
        long middle = level - width / 2;
        double between = logOdds(middle);
        double line = last + (value - last) * (double) (middle - lastLevel()) / (double) width;
        if (Math.abs(between - line) > tolerance(Math.max(between, END))
            || (last - value > 3 && value < CERTAIN)) {
          reach(middle, between);
          if (!finished()) {
            reach(level, value);
          }
          return;
        }
        append(middle, between);
      }
      append(level, value);
    }

    /** In log-odds. It is wider far out in either tail, where the curve is steep or near 1. */
    private static double tolerance(double logOdds) {
      if (logOdds > 2) {
        return 0.03 + 0.03 * (logOdds - 2) * (logOdds - 2) * (logOdds - 2);
      }
      return logOdds < -8 ? 0.1 : 0.03;
    }

    private void append(long level, double value) {
      if (finished()) {
        return;
      }
      if (count == levels.length) {
        levels = Arrays.copyOf(levels, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
      }
      levels[count] = level;
      values[count] = Math.min(values[count - 1], (float) value);
      count++;
    }
  }
}
