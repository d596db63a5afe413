package io.tidemark.engine.overrun;

/**
 * The hazard with which a standard Gaussian Markov process first passes a moving barrier, when it
 * is looked at once a step. It is Durbin's tangent approximation, with the exact rate of the
 * Ornstein-Uhlenbeck process for a barrier that stands still, and Siegmund's correction for the
 * crossings that happen between two looks.
 */
final class CrossingRate {
  private static final double FIRST_SCORE = -3;
  private static final double SCORE_STEP = 0.5;

  /**
   * That exact rate over the normal hazard φ/Φ, at scores from −3 to 5. The rate is the least root
   * ν of the parabolic cylinder function D_ν(−score).
   */
  private static final double[] STEADY_PULL = {
    1.61, 1.52, 1.44, 1.37, 1.31, 1.27, 1.25, 1.27, 1.35, 1.50, 1.76, 2.14, 2.62, 3.15, 3.70, 4.25,
    4.78
  };

  private CrossingRate() {}

  /**
   * The cumulative hazard while the barrier moves evenly from one score to another.
   *
   * @param decay minus the logarithm of the correlation from one step to the next
   */
  static double over(double steps, double from, double to, double decay) {
    double middle = (from + to) / 2;
    double fall = (from - to) / steps;
    double pull = steadyPull(middle);
    if (middle > pull) {
      // The tangent is exact for a barrier that falls as fast as the process forgets.
      pull += (middle - pull) * Math.max(0, Math.min(1, fall / (decay * middle)));
    }
    double approach = Math.max(0, decay * pull + fall);
    double swept = Math.max(0, fall);
    double density =
        Math.abs(from - to) < 0.1
            ? StandardNormal.density(middle)
            : (StandardNormal.above(to) - StandardNormal.above(from)) / (from - to);
    double flux = swept + (approach - swept) * seenShare(approach / Math.sqrt(2 * decay));
    double hazard = density / StandardNormal.above(-middle) * flux;
    // Looks that are independent are the worst case. Their hazard is above their chance.
    double lowest = Math.min(from, to);
    return steps
        * (hazard <= StandardNormal.above(lowest) ? hazard : Math.min(hazard, atOnce(lowest)));
  }

  /**
   * What the steady rate leaves out at the start, when the paths just below the barrier have not
   * yet been thinned. It is from Pickands' constant for a finite time.
   */
  static double atStart(double steps, double score, double decay) {
    if (score <= 0) {
      return 0;
    }
    double time = score * score * decay * steps;
    double root = Math.sqrt(time / 2);
    double excess =
        1 - (2 + time) * StandardNormal.above(root) + 2 * root * StandardNormal.density(root);
    return atOnce(score)
        * seenShare(score * Math.sqrt(decay / 2))
        * Math.max(0, Math.min(1, excess));
  }

  /** The hazard of one look that is independent of all others. */
  static double atOnce(double score) {
    double above = StandardNormal.above(score);
    return above < 1e-4 ? above : -Math.log(StandardNormal.above(-score));
  }

  private static double steadyPull(double score) {
    double place = Math.max(0, (score - FIRST_SCORE) / SCORE_STEP);
    int below = Math.min((int) place, STEADY_PULL.length - 2);
    return STEADY_PULL[below] + (place - below) * (STEADY_PULL[below + 1] - STEADY_PULL[below]);
  }

  /** Siegmund's ν(2x), in the form that he and Yakir give. */
  private static double seenShare(double x) {
    if (x < 0.02) {
      return 1;
    }
    double below = StandardNormal.above(-x);
    return (below - 0.5) / (x * (x * below + StandardNormal.density(x)));
  }
}
