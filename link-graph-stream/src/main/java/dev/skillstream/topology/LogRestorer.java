package dev.skillstream.topology;

import dev.skillstream.event.Event;
import dev.skillstream.state.EventApplier;
import dev.skillstream.state.StateCodec;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.TopicScan;
import dev.skillstream.wire.Topics;
import java.time.Duration;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.GroupState;

/**
 * Writes the events of a backup into an empty store: to the events and link-deltas topics, and as
 * state to the changelog, from which the topology then starts. One transaction holds it all, so an
 * interrupted restore leaves the store empty.
 */
public final class LogRestorer {
  private LogRestorer() {}

  /**
   * Restores, and returns the number of events.
   *
   * @throws IllegalStateException if the store is not empty, or its topology is running
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any send did.
  public static long restore(Cluster cluster, int partitions, Iterator<Event> events)
      throws ExecutionException, InterruptedException {
    Topics topics = cluster.topics();
    StateCodec codec = new StateCodec();
    long count = 0;
    try (KafkaProducer<String, byte[]> producer =
        cluster.producer(
            Map.of(
                "transactional.id",
                StoreTopics.applicationId(topics) + "-restore",
                "transaction.timeout.ms",
                (int) Duration.ofMinutes(15).toMillis(),
                "batch.size",
                256 * Limits.KIB,
                "linger.ms",
                50))) {
      producer.initTransactions();
      requireUnused(cluster);
      producer.beginTransaction();
      try {
        for (; events.hasNext(); count++) {
          Event event = events.next();
          int partition = Topics.partitionOf(event.getVaultId(), partitions);
          EventRecords.Sink sink =
              (topic, key, value) ->
                  producer.send(new ProducerRecord<>(topic, partition, key, value));
          EventRecords.write(event, topics, cluster.wire(), sink);
          new EventApplier(
                  codec, (key, value) -> sink.send(StoreTopics.changelog(topics), key, value))
              .apply(event);
        }
      } catch (RuntimeException e) {
        producer.abortTransaction();
        throw e;
      }
      producer.commitTransaction();
    }
    return count;
  }

  private static void requireUnused(Cluster cluster)
      throws ExecutionException, InterruptedException {
    try (TopicScan scan = new TopicScan(cluster, cluster.topics().events())) {
      scan.forEach(
          record -> {
            throw new IllegalStateException(
                "the store already holds events, and a backup goes only into an empty one");
          });
    }
    try (Admin admin = cluster.admin()) {
      String group = StoreTopics.applicationId(cluster.topics());
      if (admin.listGroups().all().get().stream()
          .anyMatch(
              listed ->
                  listed.groupId().equals(group)
                      && listed.groupState().orElse(GroupState.EMPTY) != GroupState.EMPTY)) {
        throw new IllegalStateException(
            "stream processes are running on this store; stop them first");
      }
    }
  }
}
