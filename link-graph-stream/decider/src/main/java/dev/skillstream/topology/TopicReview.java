package dev.skillstream.topology;

import static java.util.Objects.requireNonNull;

import dev.skillstream.streams.TopicAdmin;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.FinalizedVersionRange;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.TopicConfig;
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
          supply(admin, topics, StoreTopics.changelog(topics), TopicAdmin.TOMBSTONE_LIFE, warnings);
      supply(admin, topics, topics.commands(), TopicAdmin.UNPACKED_SIZE, warnings);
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
      short wanted = TopicAdmin.replicasWanted(admin);
      if (replicas < wanted) {
        warnings.add(
            "the store's topics have a replication factor of "
                + replicas
                + " where the cluster could give "
                + wanted
                + "; raise it with kafka-reassign-partitions");
      }
      addLosses(admin, topics, replicas, warnings);
      if (transactionVersion(admin) < 2) {
        warnings.add(
            "the cluster does not have transaction.version=2, so a write that is delayed past the"
                + " end of its transaction could join the next one; with Kafka 4, set it with"
                + " kafka-features");
      }
      return new TopicReview(warnings, replicas, TopicAdmin.tombstoneLife(life));
    }
  }

  /** What follows where the cluster did not take a setting, or someone has changed it. */
  private static void addLosses(Admin admin, Topics topics, int replicas, List<String> warnings)
      throws ExecutionException, InterruptedException {
    Config events = TopicAdmin.configOf(admin, topics.events());
    long day = Duration.ofDays(1).toMillis();
    if (number(events, TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, Long.MAX_VALUE) > day) {
      warnings.add(
          "topic "
              + topics.events()
              + " does not have max.compaction.lag.ms="
              + day
              + ", so purged content may stay in Kafka for any length of time");
    }
    if (number(
            TopicAdmin.configOf(admin, topics.commands()),
            TopicConfig.SEGMENT_MS_CONFIG,
            Long.MAX_VALUE)
        > day) {
      warnings.add(
          "topic "
              + topics.commands()
              + " does not have segment.ms="
              + day
              + ", so purged content may stay in it for more than 8 days");
    }
    if (replicas >= 3 && number(events, TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, 2) < 2) {
      warnings.add(
          "topic "
              + topics.events()
              + " does not have min.insync.replicas=2, so the loss of one broker can lose"
              + " acknowledged writes");
    }
  }

  private static long number(Config config, String setting, long ifUnknown) {
    ConfigEntry entry = config.get(setting);
    return entry == null || entry.value() == null ? ifUnknown : Long.parseLong(entry.value());
  }

  /** 0 for a cluster that has no such feature, or does not say. */
  private static int transactionVersion(Admin admin) throws InterruptedException {
    try {
      FinalizedVersionRange version =
          admin
              .describeFeatures()
              .featureMetadata()
              .get()
              .finalizedFeatures()
              .get("transaction.version");
      return version == null ? 0 : version.maxVersionLevel();
    } catch (ExecutionException unsupported) {
      return 0;
    }
  }

  /**
   * Sets what no one has chosen for the topic. Returns the setting as it was, if the broker has it.
   */
  private static @Nullable ConfigEntry supply(
      Admin admin, Topics topics, String topic, String setting, List<String> warnings)
      throws ExecutionException, InterruptedException {
    ConfigEntry actual = TopicAdmin.configOf(admin, topic).get(setting);
    String value =
        requireNonNull(requireNonNull(StoreTopics.wanted(topics).get(topic)).get(setting));
    if (!TopicAdmin.supply(admin, topic, setting, value)) {
      warnings.add(
          "set " + setting + "=" + value + " on topic " + topic + "; this process may not");
    }
    return actual;
  }
}
