package io.tidemark.engine.state;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The numbered blocks of a long history. Forecasts read few of them, so the others can be dropped
 * from memory once they are stored, and are read back when a fit or an export needs them.
 *
 * <p>The cache is for one thread, and its {@link View}s are for any. A view shows the blocks as
 * they were, except that one which has to be read back is as the store has it by then.
 *
 * @param <T> a block's content, whose fields must all be final, since threads share it without a
 *     lock
 */
public final class BlockCache<T> {
  private final Format<T> format;
  private final BlockFamily stored;
  private View<T> view;
  private volatile BlockSource source = name -> null;

  /**
   * How one kind of block is stored.
   *
   * @param empty stands for a block that doesn't exist
   * @param peak a block's highest value, which stays in memory
   */
  public record Format<T>(
      T empty,
      Function<T, byte[]> writer,
      Function<BlockReader, T> reader,
      ToDoubleFunction<T> peak) {}

  public BlockCache(String family, Format<T> format) {
    this.format = format;
    stored = new BlockFamily(family);
    view = new View<>(this, new long[0], new double[0], new Object[0], new boolean[0]);
  }

  public View<T> view() {
    return view;
  }

  public void put(long number, T content) {
    int index = view.search(number);
    double peak = format.peak().applyAsDouble(content);
    if (view.holds(index, number)) {
      // Most minutes change one block and not its peak, so the views share the other arrays.
      double[] peaks = view.peaks[index] == peak ? view.peaks : view.peaks.clone();
      view = new View<>(this, view.numbers, peaks, view.contents.clone(), view.used);
      stored.changed(number);
    } else {
      view = view.withRoomAt(index);
      view.numbers[index] = number;
      stored.created(number);
    }
    view.peaks[index] = peak;
    view.contents[index] = content;
    view.used[index] = true;
  }

  public void removeBefore(long number) {
    int count = view.search(number);
    if (count > 0) {
      Arrays.stream(view.numbers, 0, count).forEach(stored::removed);
      view = view.range(count, view.numbers.length);
    }
  }

  public void takeChanges(Map<String, byte[]> changes) {
    stored.takeChanges(
        changes,
        number ->
            view.holds(view.search(number), number)
                ? format.writer().apply(view.get(number))
                : BlockFamily.DELETED);
  }

  /** Drops the stored blocks that weren't used since the last call. */
  public void unload(BlockSource from) {
    source = from;
    for (int index = 0; index < view.numbers.length; index++) {
      if (view.used[index]) {
        view.used[index] = false;
      } else if (view.contents[index] != null && !stored.isPending(view.numbers[index])) {
        view.contents[index] = null;
      }
    }
  }

  public Stream<String> names() {
    return stored.names(Arrays.stream(view.numbers).boxed().toList());
  }

  /** Reads the blocks. Some of the newest count as used, so that the first forecast finds them. */
  public void restore(Map<String, byte[]> blocks, int kept) {
    LongStream.Builder numbers = LongStream.builder();
    List<T> contents = new ArrayList<>();
    stored.restore(
        blocks,
        (number, in) -> {
          numbers.add(number);
          contents.add(format.reader().apply(in));
        });
    view =
        new View<>(
            this,
            numbers.build().toArray(),
            contents.stream().mapToDouble(format.peak()).toArray(),
            contents.toArray(),
            new boolean[contents.size()]);
    Arrays.fill(view.used, Math.max(0, contents.size() - kept), contents.size(), true);
  }

  private T load(long number) {
    String name = stored.name(number);
    byte[] bytes = source.read(name);
    // An older view may ask for a block that has since expired.
    return bytes == null ? format.empty() : format.reader().apply(new BlockReader(name, bytes));
  }

  /**
   * The blocks at one moment. They are kept in arrays, since an object for each would be an eighth
   * of all that the collector traces. A race between threads costs no more than a second reading.
   */
  public static final class View<T> {
    private final BlockCache<T> cache;
    private final long[] numbers;
    private final double[] peaks;
    private final @Nullable Object[] contents;
    private final boolean[] used;

    private View(
        BlockCache<T> cache,
        long[] numbers,
        double[] peaks,
        @Nullable Object[] contents,
        boolean[] used) {
      this.cache = cache;
      this.numbers = numbers;
      this.peaks = peaks;
      this.contents = contents;
      this.used = used;
    }

    public T get(long number) {
      int index = search(number);
      return holds(index, number) ? content(index) : cache.format.empty();
    }

    public boolean isEmpty() {
      return numbers.length == 0;
    }

    /** In the order of their numbers. */
    public List<Entry<T>> entries() {
      return entries(Long.MIN_VALUE, Long.MAX_VALUE);
    }

    public List<Entry<T>> entries(long from, long until) {
      int first = search(from);
      int size = search(until) - first;
      return new AbstractList<>() {
        @Override
        public Entry<T> get(int index) {
          return new Entry<>(View.this, first + Objects.checkIndex(index, size));
        }

        @Override
        public int size() {
          return size;
        }
      };
    }

    @SuppressWarnings("unchecked") // Java has no generic arrays
    private T content(int index) {
      used[index] = true;
      T known = (T) contents[index];
      if (known == null) {
        known = cache.load(numbers[index]);
        contents[index] = known;
      }
      return known;
    }

    private boolean holds(int index, long number) {
      return index < numbers.length && numbers[index] == number;
    }

    /** The index of the first block whose number isn't below this one. */
    private int search(long number) {
      // Most histories have no gap as long as a block.
      long guess = isEmpty() ? -1 : number - numbers[0];
      if (guess >= 0 && guess < numbers.length && numbers[(int) guess] == number) {
        return (int) guess;
      }
      int found = Arrays.binarySearch(numbers, number);
      return found >= 0 ? found : -found - 1;
    }

    /** A copy, which is padded if it reaches past the end. */
    private View<T> range(int from, int until) {
      return new View<>(
          cache,
          Arrays.copyOfRange(numbers, from, until),
          Arrays.copyOfRange(peaks, from, until),
          Arrays.copyOfRange(contents, from, until),
          Arrays.copyOfRange(used, from, until));
    }

    private View<T> withRoomAt(int index) {
      View<T> longer = range(0, numbers.length + 1);
      for (Object array : List.of(longer.numbers, longer.peaks, longer.contents, longer.used)) {
        System.arraycopy(array, index, array, index + 1, numbers.length - index);
      }
      return longer;
    }
  }

  /** One block, in memory or not. */
  public record Entry<T>(View<T> view, int index) {
    public long number() {
      return view.numbers[index];
    }

    public double peak() {
      return view.peaks[index];
    }

    public T content() {
      return view.content(index);
    }
  }
}
