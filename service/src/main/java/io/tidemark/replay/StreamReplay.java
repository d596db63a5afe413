package io.tidemark.replay;

import io.tidemark.api.fit.Fitter;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.engine.StreamEngine;
import io.tidemark.engine.StreamSnapshot;
import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.history.Rejection;
import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.settings.SolverKind;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.settings.Unit;
import io.tidemark.engine.status.Readiness;
import io.tidemark.input.Progress;
import io.tidemark.plugins.Plugins;
import io.tidemark.report.Report;
import io.tidemark.report.assessment.LoadUnit;
import io.tidemark.report.assessment.StreamRecorder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The replay of one stream, on one thread. */
final class StreamReplay {
  /** The progress that a whole stream makes. */
  static final long STEPS = 1000;

  private final ReplayInput stream;
  private final StreamSettings settings;
  private final Fitter fitter;
  private final Forecaster forecaster;

  /**
   * How a stream's replay went.
   *
   * @param lack why there was never a forecast, if there wasn't
   */
  record Result(String stream, List<String> warnings, Optional<Readiness> lack) {}

  /** Checks that the stream can be replayed with these settings. */
  StreamReplay(ReplayInput stream, StreamSettings configured, Plugins plugins) {
    this.stream = stream;
    settings = stream.adapt(configured);
    fitter = plugins.fitter(settings.fitter());
    forecaster = settings.forecaster(plugins.solver(settings.solver()));
  }

  /** Writes the stream's rows to a file, and adds the stream to the report. */
  Result run(Duration every, double pageChance, Path rows, Report report, Progress progress)
      throws IOException {
    StreamEngine engine = new StreamEngine(stream.name(), settings, fitter, forecaster);
    SolverKind solverKind = SolverKind.of(forecaster);
    if (stream.lacksDurations() && settings.holding().isEmpty() && solverKind.needsHolding()) {
      Readiness lack = new Readiness(Readiness.State.NEEDS_HOLDING, StreamSettings.HOLDING_ADVICE);
      return new Result(stream.name(), List.of(), Optional.of(lack));
    }
    StreamRecorder recorder = new StreamRecorder(stream.name(), settings, pageChance);
    recorder.expect(kindOfLoad(solverKind));
    recorder.startAt(stream.start());
    ReplayListener listener;
    try (ForecastCsv csv = new ForecastCsv(rows, stream.name(), settings)) {
      listener = new ReplayListener(engine, csv, recorder, progress);
      stream.play(engine, every, listener);
    }
    listener.advanceTo(stream.end());
    StreamSnapshot last = engine.snapshot();
    listener.finish(last);
    List<String> warnings = recorder.warnings();
    Optional<Readiness> lack = listener.forecasts > 0 ? Optional.empty() : Optional.of(lack(last));

    lack.ifPresent(readiness -> recorder.warn(readiness.reason()));
    last.model().ifPresent(model -> recorder.measureBurstiness(engine.history(), model));
    report.add(recorder);
    return new Result(stream.name(), warnings, lack);
  }

  private LoadUnit kindOfLoad(SolverKind solverKind) {
    if (stream.unit(settings) == Unit.BITS_PER_SECOND) {
      return LoadUnit.BIT_RATE;
    }
    if (stream.isLevel()) {
      return LoadUnit.LEVEL;
    }
    return solverKind == SolverKind.BUFFER ? LoadUnit.BACKLOG : LoadUnit.SESSIONS;
  }

  private static Readiness lack(StreamSnapshot last) {
    return last.forecast().isEmpty()
        ? last.readiness()
        : new Readiness(
            Readiness.State.LEARNING,
            "The data ends before the first issue time that has a model; try a shorter --every.");
  }

  private final class ReplayListener implements Playback.Listener {
    private final StreamEngine engine;
    private final ForecastCsv csv;
    private final StreamRecorder recorder;
    private final Progress progress;

    private final Instant start = stream.start();
    private final long length = Math.max(1, Duration.between(start, stream.end()).toSeconds());
    private long forecasts;
    private long rejections;
    private String firstRejection = "";
    private long steps;
    private OptionalLong targetUnits = OptionalLong.empty();

    ReplayListener(
        StreamEngine engine, ForecastCsv csv, StreamRecorder recorder, Progress progress) {
      this.engine = engine;
      this.csv = csv;
      this.recorder = recorder;
      this.progress = progress;
    }

    @Override
    public void anyForecast(Forecast forecast) {
      targetUnits = engine.targetUnits();
      recorder.forecast(forecast, targetUnits);
      engine.groupStatus().ifPresent(status -> recorder.members(forecast, status));
      recorder.warnings(forecast.issued(), engine.warnings());
      advanceTo(forecast.issued());
    }

    @Override
    public void forecast(Forecast forecast) {
      forecasts++;
      csv.write(forecast, targetUnits);
    }

    @Override
    public void noForecast(Instant time) {
      StreamSnapshot snapshot = engine.snapshot();
      List<String> warnings = new ArrayList<>(snapshot.warnings());
      if (snapshot.readiness().state() == Readiness.State.FAILED) {
        warnings.add(snapshot.readiness().reason());
      }
      recorder.warnings(time, warnings);
    }

    @Override
    public void outcome(Outcome outcome) {
      recorder.outcome(outcome);
      csv.settle(outcome);
    }

    @Override
    public void rejected(Rejection rejection) {
      if (rejections++ == 0) {
        firstRejection = rejection.detail();
      }
    }

    void advanceTo(Instant time) {
      long reached = STEPS * Duration.between(start, time).toSeconds() / length;
      progress.step(reached - steps);
      steps = reached;
    }

    void finish(StreamSnapshot last) {
      if (last.forecast().isPresent()) {
        recorder.warnings(stream.end(), last.warnings());
      }
      if (rejections > 0) {
        recorder.warn(
            "Records that the engine rejected: "
                + rejections
                + ". The first: "
                + firstRejection
                + ".");
      }
    }
  }
}
