package io.tidemark.engine.state;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * A queue of rows of whole numbers. Each is kept as its differences from the row before, which take
 * a byte or two where they change slowly.
 */
public final class PackedQueue {
  /** The row that the first difference is from. */
  private long[] removed;

  private long[] last;
  private byte[] differences = new BlockWriter().toBytes();
  private int size;

  /** Where the first row begins. What lies before is dropped when the next row is added. */
  private int head = differences.length;

  public PackedQueue(int width) {
    removed = new long[width];
    last = removed;
  }

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  /** The queue must not be empty. */
  public long[] first() {
    return next(removed, reader());
  }

  /** The queue must not be empty. */
  public long[] last() {
    return last.clone();
  }

  public void add(long... row) {
    addAll(List.of(row));
  }

  public void addAll(List<long[]> rows) {
    BlockWriter out = new BlockWriter();
    int start = out.size();
    out.rest(reader());
    for (long[] row : rows) {
      for (int field = 0; field < last.length; field++) {
        out.whole(row[field] - last[field]);
      }
      last = row;
    }
    last = last.clone();
    size += rows.size();
    differences = out.toBytes();
    head = start;
  }

  /** The queue must not be empty. */
  public long[] removeFirst() {
    BlockReader in = reader();
    removed = next(removed, in);
    head = in.position();
    size--;
    return removed.clone();
  }

  public void forEach(Consumer<long[]> action) {
    BlockReader in = reader();
    for (long[] row = removed; in.hasMore(); ) {
      row = next(row, in);
      action.accept(row.clone());
    }
  }

  /** Writes the number of rows, the first row, and each other's differences from the one before. */
  public void save(BlockWriter out) {
    out.whole(size);
    if (size > 0) {
      BlockReader in = reader();
      Arrays.stream(next(removed, in)).forEach(out::whole);
      out.rest(in);
    }
  }

  private BlockReader reader() {
    BlockReader in = new BlockReader("queue", differences);
    in.moveTo(head);
    return in;
  }

  private static long[] next(long[] previous, BlockReader in) {
    long[] row = new long[previous.length];
    for (int field = 0; field < row.length; field++) {
      row[field] = previous[field] + in.whole();
    }
    return row;
  }
}
