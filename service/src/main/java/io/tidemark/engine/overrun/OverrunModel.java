package io.tidemark.engine.overrun;

import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * One forecast's calibrated chance of an overrun, for any capacity. The chance and the peak
 * capacity come from the same function, so they can't contradict each other.
 */
public final class OverrunModel {
  private final LoadPath path;
  private final long issued;
  private final Map<Duration, PeakCalibration> calibrations;

  OverrunModel(LoadPath path, long issued, Map<Duration, PeakCalibration> calibrations) {
    this.path = path;
    this.issued = issued;
    this.calibrations = calibrations;
  }

  /** The chance that the load is above the capacity at some slot's end within the lead. */
  public double probability(Duration lead, LongToDoubleFunction capacity) {
    return chances(lead).applyAsDouble(capacity);
  }

  /** The smallest capacity, of at least some amount, whose probability is below epsilon. */
  public double peakCapacity(Duration lead, double epsilon, double atLeast) {
    ToDoubleFunction<LongToDoubleFunction> chances = chances(lead);
    return path.capacity(
        capacity -> chances.applyAsDouble(unused -> capacity),
        epsilon,
        issued + lead.toMillis(),
        atLeast);
  }

  /** If an overrun comes within the lead, it has as likely as not begun by this time. */
  public Instant likelyTime(Duration lead, LongToDoubleFunction capacity) {
    return Times.instant(path.medianTime(capacity, issued + lead.toMillis()));
  }

  LoadPath path() {
    return path;
  }

  long issued() {
    return issued;
  }

  private ToDoubleFunction<LongToDoubleFunction> chances(Duration lead) {
    return calibrations
        .getOrDefault(lead, PeakCalibration.NONE)
        .chances(path, issued, issued + lead.toMillis());
  }
}
