package io.tidemark.fit.drift;

import io.tidemark.fit.math.BmapBuilder;
import io.tidemark.fit.math.LeastSquares;
import java.util.List;

/**
 * How far traffic will stray from its profile, by lead: the level to expect, and how wrong that may
 * be. Both are regressions on an {@link DriftFeatures}, fitted at a few leads and interpolated.
 *
 * <p>One regression predicts the level from how the last minute, hour and days compared with the
 * profile. The other predicts its error from the time of day and how unsteady traffic has been. The
 * error becomes seven phases, from a level well below the prediction to a rare one far above.
 */
public record Drift(BaselineStatistics baseline, List<Lead> leads) {
  /** The errors that the phases stand for, in standard deviations. */
  private static final double[] ERRORS = {-1.7, -0.6, 0.4, 1.35, 2.25, 3.4, 4.9};

  /**
   * Their probabilities. With the blur they give a normal law up to its 99% point, and beyond that
   * a heavier tail, as real errors have.
   */
  public static final List<Double> PROBABILITIES =
      List.of(0.115, 0.349, 0.365, 0.1425, 0.0245, 0.0035, 0.0005);

  /** The phases beyond this error have about 3% together. */
  private static final double RARE_ERROR = 2;

  /** The standard deviations of error that lie between the phases, where batches supply them. */
  private static final double BLUR = 0.35;

  /** Far above anything seen, a rate grows only as this power of what its error would give. */
  private static final double SATURATION = 0.4;

  /** The last regression holds in full up to this many times its lead. */
  private static final double LAST_LEAD_REACH = 1.1;

  /**
   * No more of the logarithm of a level fades, since a larger departure may be a lasting change.
   */
  private static final double MAX_PASSING = 0.25;

  /**
   * The regressions for one lead.
   *
   * @param level the coefficients of the logarithm of traffic over the profile
   * @param spread those of the logarithm of its error's relative standard deviation
   * @param tail how much heavier than a normal one that error's upper tail is
   */
  @SuppressWarnings("ArrayRecordComponent") // a kernel's working data, which is never compared
  public record Lead(double seconds, double[] level, double[] spread, double tail) {
    Estimate estimate(double[] levelFeatures, double[] spreadFeatures) {
      return new Estimate(
          LeastSquares.dot(level, levelFeatures), Drift.spread(spread, spreadFeatures), tail);
    }
  }

  /** What the regressions say of one stretch ahead. */
  public record Estimate(double level, double spread, double tail) {}

  /** Errors are nearly normal on the square-root scale: this is a ratio's, near 1 the ratio − 1. */
  static double error(double ratio) {
    return 2 * (Math.sqrt(ratio) - 1);
  }

  public static double spread(double[] coefficients, double[] features) {
    return Math.exp(Math.max(-7, Math.min(0.5, LeastSquares.dot(coefficients, features))));
  }

  /**
   * Adds a phase for each error to a window that is expected to have this rate.
   *
   * @param cautiousRate 0, or the rate that the rare phases assume: that a rise which is under way
   *     lasts, or that a drop ends
   */
  public void addTo(
      BmapBuilder window, Estimate estimate, double rate, double cautiousRate, double meanHolding) {
    double[] rates = new double[ERRORS.length];
    double[] dispersions = new double[ERRORS.length];

    double ceiling = Math.max(baseline.peakRate(), 1.5 * rate);
    double blur = BLUR * BLUR * estimate.spread() * estimate.spread() * meanHolding;
    for (int phase = 0; phase < rates.length; phase++) {
      double error = ERRORS[phase] * (1 + estimate.tail() * Math.max(0, ERRORS[phase] - 1));
      double root = Math.max(0.05, 1 + estimate.spread() * error / 2);
      double free = rate * root * root;
      rates[phase] = free > ceiling ? ceiling * Math.pow(free / ceiling, SATURATION) : free;
      if (ERRORS[phase] > RARE_ERROR) {
        rates[phase] =
            Math.max(rates[phase], cautiousRate * (1 + estimate.spread() * ERRORS[phase] / 2));
      }
      dispersions[phase] = baseline.dispersion() + blur * Math.min(rates[phase], 2 * rate);
    }
    window.addBlock(rates, dispersions);
  }

  public Estimate estimate(DriftFeatures origin, long middle, double rate, double lead) {
    double[] levelFeatures = origin.levelFeatures(middle, rate);
    double[] spreadFeatures = origin.spreadFeatures(middle, rate, levelFeatures);
    int next = 0;
    while (next < leads.size() - 1 && leads.get(next).seconds() < lead) {
      next++;
    }
    Lead far = leads.get(next);
    Estimate after = far.estimate(levelFeatures, spreadFeatures);
    if (lead > LAST_LEAD_REACH * far.seconds()) {
      // What the last hours say of tomorrow fades, and only the level of the last days lasts.
      double passing = after.level() - far.level()[0] * levelFeatures[0];
      double faded = 1 - Math.pow(LAST_LEAD_REACH * far.seconds() / lead, 2);
      return new Estimate(
          after.level() - faded * Math.max(-MAX_PASSING, Math.min(MAX_PASSING, passing)),
          after.spread(),
          after.tail());
    }
    if (next == 0 || far.seconds() <= lead) {
      return after;
    }
    // Linear in the logarithm of the lead.
    Lead near = leads.get(next - 1);
    Estimate before = near.estimate(levelFeatures, spreadFeatures);
    double share = Math.log(lead / near.seconds()) / Math.log(far.seconds() / near.seconds());
    return new Estimate(
        before.level() + share * (after.level() - before.level()),
        before.spread() + share * (after.spread() - before.spread()),
        before.tail() + share * (after.tail() - before.tail()));
  }
}
