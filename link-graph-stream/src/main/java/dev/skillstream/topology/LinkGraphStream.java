package dev.skillstream.topology;

import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the topology, exactly once. */
public final class LinkGraphStream implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LinkGraphStream.class);

  private final KafkaStreams streams;

  /**
   * Prepares a process that keeps its stores in {@code stateDir}.
   *
   * @param instanceId the same on every start with this folder, so a restart after a crash takes
   *     its partitions back without waiting for its old session to end
   */
  public LinkGraphStream(
      Cluster cluster,
      int partitions,
      Path stateDir,
      String instanceId,
      int standbyReplicas,
      StreamObserver observer) {
    Map<String, Object> settings = tuning();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
    settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, standbyReplicas);
    settings.put("main.consumer.group.instance.id", instanceId);
    Properties all = new Properties();
    all.putAll(cluster.with(settings));
    all.put(StreamsConfig.APPLICATION_ID_CONFIG, StoreTopics.applicationId(cluster.topics()));
    all.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    streams =
        new KafkaStreams(
            LinkGraphTopology.build(cluster.topics(), cluster.wire(), partitions, observer),
            all,
            CommitPace.clients());
    streams.setUncaughtExceptionHandler(
        failure -> {
          LOG.error("A stream thread failed; its open transaction is redone by a new one", failure);
          LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
          return StreamThreadExceptionResponse.REPLACE_THREAD;
        });
  }

  /** The settings that decide speed and recovery time. docs/performance.md explains them. */
  public static Map<String, Object> tuning() {
    Map<String, Object> settings = new HashMap<>();
    settings.put(
        StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG, WallclockTimestampExtractor.class);
    settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
    settings.put("enable.transactional.statestores", true);
    // Only a fallback: CommitPace commits as soon as its input runs dry.
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 1_000);

    settings.put("main.consumer.session.timeout.ms", 10_000);
    settings.put("main.consumer.heartbeat.interval.ms", 1_000);
    settings.put("consumer.fetch.max.bytes", 8 * Limits.MIB);
    settings.put("consumer.max.partition.fetch.bytes", 4 * Limits.MIB);
    settings.put("restore.consumer.fetch.max.wait.ms", 100);
    settings.put("producer.transaction.timeout.ms", 30_000);
    settings.put("producer.batch.size", 256 * Limits.KIB);
    settings.put("producer.buffer.memory", 16 * Limits.MIB);
    settings.put("producer.retry.backoff.ms", 1);
    return settings;
  }

  public void start() {
    streams.start();
  }

  /** Whether commands are being decided. */
  public boolean isRunning() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  public boolean hasFailed() {
    return streams.state() == KafkaStreams.State.ERROR;
  }

  @Override
  public void close() {
    streams.close(Duration.ofSeconds(15));
  }
}
