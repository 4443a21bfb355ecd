package dev.skillstream.streams;

import dev.skillstream.wire.Limits;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;

/** The settings that decide speed and recovery time. docs/performance.md explains them. */
public final class StreamTuning {
  private StreamTuning() {}

  public static Map<String, Object> settings() {
    Map<String, Object> settings = new HashMap<>();
    settings.put(
        StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG, WallclockTimestampExtractor.class);
    settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
    settings.put("enable.transactional.statestores", true);
    // For the decider only a fallback, since it commits as soon as its input runs dry.
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 1_000);

    settings.put("main.consumer.session.timeout.ms", 10_000);
    settings.put("main.consumer.heartbeat.interval.ms", 1_000);
    settings.put("consumer.fetch.max.bytes", 8 * Limits.MIB);
    settings.put("consumer.max.partition.fetch.bytes", 4 * Limits.MIB);
    // A compressed record may unpack to 1 MiB, so this bounds what one poll puts on the heap.
    settings.put("main.consumer.max.poll.records", 256);
    settings.put("restore.consumer.fetch.max.wait.ms", 100);
    settings.put("producer.transaction.timeout.ms", 30_000);
    settings.put("producer.batch.size", 256 * Limits.KIB);
    settings.put("producer.buffer.memory", 16 * Limits.MIB);
    settings.put("producer.retry.backoff.ms", 1);
    return settings;
  }
}
