package io.tidemark.kafka.topology;

import io.tidemark.engine.StreamEngine;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stream or group on its owner's thread: the engine, and what is kept track of around it. */
final class OwnedStream {
  final String name;
  StreamEngine engine;

  /** Whether it has changed since it was last stored. */
  boolean changed;

  /** Whether its engine was made with settings that have changed since. */
  boolean outdated;

  /** Whether a group waits for its history. */
  boolean mustReport;

  /** The sessions that are counted for it against max-sessions. */
  long sessions;

  Instant pausedUntil = Instant.MIN;

  /** Until when it waits for more of a backlog. The earliest time means that it has none. */
  Instant backlogUntil = Instant.MIN;

  /** The names of its groups, or null until they are looked up in the present settings. */
  @Nullable List<String> groups;

  OwnedStream(String name, StreamEngine engine) {
    this.name = name;
    this.engine = engine;
  }

  boolean isGroup() {
    return engine.settings().group().isPresent();
  }
}
