package io.tidemark.engine.calibration;

import io.tidemark.api.solve.Occupancy;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.function.LongPredicate;

/** What a stream's calibration has learnt up to one time. It is immutable. */
public final class CalibrationFactors {
  private final NavigableMap<Duration, Blend> blends;
  private final HourlyLoads loads;
  private final LongPredicate inEvent;

  /** Takes over each horizon's blend. What is in progress now needs none. */
  CalibrationFactors(
      NavigableMap<Duration, Blend> blends, HourlyLoads loads, LongPredicate inEvent) {
    this.blends = blends;
    this.loads = loads;
    this.inEvent = inEvent;
    Blend nearest = blends.isEmpty() ? Blend.NONE : blends.firstEntry().getValue();
    blends.put(Duration.ZERO, new Blend(Blend.NONE.model(), nearest.persistent(), 0, 0, 0, 1));
  }

  /**
   * Calibrates a solver's answer.
   *
   * @param present the expected load now
   */
  public Occupancy apply(Occupancy raw, long now, double present, Duration lead) {
    Blend blend = blend(lead);
    return blend.changesNothing()
        ? raw
        : new CalibratedOccupancy(
            raw, blend, simple(now, present, now + lead.toMillis(), raw.offered().mean()));
  }

  /** Only the model knows of events, and how long a surge beyond the past peaks may last. */
  SimpleForecasts simple(long now, double present, long time, double mean) {
    SimpleForecasts simple = SimpleForecasts.of(loads, now, present, time);
    boolean surge =
        Math.min(present, mean) > simple.peak() + 1
            || (time - now > Times.HOUR && loads.isUnprecedented(now, present));
    return surge || inEvent.test(now) || inEvent.test(time) ? SimpleForecasts.NONE : simple;
  }

  /** Between two horizons, by the logarithm of the lead. */
  private Blend blend(Duration lead) {
    Map.Entry<Duration, Blend> near = Objects.requireNonNull(blends.floorEntry(lead));
    Map.Entry<Duration, Blend> far = blends.ceilingEntry(lead);
    Blend blend = near.getValue();
    if (far == null) {
      // The simple forecasts have no record this far ahead, and know neither weekdays nor growth.
      double kept = (double) near.getKey().toMillis() / (double) lead.toMillis();
      return blend.withWeights(
          kept * blend.persistentWeight(), kept * blend.seasonalWeight(), blend.proven());
    }
    double span = position(far.getKey()) - position(near.getKey());
    return span == 0
        ? blend
        : blend.toward(far.getValue(), (position(lead) - position(near.getKey())) / span);
  }

  private static double position(Duration lead) {
    return Math.log(1 + (double) lead.toMillis() / Times.MINUTE);
  }
}
