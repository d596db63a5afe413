package io.tidemark.engine.overrun;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;

/**
 * A forecast's distributions for single moments, joined into a path. The load's normal score is
 * taken to be a Markov process whose steps are as large as the load's own. So a wide distribution
 * with small steps, as an uncertain level gives, has few independent chances to pass a capacity.
 */
public final class LoadPath {
  private static final int MAX_PIECES = 5;
  private static final double MIN_CORRELATION = 0.01;
  private static final double HIGH_CORRELATION = 0.7;
  private static final double MIN_DECAY = 1e-9;
  private static final int SECANT_STEPS = 8;
  private static final int MAX_SEARCH_STEPS = 120;
  private static final double ROUNDING = 1.01;

  /** A step of the search goes at most this many times as far as it has come. */
  private static final double MAX_STRIDE = 4;

  /** A capacity is found to this share of the distribution's width, or to the whole number. */
  private static final double PRECISION = 1e-4;

  /** A stretch is left out if it can add no more than this share of the highest point's chance. */
  private static final double NEGLIGIBLE = 3e-3;

  private final long[] times;
  private final TailQuantiles[] tails;
  private final long step;
  private final boolean whole;
  private final double varianceAtNoLoad;
  private final double variancePerLoad;
  private final double forgetting;

  /**
   * Joins the points, the first of which is now.
   *
   * @param step the time between two looks at the load
   * @param whole whether loads and capacities are whole numbers
   */
  public LoadPath(
      NavigableMap<Long, TailQuantiles> points, LoadDynamics dynamics, long step, boolean whole) {
    times = points.keySet().stream().mapToLong(Long::longValue).toArray();
    tails = points.values().toArray(TailQuantiles[]::new);
    this.step = step;
    this.whole = whole;
    varianceAtNoLoad = dynamics.fixedVariance().applyAsDouble(step);
    variancePerLoad = dynamics.variancePerLoad().applyAsDouble(step);
    forgetting = decay(dynamics.correlation(step));
  }

  /**
   * The chance that the load is above the capacity at some step from now to a point's time.
   *
   * @param capacity for each point's time, what is in place on the way there
   */
  double chance(LongToDoubleFunction capacity, long until) {
    return -Math.expm1(-hazard(capacity, until));
  }

  /** The time by which half of that chance has come about, to the next point. */
  long medianTime(LongToDoubleFunction capacity, long until) {
    double half = chance(capacity, until) / 2;
    int early = -1;
    int late = Arrays.binarySearch(times, until);
    late = late >= 0 ? late : Math.min(times.length - 1, -late - 1);
    while (late - early > 1) {
      int middle = (early + late) / 2;
      if (chance(capacity, times[middle]) < half) {
        early = middle;
      } else {
        late = middle;
      }
    }
    return times[late];
  }

  /**
   * The smallest capacity, of at least some amount, whose chance is below a risk.
   *
   * @param chance of an overrun at each capacity, which is the path's or near it
   */
  double capacity(DoubleUnaryOperator chance, double risk, long until, double atLeast) {
    TailQuantiles top = tails[highest(TailQuantiles.CHECKED - 1, until)];
    double resolution =
        Math.max(whole ? 1 : Math.ulp((float) atLeast), rounded(PRECISION * top.width()));
    double tooFew = atLeast - resolution;
    double enough = Double.POSITIVE_INFINITY;
    double guess = atLeast;
    double last = Double.NaN;
    double lastExcess = Double.NaN;
    for (int tries = 0;
        enough - tooFew > resolution * ROUNDING && tries < MAX_SEARCH_STEPS;
        tries++) {
      double excess = Math.log(chance.applyAsDouble(guess) / risk + Double.MIN_NORMAL);
      if (excess < 0) {
        enough = guess;
      } else {
        tooFew = guess;
      }
      double root;
      if (tries == 0) {
        // The chance falls about as the normal density does at the highest point.
        double score = Math.max(1, top.scoreAt(guess));
        root = top.levelAt(Math.sqrt(score * score + 2 * Math.max(0, excess)));
      } else if (tries < SECANT_STEPS && (excess - lastExcess) * (guess - last) < 0) {
        // Its logarithm is nearly straight, so the secant needs few steps.
        root = guess + excess * (guess - last) / (lastExcess - excess);
        root = Math.min(root, guess + MAX_STRIDE * (guess - atLeast));
      } else {
        root = Double.isFinite(enough) ? (tooFew + enough) / 2 : guess + 2 * (guess - atLeast);
      }
      last = guess;
      lastExcess = excess;
      guess =
          Math.max(
              tooFew + resolution, Math.min(enough - resolution, rounded(root + resolution / 2)));
    }
    return Double.isFinite(enough) ? enough : guess;
  }

  /** The highest value after now and up to a time of one of the quantiles that are checked. */
  double checkedLevel(int index, long until) {
    double level = tails[highest(index, until)].checkedLevel(index);
    return whole ? Math.floor(level) : level;
  }

  /** The size of an error in the peak up to a time: the margin for 1% at the highest point. */
  double peakScale(long until) {
    TailQuantiles top = tails[highest(1, until)];
    return Math.max(
        top.checkedLevel(1) - top.median(),
        whole ? 1 : PRECISION * Math.abs(top.median()) + Float.MIN_NORMAL);
  }

