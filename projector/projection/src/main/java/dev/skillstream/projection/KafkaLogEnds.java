package dev.skillstream.projection;

import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** {@link LogEnds} on a consumer of its own. It throws if Kafka does not answer in time. */
final class KafkaLogEnds implements LogEnds {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final KafkaConsumer<String, byte[]> consumer;
  private final List<TopicPartition> partitions;

  /** For each partition the last range that held no event, which spares an idle store any fetch. */
  private final Map<Integer, Gap> gaps = new HashMap<>();

  private record Gap(long from, long to) {}

  KafkaLogEnds(Cluster cluster) {
    consumer =
        cluster.consumer(Map.of("fetch.max.wait.ms", 1, "max.partition.fetch.bytes", Limits.KIB));
    partitions = Cluster.partitionsOf(cluster.topics().events(), consumer);
  }

  @Override
  public Map<Integer, Long> ends() {
    return consumer.endOffsets(partitions, PATIENCE).entrySet().stream()
        .collect(Collectors.toMap(end -> end.getKey().partition(), Map.Entry::getValue));
  }

  @Override
  public boolean hasEvent(int number, long from, long to) {
    Gap gap = gaps.get(number);
    if (gap != null && gap.from <= from && to <= gap.to) {
      return false;
    }
    TopicPartition partition = partitions.get(number);
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    Instant deadline = Instant.now().plus(PATIENCE);
    while (consumer.position(partition, PATIENCE) < to) {
      if (consumer.poll(Duration.ofMillis(20)).records(partition).stream()
          .anyMatch(record -> record.value() != null && record.offset() < to)) {
        return true;
      } else if (deadline.isBefore(Instant.now())) {
        throw new KafkaException("Kafka has sent nothing from " + partition + " at offset " + from);
      }
    }
    gaps.put(number, new Gap(from, to));
    return false;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
