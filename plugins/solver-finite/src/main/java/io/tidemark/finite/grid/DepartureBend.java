package io.tidemark.finite.grid;

import io.tidemark.finite.offered.LoadCumulants;
import org.jspecify.annotations.Nullable;

/**
 * How the departure rate of a group's busiest phase bends near its highest load. A straight line
 * misplaces the load at which departures match that phase's arrivals, and at a large load a small
 * part of it is many standard deviations.
 *
 * <p>The load is that of the ceiling, where the phase has always been in force, less a deficit that
 * other phases left, plus noise. Departures are the ceiling's plus a quadratic in the deficit,
 * which vanishes with it and keeps the mean and the variance that the line gives.
 *
 * @param ceiling the line of the ceiling
 * @param deficit its mean
 * @param signal its share of the load's variance
 * @param noise the standard deviation of the rest
 */
record DepartureBend(
    DepartureRate ceiling,
    double deficit,
    double signal,
    double noise,
    double linear,
    double quadratic) {
  /** With less signal the line will do. */
  private static final double MIN_SIGNAL = 0.4;

  /**
   * The same for holding times that vary less than exponential ones, whose bend noise soon hides.
   */
  private static final double MIN_SIGNAL_IF_REGULAR = 0.75;

  /** The deficit's moments are held this far from those of two points, which fix no quadratic. */
  private static final double MIN_SPREAD = 1.2;

  /** The share of the noise's variance over which the corner at the ceiling is rounded. */
  private static final double ROUNDING = 0.05;

  /** Takes the line and the offered load, first of the phase and then of its ceiling. */
  static @Nullable DepartureBend of(
      DepartureRate line, LoadCumulants load, DepartureRate ceiling, LoadCumulants highest) {
    double deficit = highest.mean() - load.mean();
    double peakedness = highest.variance() / highest.mean();
    double noise = peakedness * load.mean();
    double variance = load.variance() - noise;
    if (!(deficit > 0 && noise > 0 && variance > MIN_SIGNAL * load.variance())) {
      return null;
    }
    double skew =
        highest.thirdCumulant() * load.mean() / highest.mean()
            + 3 * peakedness * variance
            - load.thirdCumulant();
    double square = variance + deficit * deficit;
    double cube =
        Math.max(
            MIN_SPREAD * square * square / deficit,
            skew + deficit * (3 * variance + deficit * deficit));
    // The means of what the quadratic adds, and of that times the deficit.
    double added = line.atMean() - ceiling.atMean() + ceiling.slope() * deficit;
    double weighted = (ceiling.slope() - line.slope()) * load.variance() + added * deficit;
    double determinant = deficit * cube - square * square;
    return new DepartureBend(
        ceiling,
        deficit,
        variance / load.variance(),
        Math.sqrt(noise),
        (added * cube - weighted * square) / determinant,
        (weighted * deficit - added * square) / determinant);
  }

  /** Bends what the line gives for so many more sessions than the mean. */
  double apply(double straight, double aboveMean) {
    double guess = deficit - signal * aboveMean;
    // A deficit is never negative, so noise explains a load above the ceiling.
    double likely = (guess + Math.sqrt(guess * guess + ROUNDING * noise * noise)) / 2;
    double bent =
        ceiling.atMean()
            + ceiling.slope() * (aboveMean - deficit)
            + likely * (linear + quadratic * likely);
    double least = linear < 0 ? MIN_SIGNAL_IF_REGULAR : MIN_SIGNAL;
    return straight + Math.max(0, signal - least) / (1 - least) * (bent - straight);
  }
}
