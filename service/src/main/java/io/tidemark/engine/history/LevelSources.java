package io.tidemark.engine.history;

import io.tidemark.engine.state.BlockFamily;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockSource;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.state.StableHash;
import io.tidemark.engine.time.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A stream's gauges, or its byte counters. Each is kept by itself, so readings can be repeated. */
public final class LevelSources {
  static final int MAX_SOURCES = 10_000;

  /** The steps that a series may have, in minutes. */
  private static final long[] STEPS = {1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 240, 360, 720, 1440};

  /** An outage is one long gap, and mustn't outvote the ordinary ones. */
  private static final long MAX_VOTE = 10 * Times.MINUTE;

  private final String family;
  private final BlockFamily stored;
  private final TreeMap<Long, LevelSource> sources = new TreeMap<>();

  /** Sources that were dropped, until the deletion of their blocks is handed over. */
  private final List<LevelSource> dropped = new ArrayList<>();

  /** For each step, about how many seconds of the last week had readings that far apart. */
  private final long[] votes = new long[STEPS.length];

  private boolean votesChanged;
  private long first = Times.FOREVER;
  private long latest = Times.NEVER;

  LevelSources(String family) {
    this.family = family;
    stored = new BlockFamily(family);
  }

  boolean isEmpty() {
    return sources.isEmpty();
  }

  boolean hasRoomFor(@Nullable String source) {
    return sources.size() < MAX_SOURCES || sources.containsKey(keyOf(source));
  }

  void acceptLevel(@Nullable String source, long time, double level) {
    hear(source, time).acceptLevel(time, level);
  }

  void acceptOctets(@Nullable String source, long time, long octets) {
    hear(source, time).acceptOctets(time, octets);
  }

  /** The time of the first reading, or about the history's start if that is later. */
  public long first() {
    return first;
  }

  /** The time of the latest reading, whether or not it could be used. */
  public long latest() {
    return latest;
  }

  /** The sum of the latest readings of the sources that haven't expired, at a time. */
  double total(long time) {
    double total = 0;
    for (LevelSource source : sources.values()) {
      total += time - source.heard() <= source.expiry() ? source.latestLevel() : 0;
    }
    return total;
  }

  /** The value and its first repeat, if a source that still reports is stuck. */
  public Optional<LevelReading> stuck() {
    return sources.values().stream()
        .filter(source -> latest - source.heard() <= source.expiry())
        .flatMap(source -> source.stuck().stream())
        .findFirst();
  }

  /** How many of the sources that reported since a time have expired, less those that are new. */
  public long lostSince(long time) {
    long lost = 0;
    for (LevelSource source : sources.values()) {
      lost += source.heard() >= time && latest - source.heard() > source.expiry() ? 1 : 0;
      lost -= source.first() >= time ? 1 : 0;
    }
    return Math.max(0, lost);
  }

  /** Whether a 32-bit counter has lately run so fast that it could wrap twice between readings. */
  public boolean wrappedFastSince(long time) {
    return sources.values().stream().anyMatch(source -> source.lastFastWrap() >= time);
  }

  /** The usual time between readings: the median of the gaps, by the time that they cover. */
  public long step() {
    long rest = Arrays.stream(votes).sum();
    int index = 0;
    for (long passed = votes[0]; 2 * passed < rest; passed += votes[index]) {
      index++;
    }
    return STEPS[index] * Times.MINUTE;
  }

  LevelSnapshot snapshot(long from, long now) {
    long start =
        sources.values().stream().mapToLong(LevelSource::first).min().orElse(Times.FOREVER);
    return new LevelSnapshot(freeze(), step(), Math.max(from, start), now);
  }

  List<SourceLevels> freeze() {
    return sources.isEmpty()
        ? List.of()
        : sources.values().stream()
            .filter(source -> source.latest() != Times.NEVER)
            .map(LevelSource::freeze)
            .toList();
  }

  void forgetBefore(long time) {
    if (sources.isEmpty()) {
      return;
    }
    first = Math.max(first, Times.floor(time, Times.DAY));
    for (Long key : List.copyOf(sources.keySet())) {
      LevelSource source = Objects.requireNonNull(sources.get(key));
      if (source.heard() < time) {
        source.forgetBefore(Times.FOREVER);
        dropped.add(source);
        sources.remove(key);
        stored.removed(key);
      } else {
        source.forgetBefore(time);
      }
    }
  }

  void takeChanges(Map<String, byte[]> changes) {
    dropped.forEach(source -> source.takeChanges(changes));
    dropped.clear();
    sources.values().forEach(source -> source.takeChanges(changes));
    stored.takeChanges(
        changes,
        key -> {
          LevelSource source = sources.get(key);
          return source == null ? BlockFamily.DELETED : source.save();
        });
    if (votesChanged) {
      BlockWriter out = new BlockWriter();
      out.whole(first);
      out.whole(latest);
      Arrays.stream(votes).forEach(out::whole);
      changes.put(family, out.toBytes());
      votesChanged = false;
    }
  }

  void unload(BlockSource from) {
    sources.values().forEach(source -> source.unload(from));
  }

  Stream<String> blockNames() {
    return Stream.concat(
        Stream.concat(Stream.of(family), stored.names(sources.keySet())),
        Stream.concat(sources.values().stream(), dropped.stream())
            .flatMap(LevelSource::blockNames));
  }

  void restore(Map<String, byte[]> blocks) {
    BlockReader.find(blocks, family)
        .ifPresent(
            in -> {
              first = in.whole();
              latest = in.whole();
              Arrays.setAll(votes, unused -> in.whole());
              // Sorted, so that each source is shown only its own blocks.
              TreeMap<String, byte[]> sorted = new TreeMap<>(blocks);
              stored.restore(
                  blocks,
                  (key, source) -> {
                    String own = familyOf(key);
                    sources.put(
                        key, LevelSource.restore(source, own, sorted.subMap(own + "/", own + "0")));
                  });
            });
  }

  private LevelSource hear(@Nullable String name, long time) {
    long key = keyOf(name);
    LevelSource source = sources.get(key);
    if (source == null) {
      source = new LevelSource(name, familyOf(key));
      first = sources.isEmpty() ? time : first;
      sources.put(key, source);
      stored.created(key);
    }
    stored.changed(key);
    first = Math.min(first, time);
    latest = Math.max(latest, time);
    vote(source.hear(time));
    return source;
  }

  private void vote(long gap) {
    int index = 0;
    while (index + 1 < STEPS.length && STEPS[index + 1] * Times.MINUTE <= gap + gap / 8) {
      index++;
    }
    votes[index] += Math.min(gap, MAX_VOTE) / Times.SECOND;
    if (votes[index] > 7 * Times.DAY / Times.SECOND * sources.size()) {
      Arrays.setAll(votes, each -> votes[each] / 2);
    }
    votesChanged = true;
  }

  private String familyOf(long key) {
    return family + "-" + Long.toHexString(key);
  }

  static long keyOf(@Nullable String source) {
    return source == null ? 0 : StableHash.hash(source);
  }
}
