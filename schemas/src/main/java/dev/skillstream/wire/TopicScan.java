package dev.skillstream.wire;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.event.Event;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * One pass over the committed records that a topic held when the pass began, in constant memory. It
 * reads one partition after the other, so records that are adjacent in a partition are adjacent in
 * the pass.
 */
public final class TopicScan implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final KafkaConsumer<String, byte[]> consumer;
  private final Wire wire;
  private final Map<TopicPartition, Long> ends;
  private Map<Integer, Long> starts = Map.of();

  public TopicScan(Cluster cluster, String topic) {
    wire = cluster.wire();
    consumer =
        cluster.consumer(
            Map.of(
                "max.poll.records",
                5_000,
                "fetch.max.wait.ms",
                20,
                "max.partition.fetch.bytes",
                4 * Limits.MIB,
                "receive.buffer.bytes",
                -1));
    try {
      ends = new HashMap<>(consumer.endOffsets(Cluster.partitionsOf(topic, consumer)));
    } catch (RuntimeException e) {
      consumer.close();
      throw e;
    }
  }

  /** Leaves out the partitions that do not hold this vault. */
  public TopicScan onlyPartitionOf(String vaultId) {
    return onlyPartitionsOf(List.of(vaultId));
  }

  /** Leaves out the partitions that hold none of these vaults. */
  public TopicScan onlyPartitionsOf(Collection<String> vaultIds) {
    Set<Integer> wanted =
        vaultIds.stream()
            .map(id -> Topics.partitionOf(id, ends.size()))
            .collect(Collectors.toSet());
    ends.keySet().removeIf(partition -> !wanted.contains(partition.partition()));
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

  public void forEach(Consumer<ConsumerRecord<String, byte[]>> action) {
    forEachBatch(batch -> batch.forEach(action));
  }

  /** For a pass over the events topic. Leaves out the tombstones. */
  public void forEachEvent(Consumer<Event> action) {
    forEach(record -> Optional.ofNullable(Facts.read(wire, record)).ifPresent(action));
  }

  /** Where each partition's pass ends. */
  public Map<Integer, Long> ends() {
    return ends.keySet().stream().collect(Collectors.toMap(TopicPartition::partition, this::end));
  }

  /** The first record of each partition's pass, for those that have one. */
  public List<ConsumerRecord<String, byte[]>> firstOfEach() {
    List<ConsumerRecord<String, byte[]>> first = new ArrayList<>();
    ends.keySet()
        .forEach(
            partition -> read(partition, batch -> batch.isEmpty() || !first.add(batch.get(0))));
    return first;
  }

  /** May be called again: each call reads the same range. */
  public void forEachBatch(Consumer<List<ConsumerRecord<String, byte[]>>> action) {
    ends.keySet().stream()
        .sorted(Comparator.comparingInt(TopicPartition::partition))
        .forEach(
            partition ->
                read(
                    partition,
                    batch -> {
                      action.accept(batch);
                      return true;
                    }));
  }

  private void read(
      TopicPartition partition, Predicate<List<ConsumerRecord<String, byte[]>>> goOn) {
    long end = end(partition);
    Long start = starts.get(partition.partition());
    if (end <= requireNonNullElse(start, 0L)) {
      return;
    }
    consumer.assign(List.of(partition));
    if (start == null) {
      consumer.seekToBeginning(List.of(partition));
    } else {
      consumer.seek(partition, start);
    }
    long reached = -1;
    Instant progressed = Instant.now();
    for (boolean wanted = true; wanted && consumer.position(partition) < end; ) {
      if (consumer.position(partition) != reached) {
        reached = consumer.position(partition);
        progressed = Instant.now();
      } else if (progressed.plus(PATIENCE).isBefore(Instant.now())) {
        throw new org.apache.kafka.common.errors.TimeoutException(
            "Kafka has sent nothing from " + partition + " for a minute");
      }
      wanted =
          goOn.test(
              consumer.poll(Duration.ofMillis(100)).records(partition).stream()
                  .filter(record -> record.offset() < end)
                  .toList());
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
