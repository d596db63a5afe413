package io.tidemark.engine.forecast;

import io.tidemark.api.BadInputException;
import io.tidemark.engine.explain.Explanation;
import io.tidemark.engine.explain.RecentBreakdowns;
import io.tidemark.engine.explain.UnusualSpan;
import io.tidemark.engine.explain.UnusualSpans;
import io.tidemark.engine.load.PastLoad;
import io.tidemark.engine.settings.CapacityPlan;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;

/** Answers further questions about a forecast, from what it was computed from. */
record IssuedForecast(ForecastContext context, Forecast forecast, RecentBreakdowns earlier)
    implements ForecastQueries {
  @Override
  public Forecast whatIf(double capacity) {
    ForecastCurve curve =
        new ForecastCurve(context, CapacityPlan.constant(OptionalDouble.of(capacity)));
    curve.rejudge(forecast.curve());
    return curve.forecast(curve.overrunModel(context.load().dynamics()));
  }

  @Override
  public PointDistribution distributionAt(Instant time) {
    Instant issue = forecast.issued();
    Duration horizon = context.settings().longestHorizon();
    if (time.isBefore(issue) || time.isAfter(issue.plus(horizon))) {
      throw new BadInputException(
          "the forecast covers " + issue + " to " + issue.plus(horizon) + ", but not " + time);
    }
    return context
        .load()
        .forecast(List.of(Duration.between(issue, time)), forecast.capacity())
        .get(0);
  }

  @Override
  public OptionalDouble provisionedAt(Instant time) {
    return context.capacityPlan().inPlace(time.toEpochMilli());
  }

  @Override
  public List<PlanStep> plan(PlanRequest request) {
    return Planner.plan(context, request);
  }

  @Override
  public Duration historyLength() {
    return Duration.ofMillis(context.load().historyLength());
  }

  @Override
  public Explanation explain(Duration horizon, int epsilon) {
    Forecast.Horizon figures =
        forecast.horizons().stream()
            .filter(each -> each.lead().equals(horizon))
            .findAny()
            .orElseThrow();
    return new Explainer(context, forecast, time -> distributionAt(Times.instant(time)))
        .explain(figures, epsilon, earlier);
  }

  @Override
  public List<UnusualSpan> unusualSpans() {
    LoadForecaster load = context.load();
    return UnusualSpans.find(
        load::traffic, load.now() - load.historyLength(), load.now(), context.settings());
  }

  @Override
  public boolean isWhole() {
    return context.load().isWhole();
  }

  @Override
  public List<PastLoad> recentLoad() {
    return context.load().lastDay();
  }
}