  /**
   * The least by which the capacity lies above the level for a risk of 10%, after now and up to a
   * time.
   */
  double room(LongToDoubleFunction capacities, long until) {
    double least = Double.POSITIVE_INFINITY;
    for (int point = 1; point < times.length && times[point] <= until; point++) {
      double capacity = capacities.applyAsDouble(times[point]);
      double level = tails[point].checkedLevel(0);
      least =
          Math.min(
              least, whole ? Math.floor(capacity) + 0.5 - Math.floor(level) : capacity - level);
    }
    return least;
  }

  private int highest(int index, long until) {
    int highest = until > times[0] ? 1 : 0;
    for (int point = 2; point < times.length && times[point] <= until; point++) {
      if (tails[point].checkedLevel(index) > tails[highest].checkedLevel(index)) {
        highest = point;
      }
    }
    return highest;
  }

  private double rounded(double capacity) {
    return whole ? Math.rint(capacity) : capacity;
  }

  private double hazard(LongToDoubleFunction capacities, long until) {
    Margin reached = marginAt(0, capacities.applyAsDouble(times[0]));
    double hazard = CrossingRate.atOnce(reached.score());
    if (reached.deviation() > 0 && until > times[0]) {
      double stepVariance = varianceAtNoLoad + variancePerLoad * tails[0].mean();
      double correlation = 1 - stepVariance / (2 * reached.deviation() * reached.deviation());
      hazard +=
          CrossingRate.atStart(
              (double) (until - times[0]) / (double) step, reached.score(), decay(correlation));
    }
    int top = highest(TailQuantiles.CHECKED - 1, until);
    double negligible =
        NEGLIGIBLE
            * StandardNormal.above(marginAt(top, capacities.applyAsDouble(times[top])).score());
    for (int point = 1; point < times.length && times[point] <= until; point++) {
      double capacity = capacities.applyAsDouble(times[point]);
      Margin from = reached;
      if (capacity != reached.capacity()) {
        from = marginAt(point - 1, capacity);
        hazard +=
            Math.max(0, CrossingRate.atOnce(from.score()) - CrossingRate.atOnce(reached.score()));
      }
      reached = marginAt(point, capacity);
      double steps = (double) (times[point] - times[point - 1]) / (double) step;
      double lowest = Math.min(from.score(), reached.score());
      if (lowest < StandardNormal.MAX_SCORE && steps * StandardNormal.above(lowest) > negligible) {
        hazard += hazardBefore(point, steps, from, reached);
      }
    }
    return hazard;
  }

  private double hazardBefore(int point, double steps, Margin from, Margin to) {
    int pieces =
        (int)
            Math.ceil(
                Math.min(Math.min(steps, MAX_PIECES), 0.5 + Math.abs(to.score() - from.score())));
    double stepVariance = varianceAtNoLoad + variancePerLoad * tails[point].mean();
    double hazard = 0;
    Margin before = from;
    for (int piece = 1; piece <= pieces; piece++) {
      Margin after =
          piece == pieces
              ? to
              : between(from, to, (double) piece / pieces, point == 1 ? forgetting * steps : 0);
      hazard += hazardOfPiece(before, after, steps / pieces, stepVariance);
      before = after;
    }
    return hazard;
  }

  private static double hazardOfPiece(Margin from, Margin to, double steps, double stepVariance) {
    if (from.deviation() == 0 || to.deviation() == 0) {
      return CrossingRate.atOnce(to.score());
    }
    double widening = (to.deviation() - from.deviation()) / steps;
    double correlation =
        1 - (stepVariance - widening * widening) / (2 * from.deviation() * to.deviation());
    return CrossingRate.over(steps, from.score(), to.score(), decay(correlation));
  }

  /** Just after now, the mean and the variance move fastest, and then settle. */
  private static Margin between(Margin from, Margin to, double share, double settling) {
    double variance = from.deviation() * from.deviation();
    variance += settled(share, 2 * settling) * (to.deviation() * to.deviation() - variance);
    return new Margin(
        to.capacity(),
        from.room() + settled(share, settling) * (to.room() - from.room()),
        Math.sqrt(variance));
  }

  private static double settled(double share, double settling) {
    return settling < 1e-3 ? share : (1 - Math.exp(-settling * share)) / (1 - Math.exp(-settling));
  }

  private Margin marginAt(int point, double capacity) {
    TailQuantiles tail = tails[point];
    // The quantiles of a count that is certain lie within the half unit below it.
    boolean certain = whole && point == 0 && tail.width() <= 0.5;
    double usable = whole ? Math.floor(capacity) : capacity;
    return new Margin(capacity, usable - tail.median(), certain ? 0 : tail.deviationAt(usable));
  }

  private static double decay(double correlation) {
    if (correlation > HIGH_CORRELATION) {
      // The usual case, and a thousand times a forecast: the logarithm's series, to five digits.
      double ratio = (1 - correlation) / (1 + correlation);
      double square = ratio * ratio;
      return Math.max(MIN_DECAY, ratio * (2 + square * (2.0 / 3 + square * (2.0 / 5))));
    }
    return Math.max(MIN_DECAY, -Math.log(Math.max(MIN_CORRELATION, correlation)));
  }

  /** How far a capacity lies above the median load, and the load's standard deviation there. */
  private record Margin(double capacity, double room, double deviation, double score) {
    Margin(double capacity, double room, double deviation) {
      this(
          capacity,
          room,
          deviation,
          StandardNormal.bounded(
              deviation > 0 ? room / deviation : room >= 0 ? Double.MAX_VALUE : -Double.MAX_VALUE));
    }
  }
}
