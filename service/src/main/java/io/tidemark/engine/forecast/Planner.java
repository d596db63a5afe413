package io.tidemark.engine.forecast;

import io.tidemark.api.solve.Basis;
import io.tidemark.engine.time.Times;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Draws a plan from the same calibrated distributions as a forecast.
 *
 * <p>A step is cut into parts where the load changes course, and gets the most that any part needs.
 * With unlimited servers that is what its worst moment needs. With finitely many the risk is that
 * of the part as a whole, since a grade of service is a share of a period's sessions.
 */
final class Planner {
  private final double epsilon;
  private final NavigableSet<Long> cuts;
  private final NavigableMap<Long, PointDistribution> loads;

  private Planner(ForecastContext context, List<Long> edges, double epsilon) {
    this.epsilon = epsilon;
    cuts =
        new ForecastTimes(context.settings(), context.issued())
            .changes(edges.get(0), edges.get(edges.size() - 1));
    cuts.addAll(edges);
    loads = context.solve(cuts);
    if (hasFiniteServers()) {
      List<Long> ends = List.copyOf(cuts);
      loads.putAll(
          context.solve(
              IntStream.range(1, ends.size())
                  .mapToObj(index -> (ends.get(index - 1) + ends.get(index)) / 2)
                  .toList()));
    }
  }

  static List<PlanStep> plan(ForecastContext context, PlanRequest request) {
    List<Long> edges = request.edges(context.issued(), context.settings().zone());
    Planner planner = new Planner(context, edges, request.epsilon());
    return IntStream.range(1, edges.size())
        .mapToObj(index -> planner.step(edges.get(index - 1), edges.get(index)))
        .toList();
  }

  private boolean hasFiniteServers() {
    return loads.firstEntry().getValue().reserve() > 0;
  }

  private PlanStep step(long from, long to) {
    double area = 0;
    double capacity = 0;
    long start = from;
    for (long end : cuts.subSet(from, false, to, true)) {
      List<PointDistribution> part = List.copyOf(loads.subMap(start, true, end, true).values());
      area += (double) (end - start) * average(part, PointDistribution::mean);
      capacity = Math.max(capacity, capacity(part));
      start = end;
    }
    return new PlanStep(
        Times.instant(from), Times.instant(to), area / (double) (to - from), capacity);
  }

  private double capacity(List<PointDistribution> part) {
    DoubleSummaryStatistics needs =
        part.stream().mapToDouble(load -> load.capacity(epsilon)).summaryStatistics();
    if (!hasFiniteServers()) {
      return needs.getMax();
    }
    long tooFew = (long) needs.getMin() - 1;
    long enough = (long) needs.getMax();
    while (enough - tooFew > 1) {
      long middle = (tooFew + enough) >>> 1;
      if (isEnough((double) middle, part)) {
        enough = middle;
      } else {
        tooFew = middle;
      }
    }
    return (double) enough;
  }

  private boolean isEnough(double servers, List<PointDistribution> part) {
    return Arrays.stream(Basis.values())
        .allMatch(basis -> average(part, load -> load.outage(servers, basis)) < epsilon);
  }

  /** By the trapezoid rule from a part's two ends, or by Simpson's with its middle too. */
  private static double average(
      List<PointDistribution> part, ToDoubleFunction<PointDistribution> figure) {
    double[] values = part.stream().mapToDouble(figure).toArray();
    return values.length == 2
        ? (values[0] + values[1]) / 2
        : (values[0] + 4 * values[1] + values[2]) / 6;
  }
}
