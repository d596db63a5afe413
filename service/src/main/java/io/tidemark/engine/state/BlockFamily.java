package io.tidemark.engine.state;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** Numbered blocks of one kind, such as {@code counts/57683}, and which of them await storing. */
public final class BlockFamily {
  /** Stands for a block that is to be deleted. A real block has at least its version. */
  public static final byte[] DELETED = new byte[0];

  private final String prefix;

  /** For each changed block, whether the store has never seen it. */
  private Map<Long, Boolean> pending = new HashMap<>();

  public BlockFamily(String name) {
    prefix = name + "/";
  }

  public void created(long number) {
    pending.putIfAbsent(number, true);
  }

  public void changed(long number) {
    pending.putIfAbsent(number, false);
  }

  public void removed(long number) {
    if (!pending.remove(number, true)) {
      changed(number);
    }
  }

  boolean isPending(long number) {
    return pending.containsKey(number);
  }

  String name(long number) {
    return prefix + number;
  }

  /** Hands over what changed, given each block's present content or {@link #DELETED}. */
  public void takeChanges(Map<String, byte[]> changes, LongFunction<byte[]> content) {
    if (!pending.isEmpty()) {
      pending.keySet().forEach(number -> changes.put(name(number), content.apply(number)));
      pending = new HashMap<>();
    }
  }

  /** The names of these blocks, and of those whose deletion hasn't been handed over. */
  public Stream<String> names(Collection<Long> present) {
    return Stream.concat(present.stream(), pending.keySet().stream()).map(this::name);
  }

  /** Reads this family's blocks in the order of their numbers. */
  public void restore(Map<String, byte[]> blocks, BiConsumer<Long, BlockReader> reader) {
    Map<Long, BlockReader> mine = new TreeMap<>();
    blocks.forEach(
        (name, bytes) -> {
          if (name.startsWith(prefix)) {
            mine.put(Long.valueOf(name.substring(prefix.length())), new BlockReader(name, bytes));
          }
        });
    mine.forEach(reader);
  }
}
