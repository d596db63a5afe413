package io.tidemark.replay;

import io.tidemark.engine.StreamEngine;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.settings.Unit;
import io.tidemark.input.RecordedStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A stream's records.
 *
 * @param groups the names of those that it is in
 * @param reports the file in which it leaves its reports for them, if it is in any
 */
record StreamInput(RecordedStream stream, List<String> groups, Optional<ReportSpool> reports)
    implements ReplayInput {
  @Override
  public String name() {
    return stream.name();
  }

  @Override
  public Instant start() {
    return stream.start();
  }

  @Override
  public Instant end() {
    return stream.end();
  }

  @Override
  public StreamSettings adapt(StreamSettings configured) {
    stream.requireDense();
    return stream.adapt(configured);
  }

  @Override
  public boolean isLevel() {
    return stream.isLevel();
  }

  @Override
  public Unit unit(StreamSettings settings) {
    return stream.hasOctets() ? Unit.BITS_PER_SECOND : settings.unit();
  }

  @Override
  public boolean lacksDurations() {
    return !stream.isLevel() && !stream.hasDurations();
  }

  @Override
  public void play(StreamEngine engine, Duration every, Playback.Listener listener)
      throws IOException {
    if (reports.isEmpty()) {
      Playback.play(engine, stream, end(), every, listener);
      return;
    }
    try (ReportSpool.Writer out = reports.get().write()) {
      Playback.play(
          engine,
          stream,
          end(),
          every,
          listener,
          () -> engine.takeReport(groups).ifPresent(out::add));
    }
  }
}
