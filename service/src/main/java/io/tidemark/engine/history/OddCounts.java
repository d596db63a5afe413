package io.tidemark.engine.history;

import io.tidemark.engine.state.BlockCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * The few counts that are far above all others, and that no neighbouring slot confirms. They are
 * found anew from the history, so a correction, or a surge that goes on, clears them.
 *
 * @param counts by the slot's index
 * @param bound the highest of the other counts, which stands in for them
 */
public record OddCounts(NavigableMap<Long, Double> counts, double bound) {
  static final OddCounts NONE =
      new OddCounts(Collections.emptyNavigableMap(), Double.POSITIVE_INFINITY);

  /** Spikes that come more often than this are a part of the traffic. */
  private static final int MAX_ODD = 6;

  private static final double RATIO = 10;
  private static final double MARGIN = 100;

  private record Slot(long index, double count) {}

  static OddCounts find(List<BlockCache.Entry<SlotBlock>> blocks, long from, long until) {
    // The highest peaks, ascending. Every forecast asks, and few blocks are among them.
    double[] peaks = new double[MAX_ODD + 2];
    for (BlockCache.Entry<SlotBlock> block : blocks) {
      if (block.peak() > peaks[0]) {
        peaks[0] = block.peak();
        Arrays.sort(peaks);
      }
    }
    double floor = peaks[0];
    if (!isFarAbove(peaks[peaks.length - 1], floor)) {
      return NONE;
    }
    List<Slot> highest = highest(blocks, floor, from, until);
    int odd = highest.size() - 1;
    while (odd > 0 && !isFarAbove(highest.get(odd - 1).count(), highest.get(odd).count())) {
      odd--;
    }
    if (highest.size() <= MAX_ODD || odd == 0) {
      return NONE;
    }
    TreeMap<Long, Double> counts = new TreeMap<>();
    highest.subList(0, odd).forEach(slot -> counts.put(slot.index(), slot.count()));
    Set<Long> high = Set.copyOf(counts.keySet());
    counts.keySet().removeIf(slot -> high.contains(slot - 1) || high.contains(slot + 1));
    return new OddCounts(Collections.unmodifiableNavigableMap(counts), highest.get(odd).count());
  }

  double limit(long slot, double count) {
    return count > bound && counts.containsKey(slot) ? bound : count;
  }

  private static boolean isFarAbove(double count, double other) {
    return count > RATIO * other + MARGIN;
  }

  /** One more of the highest counts than can be odd, in falling order. */
  private static List<Slot> highest(
      List<BlockCache.Entry<SlotBlock>> blocks, double floor, long from, long until) {
    List<Slot> highest = new ArrayList<>();
    blocks.forEach(
        block -> {
          for (int place = 0; place < SlotBlock.SLOTS && block.peak() >= floor; place++) {
            long index = block.number() * SlotBlock.SLOTS + place;
            double count = block.content().get(place);
            if (index >= from
                && index < until
                && count >= floor
                && (highest.size() <= MAX_ODD || count > highest.get(MAX_ODD).count())) {
              highest.add(new Slot(index, count));
              highest.sort(Comparator.comparingDouble(Slot::count).reversed());
              if (highest.size() > MAX_ODD + 1) {
                highest.remove(MAX_ODD + 1);
              }
            }
          }
        });
    return highest;
  }
}
