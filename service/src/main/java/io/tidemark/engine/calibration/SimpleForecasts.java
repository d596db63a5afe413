package io.tidemark.engine.calibration;

import io.tidemark.engine.time.Times;

/**
 * Forecasts of one moment that need no model. They do well where the model's assumptions don't
 * hold, as when sessions last for days or end together. Each is NaN if it can't be made.
 *
 * @param persistent the usual load, times how far the latest loads were from theirs
 * @param usual the usual load at that time of day
 * @param peak the highest load at that time of day
 */
record SimpleForecasts(double persistent, double usual, double peak) {
  static final SimpleForecasts NONE = new SimpleForecasts(Double.NaN, Double.NaN, Double.NaN);

  /** The lead at which the present load has as much say as the last day's. */
  private static final double PRESENT_REACH = Times.HOUR;

  static SimpleForecasts of(HourlyLoads loads, long now, double present, long time) {
    double usual = loads.meanAt(time);
    double lead = (double) (time - now) / PRESENT_REACH;
    double level = loads.level(now, present, 1 / (1 + lead * lead));
    return new SimpleForecasts(Math.max(0, (usual + 1) * level - 1), usual, loads.peakAt(time));
  }

  boolean areKnown() {
    return !Double.isNaN(persistent);
  }

  /**
   * The quantile of that time of day, if its tail is exponential. Weeks hold about a hundred
   * independent loads of one hour, so their peak stands for a risk of 1%.
   */
  double seasonalQuantile(double risk) {
    // Rounding up to a whole capacity adds a half on average.
    return usual + (peak - usual) * Math.log(risk) / Math.log(0.01) - 0.5;
  }

  /** The size of an ordinary error at a load: counting noise, and a tenth of the load. */
  static double scale(double load) {
    return 2 * (Math.sqrt(load + 1) + load / 10);
  }
}
