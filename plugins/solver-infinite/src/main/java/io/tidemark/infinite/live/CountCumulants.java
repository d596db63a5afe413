package io.tidemark.infinite.live;

import java.util.List;

/** The first five cumulants of a count. Those of independent counts add up. */
record CountCumulants(double mean, double variance, double third, double fourth, double fifth) {

  /** From the factorial cumulants, which are the derivatives of log E[z^N] at z = 1. */
  static CountCumulants ofFactorial(
      double first, double second, double third, double fourth, double fifth) {
    return new CountCumulants(
        first,
        first + second,
        first + 3 * second + third,
        first + 7 * second + 6 * third + fourth,
        first + 15 * second + 25 * third + 10 * fourth + fifth);
  }

  /** Of the new sessions of a phase that never switches: a negative binomial count a slice. */
  static CountCumulants ofNewSessions(
      SimpleProjection plan, int phase, List<SurvivalSlice> slices) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    double fifth = 0;
    for (int index = 0; index < slices.size(); index++) {
      SurvivalSlice slice = slices.get(index);
      double mean = plan.rates[slice.window()][phase] * slice.area();
      double odds = plan.odds[slice.window()][phase] * slice.survival();
      double square = odds * odds;
      first += mean;
      second += mean * odds;
      third += mean * square;
      fourth += mean * square * odds;
      fifth += mean * square * square;
    }
    return ofFactorial(first, second, 2 * third, 6 * fourth, 24 * fifth);
  }

  /** Of the sessions ahead of an arrival in its own logarithmic batch. */
  static CountCumulants aheadInBatch(double odds) {
    double square = odds * odds;
    // The coefficients are Nörlund's numbers.
    return ofFactorial(
        odds / 2,
        square * (5.0 / 12),
        square * odds * (3.0 / 4),
        square * square * (251.0 / 120),
        square * square * odds * (95.0 / 12));
  }

  CountCumulants plus(CountCumulants other) {
    return new CountCumulants(
        mean + other.mean,
        variance + other.variance,
        third + other.third,
        fourth + other.fourth,
        fifth + other.fifth);
  }

  /** Of a constant less this count. */
  CountCumulants subtractedFrom(double constant) {
    return new CountCumulants(constant - mean, variance, -third, fourth, -fifth);
  }
}
