package io.tidemark.infinite.live;

import org.jspecify.annotations.Nullable;

/**
 * A count's tail from four cumulants, by Cornish and Fisher's expansion: its quantile is a cubic in
 * the normal score. That costs a fraction of a Fourier series. The expansion's next term, from the
 * fifth cumulant, tells whether it is close enough.
 */
final class CornishFisher {
  /** With less variance, or more skew, the steps between whole numbers or the edge at 0 show. */
  private static final double MIN_VARIANCE = 2;

  private static final double MAX_SKEW = 1.2;

  /** The error is judged at this score, which a share of 1e-4 exceeds. */
  private static final double JUDGED_SCORE = 3.7;

  /** The quantile there may be off by this many sessions, or by this share. */
  private static final double MAX_ERROR = 0.2;

  private static final double MAX_RELATIVE_ERROR = 0.002;

  private final double mean;
  private final double variance;
  private final double constant;
  private final double linear;
  private final double quadratic;
  private final double cubic;
  private final double lowest;
  private final double highest;

  private CornishFisher(double mean, double deviation, double skew, double kurtosis) {
    this.mean = mean;
    variance = deviation * deviation;
    // A count exceeds a level where its smooth likeness exceeds the level and a half.
    constant = mean - 0.5 - deviation * skew / 6;
    linear = deviation * (1 - kurtosis / 8 + skew * skew * (5.0 / 36));
    quadratic = deviation * skew / 6;
    cubic = deviation * (kurtosis / 24 - skew * skew / 18);
    double score = QuickMath.MAX_SCORE;
    double reach = score * (linear + (cubic > 0 ? score * score * cubic : 0));
    double lean = score * score * quadratic;
    lowest = constant - reach + (lean < 0 ? lean : 0);
    highest = constant + reach + (lean > 0 ? lean : 0);
  }

  /** The expansion, or null if it isn't close enough to this count. */
  static @Nullable CornishFisher of(CountCumulants count) {
    if (count.variance() < MIN_VARIANCE) {
      return null;
    }
    // Sheppard's corrections undo the rounding to whole numbers.
    double variance = count.variance() - 1.0 / 12;
    double deviation = Math.sqrt(variance);
    double skew = count.third() / (variance * deviation);
    double kurtosis = (count.fourth() + 1.0 / 120) / (variance * variance);
    double fifth = count.fifth() / (variance * variance * deviation);
    double square = JUDGED_SCORE * JUDGED_SCORE;
    double nextTerm =
        fifth * (((square - 6) * square + 3) / 120)
            - skew * kurtosis * (((square - 5) * square + 2) / 24)
            + skew * skew * skew * (((12 * square - 53) * square + 17) / 324);
    double allowed =
        Math.max(MAX_ERROR, MAX_RELATIVE_ERROR * (count.mean() + JUDGED_SCORE * deviation));
    return Math.abs(skew) <= MAX_SKEW && deviation * Math.abs(nextTerm) <= allowed
        ? new CornishFisher(count.mean(), deviation, skew, kurtosis)
        : null;
  }

  double mean() {
    return mean;
  }

  double variance() {
    return variance;
  }

  /** The tail is 1 at this level and below, and negligible above {@link #highest}. */
  double lowest() {
    return lowest;
  }

  double highest() {
    return highest;
  }

  /** P(N > level). */
  double above(double level) {
    if (level <= lowest || level > highest) {
      return level > highest ? 0 : 1;
    }
    // The cubic term is small, so the quadratic's root needs only one step of Newton's.
    double excess = level - constant;
    double discriminant = linear * linear + 4 * quadratic * excess;
    if (discriminant <= 0) {
      return excess > 0 ? 0 : 1;
    }
    double slope = Math.sqrt(discriminant);
    double score = 2 * excess / (linear + slope);
    double bend = cubic * score * score;
    // The step is damped where the curve is flat, so that the tail never rises.
    double damped = (slope > linear ? slope : linear) + (bend > 0 ? 3 * bend : 0);
    return QuickMath.normalAbove(score - bend * score / damped);
  }
}
