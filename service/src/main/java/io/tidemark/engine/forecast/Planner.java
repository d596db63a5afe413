package io.tidemark.engine.forecast;

import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** Draws a plan from the same calibrated distributions as a forecast. */
final class Planner {
  private Planner() {}

  private record Need(double mean, double capacity) {}

  static List<PlanStep> plan(ForecastContext context, PlanRequest request) {
    List<Long> edges = request.edges(context.issued(), context.settings().zone());
    NavigableMap<Long, Need> needs = needs(context, edges, request.epsilon());
    List<PlanStep> steps = new ArrayList<>();
    for (int index = 1; index < edges.size(); index++) {
      steps.add(step(needs.subMap(edges.get(index - 1), true, edges.get(index), true)));
    }
    return steps;
  }

  private static NavigableMap<Long, Need> needs(
      ForecastContext context, List<Long> edges, double epsilon) {
    long issued = context.issued();
    long end = edges.get(edges.size() - 1);
    NavigableSet<Long> times =
        new ForecastTimes(context.settings(), issued).changes(edges.get(0), end);
    times.addAll(edges);

    Iterator<PointDistribution> solved =
        context
            .load()
            .forecast(
                times.stream().map(time -> Duration.ofMillis(time - issued)).toList(),
                OptionalDouble.empty())
            .iterator();
    NavigableMap<Long, Need> needs = new TreeMap<>();
    for (long time : times) {
      PointDistribution load = solved.next();
      needs.put(time, new Need(load.mean(), load.capacity(epsilon)));
    }
    return needs;
  }

  private static PlanStep step(NavigableMap<Long, Need> needs) {
    double area = 0;
    double capacity = 0;
    Map.Entry<Long, Need> before = needs.firstEntry();
    for (Map.Entry<Long, Need> point : needs.entrySet()) {
      area +=
          (double) (point.getKey() - before.getKey())
              * (point.getValue().mean() + before.getValue().mean())
              / 2;
      capacity = Math.max(capacity, point.getValue().capacity());
      before = point;
    }
    return new PlanStep(
        Times.instant(needs.firstKey()),
        Times.instant(needs.lastKey()),
        area / (double) (needs.lastKey() - needs.firstKey()),
        capacity);
  }
}
