package io.tidemark.engine.history;

import io.tidemark.api.decode.Observation.DurationSummary.Tally;
import io.tidemark.engine.state.BlockCache;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockSource;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * How long finished sessions lasted, by the half hour in which they began. Durations fall in bins a
 * third of an octave wide, each with its number of sessions and their exact sum of milliseconds, so
 * the order of the records doesn't matter and the size doesn't grow with the traffic.
 */
public final class DurationTallies {
  static final long HALF_HOUR = 30 * Times.MINUTE;
  private static final int HALF_HOURS_PER_BLOCK = 8;
  private static final int MAX_UNPACKED = 8;
  private static final double BINS_PER_LOG = 3 / Math.log(2);

  /** Whatever is shorter shares the first bin. */
  private static final long MIN_DURATION = 16;

  private static final int BINS = binOf(SessionTracker.MAX_DURATION) + 1;
  private static final String FAMILY = "durations";

  private static final BlockCache.Format<Packed> FORMAT =
      new BlockCache.Format<>(
          encode(0, new long[HALF_HOURS_PER_BLOCK][0]),
          Packed::bytes,
          Packed::restore,
          unused -> 0);

  private final BlockCache<Packed> packed = new BlockCache<>(FAMILY, FORMAT);

  /** The blocks being written: sessions and sum, by half hour and bin. */
  private final Map<Long, long[][]> unpacked = new HashMap<>();

  /** A block as it is stored. */
  @SuppressWarnings("ArrayRecordComponent") // it is never compared
  private record Packed(byte[] bytes) {
    static Packed restore(BlockReader in) {
      // Reading it through finds damage now, and not at the next fit.
      in.whole();
      for (int row = 0; row < HALF_HOURS_PER_BLOCK; row++) {
        while (in.whole() > 0) {
          in.whole();
        }
      }
      return new Packed(in.block());
    }

    BlockReader reader() {
      return new BlockReader(FAMILY, bytes);
    }
  }

  /** The tallies of the half hour that starts at a time. */
  record HalfHour(long start, List<Tally> tallies) {}

  public boolean isEmpty() {
    return unpacked.isEmpty() && packed.view().isEmpty();
  }

  void add(long began, long duration) {
    add(row(began), 1, duration);
  }

  void replace(long began, List<Tally> tallies) {
    long[] row = row(began);
    Arrays.fill(row, 0);
    for (Tally tally : tallies) {
      if (tally.sessions() > 0) {
        add(
            row,
            tally.sessions(),
            Math.round(tally.seconds() * Times.SECOND * (double) tally.sessions()));
      }
    }
  }

  /** The tallies as they are now, to be unpacked later and on any thread. */
  Supplier<List<HalfHour>> freeze() {
    pack();
    BlockCache.View<Packed> blocks = packed.view();
    return () ->
        blocks.entries().stream().flatMap(block -> halfHours(block.content()).stream()).toList();
  }

  void forgetBefore(long time) {
    unpacked.keySet().removeIf(number -> number < blockOf(time));
    packed.removeBefore(blockOf(time));
  }

  void takeChanges(Map<String, byte[]> changes) {
    pack();
    packed.takeChanges(changes);
  }

  void unload(BlockSource source) {
    packed.unload(source);
  }

  Stream<String> blockNames() {
    pack();
    return packed.names();
  }

  void restore(Map<String, byte[]> blocks) {
    packed.restore(blocks, 0);
  }

  private long[] row(long began) {
    long number = blockOf(began);
    long[][] rows = unpacked.get(number);
    if (rows == null) {
      if (unpacked.size() == MAX_UNPACKED) {
        pack();
      }
      rows = decode(packed.view().get(number));
      unpacked.put(number, rows);
    }
    return rows[Math.floorMod(Math.floorDiv(began, HALF_HOUR), HALF_HOURS_PER_BLOCK)];
  }

  private void pack() {
    unpacked.forEach((number, rows) -> packed.put(number, encode(number, rows)));
    unpacked.clear();
  }

  private static void add(long[] row, long sessions, long sum) {
    int bin = Math.min(BINS - 1, binOf(sum / sessions));
    row[2 * bin] += sessions;
    row[2 * bin + 1] += sum;
  }

  /** A bin's mean lies within it, so the bin itself needn't be stored. A zero ends each row. */
  private static Packed encode(long number, long[][] rows) {
    BlockWriter out = new BlockWriter();
    out.whole(number);
    for (long[] row : rows) {
      for (int place = 0; place < row.length; place += 2) {
        if (row[place] > 0) {
          out.whole(row[place]);
          out.whole(row[place + 1]);
        }
      }
      out.whole(0);
    }
    return new Packed(out.toBytes());
  }

  private static long[][] decode(Packed block) {
    BlockReader in = block.reader();
    in.whole();
    long[][] rows = new long[HALF_HOURS_PER_BLOCK][2 * BINS];
    for (long[] row : rows) {
      for (long sessions = in.whole(); sessions > 0; sessions = in.whole()) {
        add(row, sessions, in.whole());
      }
    }
    return rows;
  }

  private static List<HalfHour> halfHours(Packed block) {
    BlockReader in = block.reader();
    long first = in.whole() * HALF_HOURS_PER_BLOCK;
    List<HalfHour> halfHours = new ArrayList<>();
    for (int row = 0; row < HALF_HOURS_PER_BLOCK; row++) {
      List<Tally> tallies = new ArrayList<>();
      for (long sessions = in.whole(); sessions > 0; sessions = in.whole()) {
        tallies.add(new Tally(Times.seconds(in.whole()) / (double) sessions, sessions));
      }
      if (!tallies.isEmpty()) {
        halfHours.add(new HalfHour((first + row) * HALF_HOUR, tallies));
      }
    }
    return halfHours;
  }

  private static int binOf(long duration) {
    return duration < MIN_DURATION
        ? 0
        : 1 + (int) (BINS_PER_LOG * StrictMath.log((double) duration / MIN_DURATION));
  }

  private static long blockOf(long time) {
    return Math.floorDiv(time, HALF_HOURS_PER_BLOCK * HALF_HOUR);
  }
}
