package io.tidemark.engine.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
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
    view = new View<>(format.empty(), List.of());
  }

  public View<T> view() {
    return view;
  }

  public void put(long number, T content) {
    List<Entry<T>> entries = new ArrayList<>(view.entries());
    Entry<T> entry = new Entry<>(this, number, content);
    entry.used = true;
    int index = view.search(number);
    if (index < entries.size() && entries.get(index).number == number) {
      entries.set(index, entry);
      stored.changed(number);
    } else {
      entries.add(index, entry);
      stored.created(number);
    }
    view = new View<>(format.empty(), entries);
  }

  public void removeBefore(long number) {
    int count = view.search(number);
    if (count > 0) {
      List<Entry<T>> entries = view.entries();
      entries.subList(0, count).forEach(entry -> stored.removed(entry.number));
      view = new View<>(format.empty(), entries.subList(count, entries.size()));
    }
  }

  public void takeChanges(Map<String, byte[]> changes) {
    stored.takeChanges(
        changes,
        number -> {
          Entry<T> entry = view.find(number);
          return entry == null ? BlockFamily.DELETED : format.writer().apply(entry.content());
        });
  }

  /** Drops the stored blocks that weren't used since the last call. */
  public void unload(BlockSource from) {
    source = from;
    for (Entry<T> entry : view.entries) {
      if (entry.used) {
        entry.used = false;
      } else if (entry.content != null && !stored.isPending(entry.number)) {
        entry.content = null;
      }
    }
  }

  public Stream<String> names() {
    return stored.names(view.entries().stream().map(Entry::number).toList());
  }

  public void restore(Map<String, byte[]> blocks) {
    List<Entry<T>> entries = new ArrayList<>();
    stored.restore(
        blocks, (number, in) -> entries.add(new Entry<>(this, number, format.reader().apply(in))));
    view = new View<>(format.empty(), entries);
  }

  private T load(long number) {
    String name = stored.name(number);
    byte[] bytes = source.read(name);
    // An older view may ask for a block that has since expired.
    return bytes == null ? format.empty() : format.reader().apply(new BlockReader(name, bytes));
  }

  /** The blocks at one moment. */
  public static final class View<T> {
    private final T empty;
    private final Entry<T>[] entries;
    private final long first;

    @SuppressWarnings("unchecked") // Java has no generic arrays
    private View(T empty, List<Entry<T>> entries) {
      this.empty = empty;
      this.entries = (Entry<T>[]) entries.toArray(new Entry<?>[0]);
      first = entries.isEmpty() ? 0 : entries.get(0).number;
    }

    public T get(long number) {
      Entry<T> entry = find(number);
      return entry == null ? empty : entry.content();
    }

    /** In the order of their numbers. */
    public List<Entry<T>> entries() {
      return Collections.unmodifiableList(Arrays.asList(entries));
    }

    public List<Entry<T>> entries(long from, long until) {
      return entries().subList(search(from), search(until));
    }

    private @Nullable Entry<T> find(long number) {
      // Most histories have no gap as long as a block.
      long guess = number - first;
      if (guess >= 0 && guess < entries.length && entries[(int) guess].number == number) {
        return entries[(int) guess];
      }
      int index = search(number);
      return index < entries.length && entries[index].number == number ? entries[index] : null;
    }

    /** The index of the first block whose number isn't below this one. */
    private int search(long number) {
      int low = 0;
      int high = entries.length;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (entries[middle].number < number) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }
  }

  /** One block, in memory or not. A race between threads costs no more than a second reading. */
  public static final class Entry<T> {
    private final BlockCache<T> cache;
    private final long number;
    private final double peak;
    private @Nullable T content;
    private boolean used;

    private Entry(BlockCache<T> cache, long number, T content) {
      this.cache = cache;
      this.number = number;
      this.content = content;
      peak = cache.format.peak().applyAsDouble(content);
    }

    public long number() {
      return number;
    }

    public double peak() {
      return peak;
    }

    public T content() {
      used = true;
      T known = content;
      if (known == null) {
        known = cache.load(number);
        content = known;
      }
      return known;
    }
  }
}
