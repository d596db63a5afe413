package io.tidemark.engine.forecast;

import io.tidemark.engine.overrun.OverrunCalibration;
import io.tidemark.engine.settings.CapacityPlan;
import io.tidemark.engine.settings.StreamSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * All that one forecast is computed from. It is immutable, so any thread can put further questions.
 *
 * @param capacity what is provisioned outside the schedule, if known
 */
record ForecastContext(
    StreamSettings settings,
    LoadForecaster load,
    OverrunCalibration overruns,
    OptionalDouble capacity) {
  long issued() {
    return load.now();
  }

  /** The leads of times that ascend. */
  List<Duration> leads(Collection<Long> times) {
    long issued = issued();
    List<Duration> leads = new ArrayList<>(times.size());
    for (long time : times) {
      leads.add(Duration.ofMillis(time - issued));
    }
    return Collections.unmodifiableList(leads);
  }

  /** The distributions at times that ascend, with nothing provisioned. */
  NavigableMap<Long, PointDistribution> solve(Collection<Long> times) {
    Iterator<PointDistribution> solved =
        load.forecast(leads(times), OptionalDouble.empty()).iterator();
    NavigableMap<Long, PointDistribution> distributions = new TreeMap<>();
    times.forEach(time -> distributions.put(time, solved.next()));
    return distributions;
  }

  CapacityPlan capacityPlan() {
    return CapacityPlan.of(settings, issued(), capacity);
  }
}
