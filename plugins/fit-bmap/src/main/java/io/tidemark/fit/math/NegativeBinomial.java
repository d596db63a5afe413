package io.tidemark.fit.math;

import io.tidemark.api.model.SizeLaw;

/**
 * Counts whose variance is a fixed multiple of their mean, the dispersion. They are exactly what
 * Poisson batches of logarithmic size add up to.
 */
public final class NegativeBinomial {
  /** Below this, sessions are taken to arrive one by one. */
  private static final double MIN_DISPERSION = 1.001;

  private static final double MAX_DISPERSION = 1e12;

  /** Up to this count a product is quicker than the gamma function, and still finite. */
  private static final int MAX_DIRECT_PRODUCT = 14;

  private static final double MIN_STIRLING = 5;

  private final double excess;
  private final double logExcess;
  private final double logDispersion;
  private final double logContinuation;

  public NegativeBinomial(double dispersion) {
    this.excess = Math.max(MIN_DISPERSION, dispersion) - 1;
    this.logDispersion = Math.log1p(excess);
    this.logExcess = Math.log(excess);
    this.logContinuation = logExcess - logDispersion;
  }

  static SizeLaw batchSize(double dispersion) {
    return dispersion <= MIN_DISPERSION
        ? SizeLaw.SINGLE
        : new SizeLaw.Logarithmic(1 - 1 / Math.min(dispersion, MAX_DISPERSION));
  }

  /** The logarithm of a count's probability, short of the term in the count's factorial. */
  public double logLikelihood(double count, double mean) {
    double shape = mean / excess + 1e-300;
    return logRising(shape, count) - shape * logDispersion + count * logContinuation;
  }

  /**
   * The same, given the mean's logarithm too. That saves half the logarithms wherever the shape is
   * large enough for Stirling's series.
   */
  public double logLikelihood(double count, double mean, double logMean) {
    double shape = mean / excess;
    if (shape < MIN_STIRLING) {
      return logLikelihood(count, mean);
    }
    double rising =
        stirling(shape + count, Math.log(shape + count)) - stirling(shape, logMean - logExcess);
    return rising - shape * logDispersion + count * logContinuation;
  }

  /**
   * The logarithm of shape · (shape + 1) ⋯, with this many factors. EM spends most of its time
   * here.
   */
  private static double logRising(double shape, double count) {
    if (count > MAX_DIRECT_PRODUCT || count != (int) count) {
      return logGamma(shape + count) - logGamma(shape);
    }
    double product = 1;
    for (int factor = 0; factor < count; factor++) {
      product *= shape + factor;
    }
    return count == 0 ? 0 : Math.log(product);
  }

  /** Stirling's series, to six decimals and short of a constant. */
  private static double logGamma(double value) {
    double shifted = value;
    double product = 1;
    while (shifted < MIN_STIRLING) {
      product *= shifted;
      shifted++;
    }
    double series = stirling(shifted, Math.log(shifted));
    return product == 1 ? series : series - Math.log(product);
  }

  private static double stirling(double value, double logValue) {
    double inverse = 1 / value;
    return (value - 0.5) * logValue
        - value
        + inverse * (1.0 / 12 - inverse * inverse * (1.0 / 360));
  }
}
