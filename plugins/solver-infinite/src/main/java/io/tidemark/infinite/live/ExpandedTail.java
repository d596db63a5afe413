package io.tidemark.infinite.live;

/**
 * The tail of a mixture of {@link CornishFisher} expansions. A forecast asks for few levels, so
 * they are worked out on demand.
 */
final class ExpandedTail implements Tail {
  /** The logistic law's log-odds fall by this much in a standard deviation. */
  private static final double LOGISTIC_SLOPE = Math.PI / Math.sqrt(3);

  /** After so many steps of the secant, every other step halves the interval. */
  private static final int SECANT_STEPS = 6;

  private static final double MIN_TAIL = 1e-14;

  private final CornishFisher[] parts;
  private final double[] weights;
  private final double mean;
  private final double deviation;

  /** The lowest level with no tail. */
  private final long end;

  /**
   * Where the latest search ended, since its caller asks for the tails there next. Threads need no
   * lock, as it is immutable and changes no answer.
   */
  private Crossing latest = Crossing.NONE;

  /** The tail at a level and at the one below it. */
  private record Crossing(long level, double before, double at) {
    static final Crossing NONE = new Crossing(-1, 1, 1);
  }

  /**
   * Takes over the parts and their probabilities.
   *
   * @param max the greatest possible N
   */
  ExpandedTail(CornishFisher[] parts, double[] weights, double max) {
    this.parts = parts;
    this.weights = weights;
    double sum = 0;
    double highest = 0;
    for (int part = 0; part < parts.length; part++) {
      sum += weights[part] * parts[part].mean();
      highest = parts[part].highest() > highest ? parts[part].highest() : highest;
    }
    double variance = 0;
    for (int part = 0; part < parts.length; part++) {
      double offset = parts[part].mean() - sum;
      variance += weights[part] * (parts[part].variance() + offset * offset);
    }
    mean = sum;
    deviation = Math.sqrt(variance);
    end = (long) Math.min(max, highest + 1);
  }

  @Override
  public double above(long level) {
    if (level < 0 || level >= end) {
      return level < 0 ? 1 : 0;
    }
    Crossing known = latest;
    if (level == known.level() || level == known.level() - 1) {
      return level == known.level() ? known.at() : known.before();
    }
    double sum = 0;
    for (int part = 0; part < parts.length; part++) {
      sum += weights[part] * parts[part].above((double) level);
    }
    return sum < 1 ? sum : 1;
  }

  /**
   * The log-odds are nearly straight, so the secant needs few steps from a logistic law's guess.
   */
  @Override
  public long firstBelow(double epsilon) {
    double target = logOdds(epsilon);
    double levelsPerOdds = deviation / LOGISTIC_SLOPE;
    double guess = mean - levelsPerOdds * target;
    long tooFew = -1;
    long enough = end;
    double before = 1;
    double at = 0;
    long last = 0;
    double lastOdds = 0;
    for (int step = 0; enough - tooFew > 1; step++) {
      long level =
          step > SECANT_STEPS && step % 2 == 1
              ? (tooFew + enough) >> 1
              : Math.max(tooFew + 1, Math.min(enough - 1, (long) guess + 1));
      double tail = above(level);
      if (tail < epsilon) {
        enough = level;
        at = tail;
      } else {
        tooFew = level;
        before = tail;
      }
      double odds = logOdds(tail);
      if (step > 0 && odds != lastOdds) {
        levelsPerOdds = (double) (level - last) / (lastOdds - odds);
      }
      guess = (double) level + levelsPerOdds * (odds - target);
      last = level;
      lastOdds = odds;
    }
    latest = new Crossing(enough, before, at);
    return enough;
  }

  private static double logOdds(double tail) {
    return QuickMath.log((tail + MIN_TAIL) / (1 - tail + MIN_TAIL));
  }
}
