package dev.skillstream.topology;

import static java.util.Objects.requireNonNull;

import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.jspecify.annotations.Nullable;

/**
 * What is risky about a store's topics, but no reason to refuse them.
 *
 * @param tombstoneLife how long the changelog has been keeping its tombstones up to now
 */
public record TopicReview(List<String> warnings, int replicas, Duration tombstoneLife) {
  /** Also gives topics of an earlier version the settings that they lack, where it may. */
  public static TopicReview of(Cluster cluster) throws ExecutionException, InterruptedException {
    List<String> warnings = new ArrayList<>();
    Topics topics = cluster.topics();
    try (Admin admin = cluster.admin()) {
      ConfigEntry life =
          supply(
              admin, topics, StoreTopics.changelog(topics), StoreTopics.TOMBSTONE_LIFE, warnings);
      supply(admin, topics, topics.commands(), StoreTopics.UNPACKED_SIZE, warnings);
      int replicas =
          admin
              .describeTopics(StoreTopics.wanted(topics).keySet())
              .allTopicNames()
              .get()
              .values()
              .stream()
              .map(TopicDescription::partitions)
              .flatMap(List::stream)
              .mapToInt(partition -> partition.replicas().size())
              .min()
              .orElseThrow();
      short wanted = StoreTopics.replicasWanted(admin);
      if (replicas < wanted) {
        warnings.add(
            "the store's topics have a replication factor of "
                + replicas
                + " where the cluster could give "
                + wanted
                + "; raise it with kafka-reassign-partitions");
      }
      return new TopicReview(
          warnings, replicas, Duration.ofMillis(Long.parseLong(requireNonNull(life).value())));
    }
  }

  /**
   * Sets what no one has chosen for the topic. Returns the setting as it was, if the broker has it.
   */
  private static @Nullable ConfigEntry supply(
      Admin admin, Topics topics, String topic, String setting, List<String> warnings)
      throws ExecutionException, InterruptedException {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    Config config =
        requireNonNull(admin.describeConfigs(List.of(resource)).all().get().get(resource));
    ConfigEntry actual = config.get(setting);
    if (actual != null && actual.source() != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG) {
      String value = requireNonNull(StoreTopics.wanted(topics).get(topic)).get(setting);
      try {
        admin
            .incrementalAlterConfigs(
                Map.of(
                    resource,
                    List.of(
                        new AlterConfigOp(
                            new ConfigEntry(setting, value), AlterConfigOp.OpType.SET))))
            .all()
            .get();
      } catch (ExecutionException notAllowed) {
        warnings.add(
            "set " + setting + "=" + value + " on topic " + topic + "; this process may not");
      }
    }
    return actual;
  }
}
