package io.tidemark.engine.calibration;

import io.tidemark.api.fit.Model;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import io.tidemark.engine.history.CountedLoad;
import io.tidemark.engine.history.SlotHistory;
import io.tidemark.engine.load.EventModel;
import io.tidemark.engine.load.ObservedLoad;
import io.tidemark.engine.load.OutlookBuilder;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * Calibrates a stream on history that it didn't live through, such as what was fed. It makes the
 * forecasts that it would have made, with models fitted to what was known then, and checks them.
 *
 * <p>It takes a few days at each call, so that no call is long. It reads only the counts: single
 * sessions and measured loads are not kept for long enough.
 */
public final class Backtest {
  /** Older errors would have faded by now. */
  private static final long REACH = 16 * Times.DAY;

  private static final long PER_CALL = 2 * Times.DAY;

  /** Counts say too little about a load whose sessions vary and last longer than this. */
  private static final long MAX_LEARNT_HOLDING = Times.HOUR;

  private final StreamSettings settings;
  private final Forecaster forecaster;
  private final Calibration calibration;
  private boolean modelChanged;

  public Backtest(StreamSettings settings, Forecaster forecaster, Calibration calibration) {
    this.settings = settings;
    this.forecaster = forecaster;
    this.calibration = calibration;
  }

  /** A backfill brings a new model, so that is when to look for history that wasn't seen. */
  public void modelChanged() {
    modelChanged = true;
  }

  /**
   * Does the next part of the work, if there is any, and says whether there was.
   *
   * @param fit gives a model for an earlier state of the history, if it can
   */
  public boolean advance(OutlookBuilder present, Function<SlotHistory, Optional<Model>> fit) {
    BacktestProgress progress = calibration.progress();
    SlotHistory history = present.history();
    if (modelChanged || progress.hasSeenNothing()) {
      modelChanged = false;
      long from = Math.max(history.now() - REACH, history.startTime() + Times.DAY);
      if (progress.catchUp(history.knownTime(Times.FOREVER))
          && from < history.now()
          && countsSuffice(present)) {
        calibration.forget();
        progress.advanceTo(Times.ceiling(from, Times.MARK), history.now());
      }
    }
    if (!progress.isRunning()) {
      return false;
    }
    long from = progress.next();
    long until = Math.min(from + PER_CALL, Times.floor(history.now(), Times.MARK) + Times.MARK);
    // Moving on first keeps a plugin that fails on some day from being asked again and again.
    progress.advanceTo(until, history.now());
    fit.apply(history.countsAt(from))
        .ifPresent(model -> play(EventModel.of(model, settings.events()), history, from, until));
    return true;
  }

  private boolean countsSuffice(OutlookBuilder present) {
    HoldingLaw holding = present.model().holdingAt(Times.instant(present.now()));
    return holding.equals(settings.holding().orElse(null))
        || holding.mean() <= Times.seconds(MAX_LEARNT_HOLDING);
  }

  private void play(Model model, SlotHistory history, long from, long until) {
    for (long mark = from; mark < until; mark += Times.MARK) {
      if (settings.inEvent(mark)) {
        continue;
      }
      OutlookBuilder then =
          new OutlookBuilder(model, history.countsAt(mark), false, Optional.empty());
      calibration.noteHistory(then.history());
      new ObservedLoad(
              then, unused -> OptionalLong.empty(), new CountedLoad(unused -> 0, unused -> 0))
          .outcome(mark, forecaster)
          .ifPresent(outcome -> calibration.check(outcome, ArrivalBias.Arrivals.UNKNOWN));
      forecast(then);
    }
  }

  private void forecast(OutlookBuilder then) {
    List<Duration> leads = new ArrayList<>(List.of(Duration.ZERO));
    settings
        .horizons()
        .forEach(
            horizon -> leads.add(Duration.ofMillis(Times.ceiling(horizon.toMillis(), Times.MARK))));
    Outlook outlook = then.outlook(leads, OptionalLong.empty(), forecaster);
    List<Occupancy> answers = forecaster.forecast(outlook, leads);
    double present = answers.get(0).offered().mean();
    for (int index = 1; index < leads.size(); index++) {
      long mark = then.now() + leads.get(index).toMillis();
      calibration.note(
          settings.horizons().get(index - 1), mark, answers.get(index).offered(), present);
    }
  }
}
