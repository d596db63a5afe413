package io.tidemark.infinite.live;

import io.tidemark.api.model.Cohort;

/**
 * How many of the sessions that have been seen are in progress at one time. The cohorts' many
 * binomial laws become two: one for the unlikely survivors, and one for the unlikely leavers.
 */
final class SurvivingSessions {
  private final RareEvents stayers = new RareEvents();
  private final RareEvents leavers = new RareEvents();
  private double likely;
  private double max;

  /** Adds sessions that each survive with this probability. */
  void add(Cohort cohort, double probability) {
    if (cohort.kind() == Cohort.Kind.EXPECTED) {
      stayers.mean += cohort.sessions() * probability;
      max = cohort.sessions() * probability > 0 ? Double.POSITIVE_INFINITY : max;
    } else {
      double whole = Math.floor(cohort.sessions());
      addWhole(whole, probability);
      addWhole(1, (cohort.sessions() - whole) * probability);
    }
  }

  double mean() {
    return stayers.mean + likely - leavers.mean;
  }

  double variance() {
    return Math.max(0, stayers.mean - stayers.squares + leavers.mean - leavers.squares);
  }

  CountCumulants cumulants() {
    return stayers.cumulants().plus(leavers.cumulants().subtractedFrom(likely));
  }

  /** The greatest number that can survive. */
  double max() {
    return max;
  }

  /** The logarithm of the generating function of their number less an origin. */
  ComplexVector logTransform(EvaluationPoints points, double origin) {
    ComplexVector sum = new ComplexVector(points.size());
    sum.add(likely - origin, points.logarithm);
    stayers.addLogTransform(sum, points.excess);
    if (leavers.mean > 0) {
      leavers.addLogTransform(sum, points.reflectedExcess());
    }
    return sum;
  }

  private void addWhole(double sessions, double probability) {
    max += probability > 0 ? sessions : 0;
    if (probability > 0.5) {
      likely += sessions;
      leavers.add(sessions, 1 - probability);
    } else {
      stayers.add(sessions, probability);
    }
  }

  /**
   * A count of independent events, as a binomial plus a Poisson count. It has the exact mean and
   * variance, and the third cumulant too but for the rounding of the number of trials.
   */
  private static final class RareEvents {
    private double mean;
    private double squares;
    private double cubes;

    void add(double trials, double probability) {
      mean += trials * probability;
      squares += trials * probability * probability;
      cubes += trials * probability * probability * probability;
    }

    CountCumulants cumulants() {
      double probability = cubes > 1e-30 ? cubes / squares : 0;
      return CountCumulants.ofFactorial(
          mean,
          -squares,
          2 * cubes,
          -6 * cubes * probability,
          24 * cubes * probability * probability);
    }

    void addLogTransform(ComplexVector sum, ComplexVector excess) {
      double binomialMean = 0;
      if (cubes > 1e-30) {
        double trials = Math.floor(squares / cubes * (squares / cubes) * squares + 1e-6);
        double probability = Math.sqrt(squares / Math.max(1, trials));
        binomialMean = trials * probability;
        sum.addLogLaw(binomialMean, -probability, excess);
      }
      if (mean - binomialMean > 1e-14 * mean) {
        sum.add(mean - binomialMean, excess);
      }
    }
  }
}
