package dev.skillstream.graphstream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.streams.TopicAdmin;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Topics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;

/**
 * The two graph topics as they exist now. The application id follows from the id of graph-changes,
 * so a topic that is made again gets a new application, which reads the log from its start.
 *
 * @param generation tells this graph-changes topic, of this log, from any other
 * @param graphId the id of the graph topic
 */
public record GraphTopics(Topics topics, String generation, String graphId) {
  /** A reader that is away for longer than the tombstones live would keep deleted edges. */
  private static final Map<String, String> PRESENT =
      Stream.concat(
              TopicAdmin.COMPACTED.entrySet().stream(),
              Stream.of(Map.entry(TopicAdmin.TOMBSTONE_LIFE, TopicAdmin.MONTH)))
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

  /**
   * Creates what is missing. Throws {@link IllegalStateException} if what exists cannot be used.
   */
  public static GraphTopics ensure(Cluster cluster, int partitions)
      throws ExecutionException, InterruptedException {
    Topics topics = cluster.topics();
    try (Admin admin = cluster.admin()) {
      Set<String> existing = admin.listTopics().names().get();
      if (!existing.contains(topics.graphChanges())
          && existing.contains(topics.graph())
          && TopicAdmin.holdsRecords(admin, topics.graph(), partitions)) {
        // The history is about to be derived again, and must not be written over the present.
        admin.deleteTopics(List.of(topics.graph())).all().get();
      }
      require(
          admin,
          Map.of(topics.graph(), PRESENT, topics.graphChanges(), TopicAdmin.FOR_EVER),
          partitions);
      if (!TopicAdmin.supply(admin, topics.graph(), TopicAdmin.TOMBSTONE_LIFE, TopicAdmin.MONTH)) {
        LoggerFactory.getLogger(GraphTopics.class)
            .warn(
                "Set {}={} on topic {}; this process may not",
                TopicAdmin.TOMBSTONE_LIFE,
                TopicAdmin.MONTH,
                topics.graph());
      }
      GraphTopics found = of(admin, topics);
      if (!existing.contains(found.changelog())
          && TopicAdmin.holdsRecords(admin, topics.graphChanges(), partitions)
          && !admin.listTopics().names().get().contains(found.changelog())) {
        throw new IllegalStateException(
            "topic "
                + topics.graphChanges()
                + " holds records, but they are of another log or the state behind them is gone;"
                + " delete that topic, and it is made again");
      }
      require(admin, Map.of(found.changelog(), TopicAdmin.CHANGELOG), partitions);
      List<String> outdated =
          existing.stream()
              .filter(
                  name ->
                      name.matches(
                              Pattern.quote(topics.prefix())
                                  + "graph-stream-\\p{XDigit}{8}-graph-changelog")
                          && !name.equals(found.changelog()))
              .toList();

      // Nothing waits for this: a process that may not delete topics leaves them to its operator.
      admin.deleteTopics(outdated);
      return found;
    }
  }

  /** Throws if either topic is missing. */
  static GraphTopics of(Admin admin, Topics topics)
      throws ExecutionException, InterruptedException {
    String ids =
        TopicAdmin.idOf(admin, topics.events()) + TopicAdmin.idOf(admin, topics.graphChanges());
    return new GraphTopics(
        topics,
        Contents.hash(ids.getBytes(UTF_8)).substring(0, 8),
        TopicAdmin.idOf(admin, topics.graph()));
  }

  /** The records of the events topic that are not in the graph; all of them if it has no topics. */
  static long lag(Admin admin, Topics topics, int partitions)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
    if (admin
        .listTopics()
        .names()
        .get()
        .containsAll(List.of(topics.graph(), topics.graphChanges()))) {
      committed =
          admin
              .listConsumerGroupOffsets(of(admin, topics).applicationId())
              .partitionsToOffsetAndMetadata()
              .get();
    }
    List<Long> ends = TopicAdmin.ends(admin, topics.events(), partitions);
    long lag = 0;
    for (int partition = 0; partition < partitions; partition++) {
      OffsetAndMetadata done = committed.get(new TopicPartition(topics.events(), partition));
      long left = ends.get(partition) - (done == null ? 0 : done.offset());
      // The marker that ends the last transaction may lie past the committed offset.
      lag += left > 1 ? left : 0;
    }
    return lag;
  }

  String applicationId() {
    return topics.prefix() + "graph-stream-" + generation;
  }

  String changelog() {
    return applicationId() + "-" + GraphTopology.STORE + "-changelog";
  }

  private static void require(Admin admin, Map<String, Map<String, String>> wanted, int partitions)
      throws ExecutionException, InterruptedException {
    List<String> faults = TopicAdmin.ensure(admin, wanted, partitions);
    if (!faults.isEmpty()) {
      throw new IllegalStateException(faults.get(0));
    }
  }
}
