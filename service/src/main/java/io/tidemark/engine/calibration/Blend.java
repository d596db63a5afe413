package io.tidemark.engine.calibration;

import java.util.Arrays;
import java.util.List;

/**
 * How the quantiles for one lead are made: as a weighted mean of the model's, the persistent
 * forecast's and the seasonal ones of {@link SimpleForecasts}.
 *
 * @param model for each of {@link #RISKS}, the factor on the model's margin above its mean
 * @param persistent the same for the scale of the persistent forecast
 * @param proven from 0 to 1, how far the weights rest on a record. Unproven forecasts may raise a
 *     quantile, but neither lower it nor move the mean
 * @param arrivalShare see {@link ArrivalBias#share}
 */
@SuppressWarnings("ArrayRecordComponent") // a kernel's working data, which is never compared
record Blend(
    double[] model,
    double[] persistent,
    double persistentWeight,
    double seasonalWeight,
    double proven,
    double arrivalShare) {
  /**
   * The risks whose margins are learnt. They are fixed, so that other settings for ε lose nothing.
   */
  static final List<Double> RISKS = List.of(0.1, 0.01, 0.001);

  static final Blend NONE = stretching(1, 1, 1);

  /**
   * A simple forecast counts as at most this many times the model's, so one odd load does little.
   */
  private static final double MAX_RATIO = 2;

  /** So that an incident's peak does little either, it counts as at most this many margins. */
  private static final double MAX_MARGINS = 3;

  /** The model alone, with these factors. */
  static Blend stretching(double... factors) {
    return new Blend(factors, factors, 0, 0, 0, 1);
  }

  boolean changesNothing() {
    return persistentWeight + seasonalWeight == 0
        && arrivalShare == 1
        && Arrays.stream(model).allMatch(factor -> factor == 1);
  }

  /** How far the middle of the distribution moves from a model's mean. */
  double shift(double mean, SimpleForecasts simple) {
    return simple.areKnown()
        ? proven * persistentWeight * (Math.min(MAX_RATIO * mean, simple.persistent()) - mean)
        : 0;
  }

  /** The quantile for a risk, given the model's mean and its margin for that risk. */
  double quantile(int risk, double mean, double margin, SimpleForecasts simple) {
    double[] each = quantiles(risk, mean, margin, simple);
    double change = mix(each, persistentWeight, seasonalWeight) - each[0];
    return each[0] + (change < 0 ? proven * change : change);
  }

  /** Each forecast's own quantile: the model's, the persistent one's and the seasonal one. */
  double[] quantiles(int risk, double mean, double margin, SimpleForecasts simple) {
    double own = mean + model[risk] * margin;
    if (!simple.areKnown()) {
      return new double[] {own, own, own};
    }
    double most = MAX_RATIO * (own + 1);
    double lasting =
        simple.persistent() + persistent[risk] * SimpleForecasts.scale(simple.persistent());
    // Past peaks know nothing of a surge that the others both see.
    double seasonal =
        Math.max(Math.min(mean, simple.persistent()), simple.seasonalQuantile(RISKS.get(risk)));
    double highest = Math.min(most, mean + MAX_MARGINS * (own + 1 - mean));
    return new double[] {own, Math.min(most, lasting), Math.min(highest, seasonal)};
  }

  static double mix(double[] quantiles, double persistentWeight, double seasonalWeight) {
    return quantiles[0]
        + persistentWeight * (quantiles[1] - quantiles[0])
        + seasonalWeight * (quantiles[2] - quantiles[0]);
  }

  /** The blend that lies this share of the way to another. */
  Blend toward(Blend other, double share) {
    return new Blend(
        between(model, other.model, share),
        between(persistent, other.persistent, share),
        persistentWeight + share * (other.persistentWeight - persistentWeight),
        seasonalWeight + share * (other.seasonalWeight - seasonalWeight),
        proven + share * (other.proven - proven),
        arrivalShare + share * (other.arrivalShare - arrivalShare));
  }

  Blend withWeights(double newPersistentWeight, double newSeasonalWeight, double newProven) {
    return new Blend(
        model, persistent, newPersistentWeight, newSeasonalWeight, newProven, arrivalShare);
  }

  private static double[] between(double[] from, double[] to, double share) {
    double[] factors = new double[from.length];
    Arrays.setAll(factors, risk -> from[risk] * Math.pow(to[risk] / from[risk], share));
    return factors;
  }
}
