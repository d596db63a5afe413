package io.tidemark.engine;

import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.forecast.ForecastIssuer.Issue;
import io.tidemark.engine.group.MemberReport;
import io.tidemark.engine.group.Membership;
import io.tidemark.engine.growth.BusyLoads;
import io.tidemark.engine.growth.GrowthTracker;
import io.tidemark.engine.history.StreamHistory;
import io.tidemark.engine.history.StreamKind;
import io.tidemark.engine.settings.StreamSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongToDoubleFunction;

/** Writes what a stream tells its groups at one issue. */
record MemberReporter(
    String stream,
    StreamSettings settings,
    StreamHistory history,
    GrowthTracker growth,
    StreamForecaster kind,
    long issued) {
  long historyStart() {
    return history.kind() == StreamKind.LEVEL
        ? history.levelsAt(issued).series().start()
        : history.historyAt(issued).startTime();
  }

  /** Only a level has loads to report without a forecast. */
  MemberReport report(Membership.Span span, Optional<Issue> issue, OptionalDouble provisioned) {
    LongToDoubleFunction loads =
        issue
            .map(known -> known.pastLoads().apply(stream))
            .orElseGet(() -> history.levelsAt(issued)::at);
    return new MemberReport(
        stream,
        span.until(),
        kind.unit(),
        kind.step(),
        span.marks().mapToObj(mark -> (float) loads.applyAsDouble(mark)).toList(),
        span.whole(),
        span.whole() ? growth.growth().past() : BusyLoads.NONE,
        provisioned,
        issue.map(known -> recommended(known.forecast())).orElse(Map.of()));
  }

  /** For the longest horizon, by ε. */
  private Map<Double, Double> recommended(Forecast forecast) {
    List<Double> needs = forecast.horizons().get(forecast.horizons().size() - 1).recommended();
    Map<Double, Double> byEpsilon = new HashMap<>();
    for (int index = 0; index < needs.size(); index++) {
      byEpsilon.put(settings.epsilons().get(index), needs.get(index));
    }
    return byEpsilon;
  }
}
