package io.tidemark.engine.forecast;

import io.tidemark.api.fit.Model;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.engine.calibration.Backtest;
import io.tidemark.engine.calibration.Calibration;
import io.tidemark.engine.calibration.Score;
import io.tidemark.engine.calibration.Scorecard;
import io.tidemark.engine.explain.RecentBreakdowns;
import io.tidemark.engine.history.LoadReadings;
import io.tidemark.engine.history.SlotHistory;
import io.tidemark.engine.level.LevelModel;
import io.tidemark.engine.load.ObservedLoad;
import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.load.OutlookBuilder;
import io.tidemark.engine.overrun.LoadDynamics;
import io.tidemark.engine.overrun.OverrunModel;
import io.tidemark.engine.overrun.OverrunRecord;
import io.tidemark.engine.overrun.OverrunScore;
import io.tidemark.engine.settings.SolverKind;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.time.Times;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;

/** Issues a stream's forecasts, and checks and learns from the earlier ones. */
public final class ForecastIssuer {
  /** The errors of a model that hasn't seen a whole day twice say little about its successors. */
  private static final long OVERRUN_WARM_UP = 2 * Times.DAY;

  private final StreamSettings settings;
  private final Forecaster forecaster;
  private final SolverKind solverKind;
  private final long stagger;
  private final FarCurveCache farCurve;
  private final Scorecard scorecard;
  private final Calibration calibration;
  private final Backtest backtest;
  private final OverrunRecord overruns;
  private RecentBreakdowns breakdowns = RecentBreakdowns.NONE;

  /**
   * A forecast, with what it was computed from.
   *
   * @param load expected at the issue
   * @param outcomes of the marks that were settled on the way
   * @param pastLoads by the stream's name, which seeds what has to be drawn
   */
  public record Issue(
      Forecast forecast,
      ForecastQueries queries,
      double load,
      List<Outcome> outcomes,
      Function<String, LongToDoubleFunction> pastLoads) {}

  public ForecastIssuer(StreamSettings settings, Forecaster forecaster, long stagger) {
    this.settings = settings;
    this.forecaster = forecaster;
    this.stagger = stagger;
    solverKind = SolverKind.of(forecaster);
    farCurve = new FarCurveCache(settings, stagger);
    scorecard = new Scorecard(settings);
    calibration = new Calibration(settings);
    backtest = new Backtest(settings, forecaster, calibration);
    overruns = new OverrunRecord(settings);
  }

  /**
   * Forecasts from what is known now.
   *
   * @param previous the time of the previous issue, which is now if this one takes its place
   */
  public Issue issue(ObservedLoad observed, OptionalDouble capacity, long previous) {
    long now = observed.outlooks().now();
    List<Outcome> outcomes = List.of();
    if (solverKind.isChecked() && Times.floor(now, Times.MARK) > previous) {
      outcomes =
          scorecard.settle(new ArrivalForecaster(observed, forecaster, calibration.factors()));
      calibration.learn(outsideEvents(outcomes), scorecard.settledUntil(), observed.outlooks());
    }
    ArrivalForecaster load = new ArrivalForecaster(observed, forecaster, calibration.factors());
    return issue(load, solverKind, outcomes, capacity, previous);
  }

  /** The same for a load that is read, whose model calibrates itself. */
  public Issue issue(
      LevelModel model, LoadReadings readings, long now, OptionalDouble capacity, long previous) {
    LevelForecaster load = new LevelForecaster(settings, model, readings, now);
    List<Outcome> outcomes =
        Times.floor(now, Times.MARK) > previous ? scorecard.settle(load) : List.of();
    return issue(load, SolverKind.SESSIONS, outcomes, capacity, previous);
  }

