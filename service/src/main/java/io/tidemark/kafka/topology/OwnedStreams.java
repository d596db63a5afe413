package io.tidemark.kafka.topology;

import io.tidemark.api.decode.Observation;
import io.tidemark.config.Settings;
import io.tidemark.engine.StreamSnapshot;
import io.tidemark.engine.history.Rejection;
import io.tidemark.kafka.message.ObservationLimits;
import io.tidemark.kafka.message.RejectionReasons;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The committed snapshots of this instance's streams, and its limits on streams and sessions. */
public final class OwnedStreams {
  private final int maxStreams;
  private final long maxSessions;
  private final Map<Integer, Partition> partitions = new ConcurrentHashMap<>();
  private final AtomicLong streams = new AtomicLong();
  private final AtomicLong sessions = new AtomicLong();

  private volatile boolean closing;

  public OwnedStreams(Settings settings) {
    this.maxStreams = settings.maxStreams();
    this.maxSessions = settings.maxSessions();
  }

  /** Takes up a partition with all its restored streams, even past the limit, so none is lost. */
  public Partition take(int partition, List<StreamSnapshot> restored) {
    Partition ownedPartition = new Partition(partition);
    ownedPartition.countStreams(restored.size());
    ownedPartition.publish(List.of(), restored);
    partitions.put(partition, ownedPartition);
    return ownedPartition;
  }

  /**
   * Ends the ticks. A stream thread that has them to do doesn't notice that it should stop, and a
   * stop that times out loses the local stores.
   */
  public void beginClosing() {
    closing = true;
  }

  boolean isClosing() {
    return closing;
  }

  public boolean owns(int partition) {
    return partitions.containsKey(partition);
  }

  public Optional<StreamSnapshot> find(int partition, String stream) {
    return Optional.ofNullable(partitions.get(partition))
        .map(ownedPartition -> ownedPartition.snapshots.get(stream));
  }

  public List<StreamSnapshot> all() {
    return partitions.values().stream()
        .flatMap(ownedPartition -> ownedPartition.snapshots.values().stream())
        .sorted(Comparator.comparing(StreamSnapshot::stream))
        .toList();
  }

  public long streams() {
    return streams.get();
  }

  public long sessions() {
    return sessions.get();
  }

  /** Whether nine tenths of the room for sessions is taken. */
  boolean isNearSessionLimit() {
    return sessions.get() >= maxSessions - maxSessions / 10;
  }

  /** The time that every stream here has been brought up to. */
  public Optional<Instant> tickedTo() {
    return partitions.values().stream()
        .map(ownedPartition -> ownedPartition.tickedTo)
        .min(Comparator.naturalOrder());
  }

  /** One partition's part. Only its stream thread calls it. */
  final class Partition {
    private final int partition;
    private final Map<String, StreamSnapshot> snapshots = new ConcurrentHashMap<>();
    // Until the first tick, the delay counts from when the partition was taken up.
    private volatile Instant tickedTo = Instant.now();
    private long ownStreams;
    private long ownSessions;

    private Partition(int partition) {
      this.partition = partition;
    }

    /** A new stream is counted as it is admitted, so that two threads can't take the last place. */
    @Nullable Rejection admit(Observation observation, boolean newStream) {
      // Stops get some slack, since they are how sessions leave.
      long limit =
          observation instanceof Observation.SessionStop
              ? maxSessions + maxSessions / 4 + 1
              : maxSessions;
      if (sessions.get() >= limit && ObservationLimits.session(observation) != null) {
        return new Rejection(
            RejectionReasons.TOO_MANY_SESSIONS,
            "this instance holds its max-sessions of " + maxSessions);
      }
      if (newStream) {
        if (streams.getAndUpdate(count -> count < maxStreams ? count + 1 : count) >= maxStreams) {
          return new Rejection(
              RejectionReasons.TOO_MANY_STREAMS,
              "this instance has its max-streams of " + maxStreams);
        }
        ownStreams++;
      }
      return null;
    }

    void countStreams(long change) {
      ownStreams += change;
      streams.addAndGet(change);
    }

    void countSessions(long change) {
      ownSessions += change;
      sessions.addAndGet(change);
    }

    void publish(List<String> gone, Collection<StreamSnapshot> changed) {
      gone.forEach(snapshots::remove);
      changed.forEach(snapshot -> snapshots.put(snapshot.stream(), snapshot));
    }

    boolean has(String stream) {
      return snapshots.containsKey(stream);
    }

    void tickedTo(Instant time) {
      tickedTo = time;
    }

    void release() {
      partitions.remove(partition, this);
      countStreams(-ownStreams);
      countSessions(-ownSessions);
    }
  }
}
