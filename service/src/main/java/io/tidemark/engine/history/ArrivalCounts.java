package io.tidemark.engine.history;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockSource;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.SlotGrid;
import io.tidemark.engine.time.Times;
import java.util.Map;
import java.util.stream.Stream;

/** A stream's arrivals on its grid of slots, and how many there have ever been. */
final class ArrivalCounts {
  private final SlotCounts counts = new SlotCounts("counts");
  private final ReplacedSlots replaced = new ReplacedSlots();
  private SlotGrid grid;

  /** The starts of the first and the last slot that was written. */
  private long first = Times.FOREVER;

  private long last = Times.NEVER;

  /** Corrections can lower the sum. The total waits for it to catch up, so it never steps back. */
  private double sum;

  private double total;

  ArrivalCounts(long slot) {
    grid = new SlotGrid(slot, 0);
  }

  SlotGrid grid() {
    return grid;
  }

  boolean isEmpty() {
    return first > last;
  }

  long first() {
    return first;
  }

  /** The end of the last slot that was written, or the epoch if none was. */
  long end() {
    return isEmpty() ? 0 : last + grid.slot();
  }

  double total() {
    return total;
  }

  /** Adds arrivals to a slot and to the total. */
  void add(long slot, double count) {
    addToTotal(place(slot, count));
  }

  /**
   * Adds arrivals to a slot alone, or takes them back. It gives the part that the slot didn't hold
   * yet.
   */
  double place(long slot, double count) {
    double fresh = count;
    if (replaced.covers(grid.start(slot), grid.start(slot + 1))) {
      double before = counts.get(slot);
      fresh = Math.max(0, replaced.repeat(slot, count) - (Double.isNaN(before) ? 0 : before));
    }
    counts.add(slot, fresh);
    written(slot);
    return fresh;
  }

  double get(long slot) {
    return counts.get(slot);
  }

  /** Whether the counts of a span were set as a whole, so that its sessions are already in them. */
  boolean wasReplaced(long from, long until) {
    return replaced.covers(from, until);
  }

  /** The arrivals written to the slots that lie wholly between two times. */
  double between(long from, long until) {
    double sum = 0;
    for (long slot = grid.indexFrom(from); slot < grid.index(until); slot++) {
      double count = counts.get(slot);
      sum += Double.isNaN(count) ? 0 : count;
    }
    return sum;
  }

  OddCounts oddCounts(long from, long until) {
    return OddCounts.find(counts.blocks(from, until), from, until);
  }

  void replace(long slot, double count) {
    replaced.add(grid, slot);
    double before = counts.get(slot);
    if (before != SlotBlock.storable(count)) {
      counts.set(slot, count);
      addToTotal(Double.isNaN(before) ? count : count - before);
    }
    written(slot);
  }

  /** Says that some of a replaced slot's arrivals are known one by one, and won't come again. */
  void noteSeen(long slot, long count) {
    if (count > 0) {
      replaced.repeat(slot, Math.min((double) count, counts.get(slot)));
    }
  }

  void addToTotal(double count) {
    sum += count;
    total = Math.max(total, sum);
  }

  SlotValues freeze() {
    return counts.freeze();
  }

  /**
   * Moves the history to another grid of slots. A new slot is unknown if any part of it is, except
   * for the part that is still to come.
   */
  void regrid(SlotGrid other, SlotHistory history) {
    long from = history.startTime();
    long until = history.endTime();
    counts.forgetBefore(Times.FOREVER);
    replaced.forgetRepeats();
    grid = other;
    first = Times.FOREVER;
    last = Times.NEVER;
    for (long slot = grid.indexFrom(from); from < until && grid.start(slot) < until; slot++) {
      double count = history.between(grid.start(slot), Math.min(until, grid.start(slot + 1)));
      if (!Double.isNaN(count)) {
        counts.add(slot, count);
        written(slot);
      }
    }
  }

  void forgetBefore(long time) {
    counts.forgetBefore(grid.index(time));
    replaced.forgetBefore(grid, time);
  }

  void save(BlockWriter out) {
    out.whole(grid.slot());
    out.whole(grid.offset());
    out.whole(first);
    out.whole(last);
    out.number(sum);
    out.number(total);
  }

  void takeChanges(Map<String, byte[]> changes) {
    counts.takeChanges(changes);
    replaced.takeChanges(changes);
  }

  void unload(BlockSource source) {
    counts.unload(source);
  }

  Stream<String> blockNames() {
    return Stream.concat(counts.blockNames(), replaced.blockNames());
  }

  void restore(BlockReader in, Map<String, byte[]> blocks) {
    grid = new SlotGrid(in.whole(), in.whole());
    first = in.whole();
    last = in.whole();
    sum = in.number();
    total = in.number();
    counts.restore(blocks);
    replaced.restore(blocks);
  }

  private void written(long slot) {
    first = Math.min(first, grid.start(slot));
    last = Math.max(last, grid.start(slot));
  }
}