  private Issue issue(
      LoadForecaster load,
      SolverKind kind,
      List<Outcome> outcomes,
      OptionalDouble capacity,
      long previous) {
    long now = load.now();
    ForecastContext context = new ForecastContext(settings, load, overruns.calibration(), capacity);
    ForecastCurve curve = farCurve.draw(context);
    LoadDynamics dynamics = load.dynamics();
    OverrunModel overrunModel = curve.overrunModel(dynamics);
    Forecast forecast = curve.forecast(overrunModel);
    if (kind.isChecked() && now > previous) {
      expectLoads(forecast, curve, load, kind);
    }
    // A backlog is known only at the marks, which says too little about its peaks.
    if (kind == SolverKind.SESSIONS && Times.floor(now, Times.MARK) > previous) {
      outsideEvents(outcomes)
          .forEach(
              outcome -> overruns.observe(outcome, dynamics, curve.distribution(now).reserve()));
      overruns.settle(scorecard.settledUntil(), load.step());
      expectPeaks(forecast, overrunModel, context);
    }
    if (breakdowns.isDue(now, stagger)) {
      breakdowns =
          breakdowns.plus(now, new Explainer(context, forecast, curve::distribution)::byHorizon);
    }
    return new Issue(
        forecast,
        new IssuedForecast(context, forecast, breakdowns),
        curve.distribution(now).mean(),
        outcomes,
        load::pastLoads);
  }

  /** Saves memory until the next mark. */
  public void pack() {
    overruns.pack();
    try {
      breakdowns.resolve();
    } catch (RuntimeException failure) {
      // The forecast stands, and only lacks what it will be compared with in an hour.
      breakdowns = RecentBreakdowns.NONE;
    }
  }

  /** The same issue in less memory, for keeping until the next. */
  public Issue pack(Issue issue) {
    if (issue.forecast().curve() instanceof PackedPoints) {
      return issue;
    }
    Forecast forecast = issue.forecast().withCurve(farCurve.pack(issue.forecast().curve()));
    IssuedForecast queries = (IssuedForecast) issue.queries();
    return new Issue(
        forecast,
        new IssuedForecast(queries.context(), forecast, queries.earlier()),
        issue.load(),
        issue.outcomes(),
        issue.pastLoads());
  }

  private List<Outcome> outsideEvents(List<Outcome> outcomes) {
    return outcomes.stream()
        .filter(outcome -> !settings.inEvent(outcome.at().toEpochMilli()))
        .toList();
  }

  private void expectLoads(
      Forecast forecast, ForecastCurve curve, LoadForecaster load, SolverKind kind) {
    for (Forecast.Horizon horizon : forecast.horizons()) {
      long at = horizon.point().at().toEpochMilli();
      if (!horizon.lead().isZero() && at % Times.MARK == 0) {
        scorecard.expect(horizon.lead(), at, horizon.demand());
        if (kind.isCalibrated() && curve.distribution(at) instanceof SolverDistribution solved) {
          double present = curve.distribution(load.now()).offered().mean();
          calibration.expect(horizon.lead(), at, solved.raw().offered(), present);
        }
      }
    }
  }

  private void expectPeaks(Forecast forecast, OverrunModel model, ForecastContext context) {
    boolean mature =
        context.load().historyLength()
            >= Math.min(OVERRUN_WARM_UP, settings.history().toMillis() / 2);
    for (Forecast.Overrun overrun : forecast.overruns()) {
      if (overruns.isChecked(overrun.lead(), context.issued())) {
        overruns.expect(
            overrun.lead(),
            model,
            overrun.peakCapacities(),
            context.capacity(),
            overrun.probability(),
            mature);
      }
    }
  }

  /** Calibrates on a little more of the history that came without forecasts, if there is any. */
  public void backtest(OutlookBuilder present, Function<SlotHistory, Optional<Model>> fit) {
    if (solverKind.isCalibrated() && backtest.advance(present, fit)) {
      farCurve.discard();
    }
  }

  public void modelChanged() {
    farCurve.discard();
    backtest.modelChanged();
  }

  public List<Score> scores() {
    return solverKind.isChecked() ? scorecard.scores() : List.of();
  }

  public List<OverrunScore> overrunScores() {
    return solverKind == SolverKind.SESSIONS ? overruns.scores() : List.of();
  }

  public void takeChanges(Map<String, byte[]> changes) {
    farCurve.takeChanges(changes);
    scorecard.takeChanges(changes);
    calibration.takeChanges(changes);
    overruns.takeChanges(changes);
  }

  public void restore(Map<String, byte[]> blocks) {
    BlockReader.find(blocks, Scorecard.BLOCK).ifPresent(scorecard::restore);
    BlockReader.find(blocks, Calibration.BLOCK).ifPresent(calibration::restore);
    BlockReader.find(blocks, OverrunRecord.BLOCK).ifPresent(overruns::restore);
    BlockReader.find(blocks, FarCurveCache.BLOCK).ifPresent(farCurve::restore);
  }
}
