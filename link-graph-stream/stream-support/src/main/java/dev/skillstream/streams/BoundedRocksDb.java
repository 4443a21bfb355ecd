package dev.skillstream.streams;

import dev.skillstream.wire.Limits;
import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.IndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/** Holds all stores of a process to one memory budget, however many partitions it is given. */
public final class BoundedRocksDb implements RocksDBConfigSetter {
  private static final long BUDGET = Long.getLong("skillstream.rocksdb.mib", 64) * Limits.MIB;

  static {
    RocksDB.loadLibrary();
  }

  private static final Cache CACHE = new LRUCache(BUDGET, 2, false, 0.4);
  private static final WriteBufferManager MEMTABLES = new WriteBufferManager(BUDGET / 2, CACHE);

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table
        .setBlockCache(CACHE)
        .setCacheIndexAndFilterBlocks(true)
        .setCacheIndexAndFilterBlocksWithHighPriority(true);
    // In one piece, a large file's index outgrows its shard of the cache and is read for every
    // look-up.
    table
        .setIndexType(IndexType.kTwoLevelIndexSearch)
        .setPartitionFilters(true)
        .setPinTopLevelIndexAndFilter(true);
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(MEMTABLES);
    options.setWriteBufferSize(8L * Limits.MIB);
    // Many look-ups are for keys that do not exist, such as a new command's id.
    options.setMemtablePrefixBloomSizeRatio(0.02).setMemtableWholeKeyFiltering(true);
    options.setCompressionType(CompressionType.LZ4_COMPRESSION);
  }

  @Override
  public void close(String storeName, Options options) {
    // The cache is shared, and lives as long as the process.
  }
}
