package io.tidemark.kafka.topology;

import io.tidemark.api.decode.Observation;
import io.tidemark.engine.StreamEngine;
import io.tidemark.engine.StreamSnapshot;
import io.tidemark.engine.history.Rejection;
import io.tidemark.kafka.message.RejectionReasons;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One partition's streams. It stores what changed before a commit, and shows it only afterwards.
 */
final class PartitionStreams {
  private final Pipeline pipeline;
  private final BlockStore store;
  private final TaskOutput output;
  private final OwnedStreams.Partition shown;
  private final Map<String, OwnedStream> streams = new HashMap<>();
  private final List<OwnedStream> changed = new ArrayList<>();
  private final List<String> deleted = new ArrayList<>();
  private Map<String, StreamSnapshot> unpublished = new HashMap<>();

  PartitionStreams(Pipeline pipeline, int partition, BlockStore store, TaskOutput output) {
    this.pipeline = pipeline;
    this.store = store;
    this.output = output;
    store.forEachStream(
        (name, blocks) -> {
          StreamEngine engine = pipeline.restoreEngine(name, blocks);
          engine.unload(store.source(name));
          streams.put(name, new OwnedStream(name, engine));
        });
    this.shown =
        pipeline
            .owned()
            .take(
                partition,
                streams.values().stream().map(owned -> owned.engine.snapshot()).toList());
    streams.values().forEach(this::countSessions);
  }

  Collection<OwnedStream> all() {
    return streams.values();
  }

  Optional<OwnedStream> find(String name) {
    return Optional.ofNullable(streams.get(name));
  }

  /**
   * Gives an observation to its stream, which is made if need be, or says why it can't.
   *
   * @param backlogUntil until when the stream's forecast should wait for more
   */
  Optional<Rejection> accept(Observation observation, Instant received, Instant backlogUntil) {
    OwnedStream known = streams.get(observation.stream());
    if (known != null) {
      freeEndedSessions(known);
    }
    Rejection overLimit = shown.admit(observation, known == null);
    if (overLimit != null) {
      return Optional.of(overLimit);
    }
    OwnedStream owned = known;
    Optional<Rejection> rejection;
    try {
      if (owned == null) {
        owned = new OwnedStream(observation.stream(), pipeline.newEngine(observation.stream()));
      }
      rejection = owned.engine.accept(observation, received);
    } catch (RuntimeException fault) {
      pipeline
          .log()
          .warn("accept", "Stream " + observation.stream() + " failed on a record", fault);
      rejection = Optional.of(new Rejection(RejectionReasons.FAILURE, fault.toString()));
    }
    if (owned != null && rejection.isEmpty()) {
      if (known == null) {
        streams.put(owned.name, owned);
      }
      owned.backlogUntil = backlogUntil;
      markChanged(owned);
    } else if (known == null) {
      // A record that is set aside makes no stream.
      shown.countStreams(-1);
    }
    return rejection;
  }

  /** Makes a stream that the settings declare, even past max-streams. */
  OwnedStream add(String name) {
    OwnedStream owned = new OwnedStream(name, pipeline.newEngine(name));
    streams.put(name, owned);
    shown.countStreams(1);
    markChanged(owned);
    return owned;
  }

  /**
   * Restores the engine with the present settings. Tick it before the commit, or it shows no
   * forecast.
   */
  void applySettings(OwnedStream owned) {
    store.write(owned.name, owned.engine.takeChanges());
    owned.engine = pipeline.restoreEngine(owned.name, store.read(owned.name));
    owned.outdated = false;
    markChanged(owned);
  }

  void delete(OwnedStream owned) {
    streams.remove(owned.name);
    owned.changed = false;
    store.delete(owned.name);
    deleted.add(owned.name);
    unpublished.remove(owned.name);
    shown.countStreams(-1);
    shown.countSessions(-owned.sessions);
    output.forecast(owned.name, null);
  }

  /** Near max-sessions, room for new sessions matters more than recognising late repeats. */
  void freeEndedSessions(OwnedStream owned) {
    if (pipeline.owned().isNearSessionLimit() && owned.engine.forgetSomeEndedSessions()) {
      markChanged(owned);
    }
  }

  void markChanged(OwnedStream owned) {
    countSessions(owned);
    if (!owned.changed) {
      owned.changed = true;
      changed.add(owned);
    }
  }

  void tickedTo(Instant time) {
    shown.tickedTo(time);
  }

  /**
   * Stores what has changed, to be shown after the commit. Right after a tick the stream is still
   * in the processor's cache, and its unpacked forecast hasn't yet been copied by the collector.
   */
  void save(OwnedStream owned) {
    if (!owned.changed) {
      return;
    }
    owned.changed = false;
    store.write(owned.name, owned.engine.takeChanges());
    owned.engine.unload(store.source(owned.name));
    // A backlog touches every stream in every commit, and has nothing new to show until it ends.
    if (owned.backlogUntil.equals(Instant.MIN) || !shown.has(owned.name)) {
      unpublished.put(owned.name, owned.engine.snapshot());
    }
  }

  void beforeCommit() {
    changed.forEach(this::save);
    changed.clear();
    if (!unpublished.isEmpty() || !deleted.isEmpty()) {
      List<String> gone = List.copyOf(deleted);
      Collection<StreamSnapshot> snapshots = unpublished.values();
      deleted.clear();
      unpublished = new HashMap<>();
      pipeline.commits().after(() -> shown.publish(gone, snapshots));
    }
  }

  void close() {
    shown.release();
  }

  private void countSessions(OwnedStream owned) {
    long held = owned.engine.heldSessions();
    if (held != owned.sessions) {
      shown.countSessions(held - owned.sessions);
      owned.sessions = held;
    }
  }
}
