package io.tidemark.engine.forecast;

import io.tidemark.engine.overrun.OverrunCalibration;
import io.tidemark.engine.settings.CapacityPlan;
import io.tidemark.engine.settings.StreamSettings;
import java.time.Duration;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;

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
    return times.stream().map(time -> Duration.ofMillis(time - issued())).toList();
  }

  /** The distributions at times that ascend, with nothing provisioned. */
  NavigableMap<Long, PointDistribution> solve(Collection<Long> times) {
    return solve(times, load.prepare(leads(times), OptionalDouble.empty()));
  }

  /** The same by a solver that is {@linkplain LoadForecaster#prepare prepared} for them. */
  NavigableMap<Long, PointDistribution> solve(
      Collection<Long> times, Function<List<Duration>, List<PointDistribution>> solver) {
    Iterator<PointDistribution> solved = solver.apply(leads(times)).iterator();
    NavigableMap<Long, PointDistribution> distributions = new TreeMap<>();
    times.forEach(time -> distributions.put(time, solved.next()));
    return distributions;
  }

  CapacityPlan capacityPlan() {
    return CapacityPlan.of(settings, issued(), capacity);
  }
}
