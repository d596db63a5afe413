package io.tidemark.engine.growth;

import io.tidemark.api.decode.Observation;
import io.tidemark.engine.history.Rejection;
import io.tidemark.engine.history.StreamHistory;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * Cuts a long run of observations, oldest first, into weeks of loads. It holds under three weeks of
 * them at a time, so years need no more memory than a live stream does. It is for one thread.
 */
public final class WeekAggregator {
  /** How far out of order observations may be, and how long a week waits for its last ones. */
  static final long PATIENCE = 2 * Times.DAY;

  private static final Duration WINDOW = Duration.ofDays(14);
  private static final String HEAD_BLOCK = "head";

  /** Takes each week that has enough loads. */
  public interface Sink {
    void accept(long week, WeekLoads loads);
  }

  private final StreamSettings settings;
  private final Weeks weeks;
  private final Sink sink;
  private final StreamHistory window;
  private long clock = Times.NEVER;

  /** The oldest week that hasn't been handed over, and the time at which it will be. */
  private long openWeek;

  private long closing = Times.NEVER;

  public WeekAggregator(StreamSettings settings, Sink sink) {
    this.settings = settings;
    this.sink = sink;
    weeks = new Weeks(settings.zone());
    window = new StreamHistory(settings.slot(), WINDOW, settings.lostAfter());
  }

  /** Takes an observation with the time at which it became known, or says why it can't. */
  public Optional<Rejection> accept(Observation observation, Instant known) {
    long time = known.toEpochMilli();
    if (clock == Times.NEVER) {
      open(weeks.of(time));
    }
    while (time >= closing) {
      handOver(closing);
      window.advance(closing, closing, 0);
      open(
          clock < weeks.start(openWeek + 1)
              ? Math.max(openWeek + 1, weeks.of(time - PATIENCE))
              : openWeek + 1);
    }
    clock = Math.max(clock, time);
    return window.accept(observation, known);
  }

  /** Hands over the last week too, if the observations have reached its last day. */
  public void finish() {
    if (clock >= weeks.start(openWeek + 1) - Times.DAY) {
      handOver(clock);
    }
  }

  /** The capacity that the records last reported. */
  public OptionalLong capacity() {
    return window.measurements().capacity();
  }

  /** The latest time that the observations have reached. */
  long clock() {
    return clock;
  }

  void takeChanges(Map<String, byte[]> changes) {
    BlockWriter out = new BlockWriter();
    out.whole(clock);
    out.whole(openWeek);
    window.save(out);
    changes.put(HEAD_BLOCK, out.toBytes());
    window.takeChanges(changes);
  }

  Stream<String> blockNames() {
    return Stream.concat(Stream.of(HEAD_BLOCK), window.blockNames());
  }

  void restore(Map<String, byte[]> blocks) {
    BlockReader.find(blocks, HEAD_BLOCK)
        .ifPresent(
            in -> {
              clock = in.whole();
              open(in.whole());
              window.restore(in, blocks);
            });
  }

  private void open(long week) {
    openWeek = week;
    closing = weeks.start(week + 1) + PATIENCE;
  }

  private void handOver(long now) {
    WeekLoads.measure(window, settings, openWeek, now)
        .ifPresent(loads -> sink.accept(openWeek, loads));
  }
}
