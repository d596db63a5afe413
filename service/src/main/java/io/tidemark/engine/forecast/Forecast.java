package io.tidemark.engine.forecast;

import io.tidemark.api.solve.Basis;
import io.tidemark.engine.settings.StreamSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a stream is expected to need. It is immutable.
 *
 * @param capacity what was provisioned at the issue, if known
 * @param bases those that the stream has. A level has only time, and its arrival figures repeat
 *     that
 * @param curve ascending from the issue to the longest horizon, unevenly spaced
 * @param horizons zero, then those of the settings
 * @param overruns for the same horizons, and always for the one that the alerts page on
 * @param leadTimeNeed the recommended capacity for the lead time, at the first ε
 * @param shortfalls one for each ε in the order of the settings, or none if no capacity is known
 */
public record Forecast(
    Instant issued,
    OptionalDouble capacity,
    List<Basis> bases,
    List<ForecastPoint> curve,
    List<Horizon> horizons,
    List<Overrun> overruns,
    double leadTimeNeed,
    List<Shortfall> shortfalls) {
  public Forecast {
    curve = curve instanceof PackedPoints ? curve : List.copyOf(curve);
    horizons = List.copyOf(horizons);
    bases = List.copyOf(bases);
    overruns = List.copyOf(overruns);
    shortfalls = List.copyOf(shortfalls);
  }

  Forecast withCurve(List<ForecastPoint> points) {
    return new Forecast(
        issued, capacity, bases, points, horizons, overruns, leadTimeNeed, shortfalls);
  }

  /** For one of the horizons, or for {@link StreamSettings#PAGING_HORIZON}. */
  public Overrun overrun(Duration lead) {
    return overruns.stream().filter(overrun -> overrun.lead().equals(lead)).findAny().orElseThrow();
  }

  /**
   * Whether the load will be above the capacity at some slot's end from the issue to a horizon.
   *
   * @param probability the chance of that, if a capacity is known
   * @param likelyTime if an overrun comes, it has as likely as not begun by then. It is left out
   *     where the chance is negligible
   * @param peakCapacities for each ε, the smallest capacity that keeps the chance below it
   */
  public record Overrun(
      Duration lead,
      OptionalDouble probability,
      Optional<Instant> likelyTime,
      List<Double> peakCapacities) {
    public Overrun {
      peakCapacities = List.copyOf(peakCapacities);
    }
  }

  /**
   * The figures for one horizon.
   *
   * @param point at exactly the issue time plus the lead
   * @param recommended for each ε, the highest capacity on either basis from the issue to the point
   * @param peakOutage the highest outage on each basis over that time, and the point's own capacity
   * @param demand for each ε, the level that the offered load at the point exceeds with a smaller
   *     chance. This is what is checked. It is the time capacity, unless the solver has finitely
   *     many servers
   */
  public record Horizon(
      Duration lead,
      ForecastPoint point,
      List<Double> recommended,
      Optional<ForecastPoint.Outage> peakOutage,
      List<Double> demand) {
    public Horizon {
      recommended = List.copyOf(recommended);
      demand = List.copyOf(demand);
    }
  }

  /**
   * When the capacity first falls short of what ε requires, on either basis.
   *
   * @param first empty if it doesn't within the longest horizon
   */
  public record Shortfall(double epsilon, Optional<ForecastPoint> first) {}
}
