package io.tidemark.engine.load;

import org.hipparchus.special.Erf;

/**
 * The load at one past time, in milliseconds since the epoch.
 *
 * @param variance 0 if the load was counted or measured, or else its variance given the arrivals
 */
public record LoadSample(long time, double mean, double variance) {
  /** Beyond this the error function is within 1e-16 of its limit. */
  private static final double FAR = 6;

  /**
   * The chance that the load was above a capacity. An uncertain one is taken to be normal, and
   * rounded to whole sessions.
   */
  public double chanceAbove(double capacity) {
    if (variance == 0) {
      return mean > capacity ? 1 : 0;
    }
    double distance = (Math.floor(capacity) + 0.5 - mean) / Math.sqrt(2 * variance);
    // Most loads are far from the capacity, and the error function is slow.
    return distance > FAR ? 0 : distance < -FAR ? 1 : Erf.erfc(distance) / 2;
  }
}
