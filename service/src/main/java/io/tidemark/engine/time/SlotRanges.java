package io.tidemark.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;

/** An immutable set of slots, made of a few ranges. */
public final class SlotRanges {
  public static final SlotRanges NONE = new SlotRanges(new long[0]);

  /** Each range's first slot, then the slot after its last, ascending. */
  private final long[] edges;

  private SlotRanges(long[] edges) {
    this.edges = edges;
  }

  public boolean contains(long slot) {
    // Most slots that are asked for lie in the last range or after it.
    if (edges.length == 0 || slot >= edges[edges.length - 1]) {
      return false;
    }
    if (slot >= edges[edges.length - 2]) {
      return true;
    }
    int found = Arrays.binarySearch(edges, slot);
    int edgesPassed = found >= 0 ? found + 1 : -found - 1;
    return edgesPassed % 2 == 1;
  }

  /** The first slot after this one at which a range begins or ends. */
  public long nextEdge(long slot) {
    int found = Arrays.binarySearch(edges, slot);
    int next = found >= 0 ? found + 1 : -found - 1;
    return next < edges.length ? edges[next] : Times.FOREVER;
  }

  /** The slots from one up to another, which is left out and may be {@link Times#FOREVER}. */
  public record Gap(long from, long until) {}

  /** What is missing between the ranges, and after the last if that has an end. */
  public List<Gap> gaps() {
    List<Gap> gaps = new ArrayList<>();
    for (int edge = 1; edge < edges.length && edges[edge] != Times.FOREVER; edge += 2) {
      gaps.add(new Gap(edges[edge], edge + 1 < edges.length ? edges[edge + 1] : Times.FOREVER));
    }
    return gaps;
  }

  public OptionalLong first() {
    return edges.length == 0 ? OptionalLong.empty() : OptionalLong.of(edges[0]);
  }

  public Builder toBuilder() {
    Builder builder = new Builder();
    for (int edge = 0; edge < edges.length; edge += 2) {
      builder.add(edges[edge], edges[edge + 1]);
    }
    return builder;
  }

  /** Collects ranges in any order. They may overlap or be empty. */
  public static final class Builder {
    private final TreeMap<Long, Long> ranges = new TreeMap<>();

    public void add(long from, long until) {
      if (from < until) {
        ranges.merge(from, until, Math::max);
      }
    }

    public SlotRanges build() {
      long[] edges = new long[2 * ranges.size()];
      int size = 0;
      for (Map.Entry<Long, Long> range : ranges.entrySet()) {
        if (size > 0 && range.getKey() <= edges[size - 1]) {
          edges[size - 1] = Math.max(edges[size - 1], range.getValue());
        } else {
          edges[size++] = range.getKey();
          edges[size++] = range.getValue();
        }
      }
      return new SlotRanges(Arrays.copyOf(edges, size));
    }
  }
}
