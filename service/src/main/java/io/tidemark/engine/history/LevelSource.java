package io.tidemark.engine.history;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockSource;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One gauge or byte counter of a stream, with its last reading in each minute. */
final class LevelSource {
  /** The mean rate over a longer gap than this, and than the source's expiry, hides the peaks. */
  static final long MAX_RATE_SPAN = 15 * Times.MINUTE;

  private final @Nullable String name;

  /** By the minute's end, so that no reading is used before its time. */
  private final SlotCounts levels;

  private final ReadingInterval interval = new ReadingInterval();
  private final OctetCounter counter = new OctetCounter();
  private final StuckDetector stuck = new StuckDetector();
  private final SpikeDetector spikes = new SpikeDetector();
  private long first = Times.FOREVER;
  private long latest = Times.NEVER;

  /** The latest reading of any kind, which for a counter may have given no rate. */
  private long heard = Times.NEVER;

  private @Nullable SourceLevels frozen;

  LevelSource(@Nullable String name, String family) {
    this.name = name;
    levels = new SlotCounts(family);
  }

  /** The number of the first whole minute that isn't before a time. */
  static long minuteOf(long time) {
    return -Math.floorDiv(-time, Times.MINUTE);
  }

  /** Notes a reading's time, and gives its distance from the one received before it, or 0. */
  long hear(long time) {
    heard = Math.max(heard, time);
    frozen = null;
    return interval.note(time);
  }

  void acceptLevel(long time, double level) {
    long minute = minuteOf(time);
    if (minute > minuteOf(latest)) {
      if (!spikes.accept(time, level)) {
        stuck.accept(time, level, time - first);
      }
    } else if (minute == minuteOf(latest) && time > latest) {
      // It takes the place of the minute's earlier reading.
      spikes.forget((minute - 1) * Times.MINUTE + 1, time);
      spikes.accept(time, level);
    } else if (time <= latest && level != levels.get(minute)) {
      spikes.forget(time, time + 1);
    }
    if (time >= latest || minute < minuteOf(latest)) {
      levels.setExactly(minute, level);
    }
    first = Math.min(first, time);
    latest = Math.max(latest, time);
  }

  void acceptOctets(long time, long octets) {
    counter.accept(
        time,
        octets,
        (from, until, rate) -> {
          long longest = Math.max(MAX_RATE_SPAN, ReadingInterval.expiry(interval.usual()));
          if (until - from <= longest && !hasLevelBetween(from, until)) {
            acceptLevel(until, rate);
          }
        });
  }

  long first() {
    return first;
  }

  long latest() {
    return latest;
  }

  long heard() {
    return heard;
  }

  long expiry() {
    return ReadingInterval.expiry(interval.usual());
  }

  /** The latest level, or the one before it if the latest is in doubt. */
  double latestLevel() {
    double level = levels.get(minuteOf(latest));
    if (level > 0 && spikes.spikes().isEmpty()) {
      return level;
    }
    long minute = freeze().find(minuteOf(latest), minuteOf(latest - expiry()), minuteOf(latest));
    return minute == SourceLevels.NONE ? level : freeze().level(minute);
  }

  Optional<LevelReading> stuck() {
    return stuck.stuck();
  }

  long lastFastWrap() {
    return counter.lastFastWrap();
  }

  /** The readings as they are now. There must be at least one. */
  SourceLevels freeze() {
    if (frozen == null) {
      long from = minuteOf(Math.min(first, latest));
      frozen =
          new SourceLevels(
              name,
              levels.freeze(),
              from,
              minuteOf(latest),
              latest,
              interval.usual(),
              stuck.minutes(),
              spikes.spikes());
    }
    return frozen;
  }

  void forgetBefore(long time) {
    levels.forgetBefore(minuteOf(time));
    spikes.forget(Times.NEVER, time - Times.DAY);
    if (first < Times.floor(time, Times.DAY)) {
      first = Times.floor(time, Times.DAY);
      frozen = null;
    }
  }

  byte[] save() {
    BlockWriter out = new BlockWriter();
    out.flag(name != null);
    out.text(Objects.requireNonNullElse(name, ""));
    LongStream.of(first, latest, heard).forEach(out::whole);
    interval.save(out);
    counter.save(out);
    stuck.save(out);
    spikes.save(out);
    return out.toBytes();
  }

  void takeChanges(Map<String, byte[]> changes) {
    levels.takeChanges(changes);
  }

  void unload(BlockSource source) {
    levels.unload(source);
  }

  Stream<String> blockNames() {
    return levels.blockNames();
  }

  static LevelSource restore(BlockReader in, String family, Map<String, byte[]> blocks) {
    boolean named = in.flag();
    String name = in.text();
    LevelSource source = new LevelSource(named ? name : null, family);
    source.first = in.whole();
    source.latest = in.whole();
    source.heard = in.whole();
    source.interval.restore(in);
    source.counter.restore(in);
    source.stuck.restore(in);
    source.spikes.restore(in);
    source.levels.restore(blocks);
    return source;
  }

  /** If so, two readings aren't neighbours: those between them have been used and dropped. */
  private boolean hasLevelBetween(long from, long until) {
    for (long minute = minuteOf(from) + 1; minute < minuteOf(until); minute++) {
      if (!Double.isNaN(levels.get(minute))) {
        return true;
      }
    }
    return false;
  }
}
