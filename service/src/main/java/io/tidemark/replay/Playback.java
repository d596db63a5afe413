package io.tidemark.replay;

import io.tidemark.api.decode.Observation;
import io.tidemark.engine.StreamEngine;
import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.group.MemberReport;
import io.tidemark.engine.history.Rejection;
import io.tidemark.engine.load.Outcome;
import io.tidemark.input.ReceivedObservation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * Drives an engine through past observations in the order in which they became known, and makes the
 * ticks. It skips the minutes that leave no trace in the engine, so the forecasts that it does
 * issue are those of a live service.
 */
public final class Playback {
  private static final long MARK = Outcome.SPACING.toSeconds();

  private final StreamEngine engine;
  private final long every;
  private final Listener listener;
  private Runnable afterIssue = () -> {};

  /** Known at the very time of the next issue, and so kept from it. */
  private final List<ReceivedObservation> heldBack = new ArrayList<>();

  /** In seconds since the epoch. */
  private long nextIssue;

  /** Hears what happens on the way. */
  public interface Listener {
    /** A forecast at one of the clock's multiples of {@code every}. */
    default void forecast(Forecast forecast) {}

    /**
     * Each forecast that is made, whatever {@code every} is. There is one at every five-minute
     * mark.
     */
    default void anyForecast(Forecast forecast) {}

    /** A time at which the engine gave no forecast. Its snapshot says why. */
    default void noForecast(Instant time) {}

    default void outcome(Outcome outcome) {}

    default void rejected(Rejection rejection) {}
  }

  private Playback(StreamEngine engine, Duration every, Listener listener) {
    this.engine = engine;
    this.every = every.toSeconds();
    this.listener = listener;
  }

  /** Plays the observations up to the end, and issues forecasts from the first of them on. */
  public static void play(
      StreamEngine engine,
      Iterable<ReceivedObservation> observations,
      Instant end,
      Duration every,
      Listener listener) {
    play(engine, observations, end, every, listener, () -> {});
  }

  /** The same, with something to do whenever the engine has issued. */
  static void play(
      StreamEngine engine,
      Iterable<ReceivedObservation> observations,
      Instant end,
      Duration every,
      Listener listener,
      Runnable afterIssue) {
    Playback playback = new Playback(engine, every, listener);
    playback.afterIssue = afterIssue;
    playback.play(observations.iterator(), end);
  }

  /** Plays the reports of a group's members, which come in the order of their times. */
  static void playGroup(
      StreamEngine engine,
      Iterator<MemberReport> reports,
      Instant end,
      Duration every,
      Listener listener) {
    Playback playback = new Playback(engine, every, listener);
    playback.nextIssue = Long.MAX_VALUE;
    while (reports.hasNext()) {
      MemberReport report = reports.next();
      Instant time = Instant.ofEpochMilli(report.issued());
      if (playback.nextIssue == Long.MAX_VALUE) {
        playback.nextIssue = time.getEpochSecond();
      }
      playback.issueUpTo(time.minusNanos(1));
      engine.accept(report);
    }
    playback.issueUpTo(end);
  }

  private void play(Iterator<ReceivedObservation> observations, Instant end) {
    for (boolean first = true; observations.hasNext(); first = false) {
      ReceivedObservation known = observations.next();
      if (first) {
        nextIssue = after(known.at().getEpochSecond() - 1, engine.cadence().toSeconds(), 0);
      }
      // A stop after the end would close a session that is in progress then.
      if (known.at().isAfter(end)) {
        break;
      }
      issueUpTo(known.at().minusNanos(1));
      if (known.at().equals(Instant.ofEpochSecond(nextIssue))
          && !isKnownInTime(known.observation())) {
        heldBack.add(known);
      } else {
        accept(known);
      }
    }
    issueUpTo(end);
    heldBack.forEach(this::accept);
  }

  /**
   * A count that is complete at an issue time tells only of arrivals before it, and a level
   * stream's reading is known at its own time.
   */
  private boolean isKnownInTime(Observation observation) {
    return observation instanceof Observation.Count
        || observation instanceof Observation.CounterReading
        || observation instanceof Observation.OctetReading
        || (observation instanceof Observation.Active && engine.isLevel());
  }

  private void issueUpTo(Instant limit) {
    while (nextIssue <= limit.getEpochSecond()) {
      Instant time = Instant.ofEpochSecond(nextIssue);
      Optional<Forecast> forecast = engine.issue(time);
      forecast.ifPresent(listener::anyForecast);
      if (forecast.isEmpty()) {
        listener.noForecast(time);
      } else if (nextIssue % every == 0) {
        listener.forecast(forecast.get());
      }
      afterIssue.run();
      engine.outcomes().forEach(listener::outcome);
      heldBack.forEach(this::accept);
      heldBack.clear();
      nextIssue = following(nextIssue, forecast.isPresent());
    }
  }

  /** The next time at which a forecast is wanted, or is checked later, or a model may come. */
  private long following(long time, boolean forecasting) {
    long cadence = engine.cadence().toSeconds();
    // An autoscaler's target remembers every forecast.
    boolean skipping = forecasting && engine.settings().sessionsPerUnit().isEmpty();
    long next = Math.min(after(time, every, 0), after(time, skipping ? MARK : cadence, 0));
    long fit = engine.nextFit().getEpochSecond();
    if (fit > time) {
      next = Math.min(next, after(fit - 1, cadence, 0));
    }
    for (Duration horizon : engine.settings().horizons()) {
      if (horizon.toSeconds() % cadence == 0) {
        next = Math.min(next, after(time, MARK, -horizon.toSeconds()));
      }
    }
    return next;
  }

  private void accept(ReceivedObservation known) {
    engine.accept(known.observation(), known.at()).ifPresent(listener::rejected);
  }

  /** The first time after this one that is a multiple of the step plus the offset. */
  private static long after(long time, long step, long offset) {
    return time + step - Math.floorMod(time - offset, step);
  }
}
