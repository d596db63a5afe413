package io.tidemark.engine.history;

import io.tidemark.engine.state.BlockCache;
import io.tidemark.engine.state.BlockSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A number for each slot, by its index. Only the blocks being written are kept unpacked. */
final class SlotCounts {
  private static final int MAX_UNPACKED = 4;

  /** A forecast reads three days, which are these blocks of one-minute slots. */
  private static final int KEPT_AT_RESTORE = 10;

  private static final BlockCache.Format<SlotBlock> FORMAT =
      new BlockCache.Format<>(
          SlotBlock.UNKNOWN, SlotBlock::save, SlotBlock::restore, SlotBlock::most);

  private final BlockCache<SlotBlock> packed;
  private final Map<Long, double[]> unpacked = new HashMap<>();

  SlotCounts(String family) {
    packed = new BlockCache<>(family, FORMAT);
  }

  /** The count in a slot, or NaN if it is unknown. */
  double get(long slot) {
    double[] counts = unpacked.get(blockOf(slot));
    return counts != null
        ? counts[placeOf(slot)]
        : packed.view().get(blockOf(slot)).get(placeOf(slot));
  }

  void set(long slot, double count) {
    writable(blockOf(slot))[placeOf(slot)] = SlotBlock.storable(count);
  }

  /** Keeps a fraction with all its digits, which takes twice the room. */
  void setExactly(long slot, double value) {
    writable(blockOf(slot))[placeOf(slot)] = value;
  }

  /** Makes the slot known. A negative amount takes back what was added, down to zero. */
  void add(long slot, double amount) {
    double[] counts = writable(blockOf(slot));
    double before = counts[placeOf(slot)];
    counts[placeOf(slot)] =
        SlotBlock.storable(Math.max(0, (Double.isNaN(before) ? 0 : before) + amount));
  }

  /** The counts as they are now, safe to read from any thread. */
  SlotValues freeze() {
    pack();
    return new Frozen(packed.view());
  }

  /** The blocks that hold a range of slots. */
  List<BlockCache.Entry<SlotBlock>> blocks(long from, long until) {
    pack();
    return packed.view().entries(blockOf(from), blockOf(until) + 1);
  }

  /** Drops the blocks that end before this slot. */
  void forgetBefore(long slot) {
    unpacked.keySet().removeIf(number -> number < blockOf(slot));
    packed.removeBefore(blockOf(slot));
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
    packed.restore(blocks, KEPT_AT_RESTORE);
  }

  private double[] writable(long number) {
    double[] counts = unpacked.get(number);
    if (counts == null) {
      if (unpacked.size() == MAX_UNPACKED) {
        pack();
      }
      counts = packed.view().get(number).unpack();
      unpacked.put(number, counts);
    }
    return counts;
  }

  private void pack() {
    unpacked.forEach((number, counts) -> packed.put(number, SlotBlock.pack(counts)));
    unpacked.clear();
  }

  private static long blockOf(long slot) {
    return slot >> SlotBlock.SLOT_BITS;
  }

  private static int placeOf(long slot) {
    return (int) slot & (SlotBlock.SLOTS - 1);
  }

  private record Frozen(BlockCache.View<SlotBlock> blocks) implements SlotValues {
    @Override
    public double applyAsDouble(long slot) {
      return blocks.get(blockOf(slot)).get(placeOf(slot));
    }

    @Override
    public double[] between(long from, long until) {
      double[] counts = new double[Math.toIntExact(until - from)];
      for (int done = 0; done < counts.length; ) {
        int place = placeOf(from + done);
        int count = Math.min(counts.length - done, SlotBlock.SLOTS - place);
        blocks.get(blockOf(from + done)).copy(place, counts, done, count);
        done += count;
      }
      return counts;
    }
  }
}
