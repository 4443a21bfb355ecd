package dev.skillstream.wire;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * One pass over the committed records that a topic held when the pass began, in constant memory.
 */
public final class TopicScan implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final KafkaConsumer<String, byte[]> consumer;
  private final Map<TopicPartition, Long> ends;
  private Map<Integer, Long> starts = Map.of();

  public TopicScan(Cluster cluster, String topic) {
    consumer =
        cluster.consumer(
            Map.of("max.poll.records", 5_000, "fetch.max.wait.ms", 20, "receive.buffer.bytes", -1));
    try {
      ends = new HashMap<>(consumer.endOffsets(Cluster.partitionsOf(topic, consumer)));
    } catch (RuntimeException e) {
      consumer.close();
      throw e;
    }
  }

  /** Leaves out the partitions that do not hold this vault. */
  public TopicScan onlyPartitionOf(String vaultId) {
    int wanted = Topics.partitionOf(vaultId, ends.size());
    ends.keySet().removeIf(partition -> partition.partition() != wanted);
    return this;
  }

  /** Starts each partition at the given offset; a partition without one, at its beginning. */
  public TopicScan from(Map<Integer, Long> offsets) {
    starts = offsets;
    return this;
  }

  /** Stops each partition before the given offset; a partition without one is not read. */
  public TopicScan upTo(Map<Integer, Long> offsets) {
    ends.replaceAll((partition, end) -> offsets.getOrDefault(partition.partition(), 0L));
    return this;
  }

  public void forEach(java.util.function.Consumer<ConsumerRecord<String, byte[]>> action) {
    forEachBatch(batch -> batch.forEach(action));
  }

  /** May be called again: each call reads the same range. */
  public void forEachBatch(
      java.util.function.Consumer<List<ConsumerRecord<String, byte[]>>> action) {
    Set<TopicPartition> open = new HashSet<>(ends.keySet());
    consumer.assign(open);
    consumer.seekToBeginning(open);
    open.stream()
        .filter(partition -> starts.containsKey(partition.partition()))
        .forEach(
            partition -> consumer.seek(partition, starts.getOrDefault(partition.partition(), 0L)));
    consumer.resume(open);
    long reached = -1;
    Instant progressed = Instant.now();
    while (true) {
      List<TopicPartition> done =
          open.stream()
              .filter(partition -> consumer.position(partition) >= end(partition))
              .toList();
      consumer.pause(done);
      done.forEach(open::remove);
      if (open.isEmpty()) {
        return;
      }
      long position = ends.keySet().stream().mapToLong(consumer::position).sum();
      if (position != reached) {
        reached = position;
        progressed = Instant.now();
      } else if (progressed.plus(PATIENCE).isBefore(Instant.now())) {
        throw new org.apache.kafka.common.errors.TimeoutException(
            "Kafka has sent nothing from " + open + " for a minute");
      }
      ConsumerRecords<String, byte[]> polled = consumer.poll(Duration.ofMillis(100));
      List<ConsumerRecord<String, byte[]>> batch = new ArrayList<>(polled.count());
      for (TopicPartition partition : polled.partitions()) {
        long end = end(partition);
        polled.records(partition).stream()
            .filter(record -> record.offset() < end)
            .forEach(batch::add);
      }
      action.accept(batch);
    }
  }

  private long end(TopicPartition partition) {
    return ends.getOrDefault(partition, 0L);
  }

  @Override
  public void close() {
    consumer.close();
  }
}
