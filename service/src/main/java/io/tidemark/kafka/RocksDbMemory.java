package io.tidemark.kafka;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;

/**
 * Keeps the local stores small in memory. They are read at a restore and at a refit, in long runs,
 * yet by default each partition's would take about 100 MB outside the heap. Kafka Streams makes it
 * by name.
 */
public final class RocksDbMemory implements RocksDBConfigSetter {
  private final Cache cache = new LRUCache(1 << 20);

  @Override
  public void setConfig(String store, Options options, Map<String, Object> config) {
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    options.setTableFormatConfig(table.setBlockCache(cache).setBlockSize(32 << 10));
    options.setWriteBufferSize(8 << 20);
    options.setMaxWriteBufferNumber(2);
  }

  @Override
  public void close(String store, Options options) {
    cache.close();
  }
}
