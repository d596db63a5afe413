package io.tidemark.kafka.topology;

import io.tidemark.engine.state.BlockSource;
import io.tidemark.kafka.message.Topics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * The changelogged state of one partition's streams. A key is a stream's name, a zero byte and the
 * name of one of the engine's blocks. It is read when the partition is taken up, when settings
 * change, and for the history that an engine has unloaded.
 */
final class BlockStore {
  // No stream's name holds it, and it sorts first, so that a stream's blocks lie together.
  private static final char SEPARATOR = '\0';

  private final KeyValueStore<String, byte[]> store;

  BlockStore(ProcessorContext<?, ?> context) {
    this.store = context.getStateStore(Topics.STORE);
    deleteCheckpoint(context);
  }

  static StoreBuilder<?> builder(KeyValueBytesStoreSupplier local) {
    return Stores.keyValueStoreBuilder(local, Serdes.String(), Serdes.ByteArray());
  }

  /** Hands over one stream's blocks at a time. */
  void forEachStream(BiConsumer<String, Map<String, byte[]>> action) {
    try (KeyValueIterator<String, byte[]> entries = store.all()) {
      while (entries.hasNext()) {
        String first = entries.peekNextKey();
        String prefix = first.substring(0, first.indexOf(SEPARATOR) + 1);
        Map<String, byte[]> blocks = new HashMap<>();
        while (entries.hasNext() && entries.peekNextKey().startsWith(prefix)) {
          KeyValue<String, byte[]> entry = entries.next();
          blocks.put(entry.key.substring(prefix.length()), entry.value);
        }
        if (!prefix.startsWith(Topics.NOT_A_STREAM)) {
          action.accept(prefix.substring(0, prefix.length() - 1), blocks);
        }
      }
    }
  }

  Map<String, byte[]> read(String stream) {
    String prefix = stream + SEPARATOR;
    Map<String, byte[]> blocks = new HashMap<>();
    try (KeyValueIterator<String, byte[]> entries =
        store.prefixScan(prefix, new StringSerializer())) {
      entries.forEachRemaining(
          entry -> blocks.put(entry.key.substring(prefix.length()), entry.value));
    }
    return blocks;
  }

  /** Like Kafka Streams' interactive queries, it may be read from any thread. */
  BlockSource source(String stream) {
    return name -> store.get(stream + SEPARATOR + name);
  }

  /** An empty block is deleted. */
  void write(String stream, Map<String, byte[]> blocks) {
    List<KeyValue<String, byte[]>> batch = new ArrayList<>(blocks.size());
    blocks.forEach(
        (name, bytes) ->
            batch.add(KeyValue.pair(stream + SEPARATOR + name, bytes.length == 0 ? null : bytes)));
    store.putAll(batch);
  }

  void delete(String stream) {
    read(stream).keySet().forEach(name -> store.put(stream + SEPARATOR + name, null));
  }

  /**
   * The local store takes writes before they are committed, so after a crash it must be rebuilt
   * from the changelog. Kafka Streams does that if it finds no checkpoint, but 3.9 leaves in place
   * the one that it writes at the end of a restore (KAFKA-20685).
   */
  private static void deleteCheckpoint(ProcessorContext<?, ?> context) {
    try {
      Files.deleteIfExists(context.stateDir().toPath().resolve(".checkpoint"));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
