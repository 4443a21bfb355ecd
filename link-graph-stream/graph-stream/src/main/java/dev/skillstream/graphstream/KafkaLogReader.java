package dev.skillstream.graphstream;

import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A {@link LogReader} that connects when it is first needed. */
final class KafkaLogReader implements LogReader {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Cluster cluster;
  private final TopicPartition partition;
  private @Nullable KafkaConsumer<String, byte[]> consumer;

  KafkaLogReader(Cluster cluster, int partition) {
    this.cluster = cluster;
    this.partition = new TopicPartition(cluster.topics().events(), partition);
  }

  @Override
  public List<ConsumerRecord<String, byte[]>> from(long offset) {
    if (consumer == null) {
      // A consumer fetches ahead, and a seek has to wait for that fetch, so it must be a short one.
      consumer =
          cluster.consumer(
              Map.of("fetch.max.wait.ms", 1, "max.partition.fetch.bytes", 256 * Limits.KIB));
      consumer.assign(List.of(partition));
    }
    consumer.seek(partition, offset);
    for (Instant deadline = Instant.now().plus(PATIENCE); Instant.now().isBefore(deadline); ) {
      List<ConsumerRecord<String, byte[]>> records =
          consumer.poll(Duration.ofMillis(100)).records(partition);
      if (!records.isEmpty()
          || consumer.position(partition)
              >= consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L)) {
        return records;
      }
    }
    throw new KafkaException("Kafka has sent nothing from " + partition + " at offset " + offset);
  }

  @Override
  public void close() {
    if (consumer != null) {
      consumer.close();
    }
  }
}
