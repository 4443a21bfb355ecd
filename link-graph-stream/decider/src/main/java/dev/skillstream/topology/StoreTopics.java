package dev.skillstream.topology;

import static java.util.Objects.requireNonNull;

import dev.skillstream.streams.TopicAdmin;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;

/** The topics that the decider reads and writes, and the settings of each. */
public final class StoreTopics {
  private StoreTopics() {}

  public static String applicationId(Topics topics) {
    return topics.prefix() + "link-graph-stream";
  }

  public static String changelog(Topics topics) {
    return applicationId(topics) + "-" + LinkGraphTopology.STORE + "-changelog";
  }

  /** Creates what is missing. Returns the reasons, if any, why the store must not start. */
  public static List<String> ensure(Cluster cluster, int partitions)
      throws ExecutionException, InterruptedException {
    Map<String, Map<String, String>> wanted = wanted(cluster.topics());
    try (Admin admin = cluster.admin()) {
      Set<String> existing = new TreeSet<>(wanted.keySet());
      existing.retainAll(admin.listTopics().names().get());
      List<String> faults = TopicAdmin.verify(admin, existing, wanted, partitions);
      if (faults.isEmpty()) {
        checkPair(
            admin,
            existing,
            partitions,
            cluster.topics().events(),
            changelog(cluster.topics()),
            faults);
        checkPair(
            admin,
            existing,
            partitions,
            changelog(cluster.topics()),
            cluster.topics().events(),
            faults);
      }
      if (faults.isEmpty()) {
        wanted.keySet().removeAll(existing);
        TopicAdmin.create(admin, wanted, partitions);
      }
      return faults;
    }
  }

  /** The log and the state are of no use without each other, so neither is made anew alone. */
  private static void checkPair(
      Admin admin,
      Set<String> existing,
      int partitions,
      String one,
      String other,
      List<String> faults)
      throws ExecutionException, InterruptedException {
    if (existing.contains(one)
        && !existing.contains(other)
        && TopicAdmin.ends(admin, one, partitions).stream().anyMatch(end -> end > 0)
        && !admin.listTopics().names().get().contains(other)) {
      faults.add(
          "topic "
              + one
              + " holds a store, but "
              + other
              + " is gone; restore a backup into a new store");
    }
  }

  static Map<String, Map<String, String>> wanted(Topics topics) {
    Map<String, String> commands = new HashMap<>(TopicAdmin.FOR_A_WEEK);
    commands.put(TopicAdmin.UNPACKED_SIZE, Integer.toString(Limits.MIB));
    return new HashMap<>(
        Map.of(
            topics.commands(),
            commands,
            topics.outcomes(),
            TopicAdmin.FOR_A_WEEK,
            topics.deadLetters(),
            TopicAdmin.FOR_A_WEEK,
            topics.events(),
            TopicAdmin.COMPACTED,
            changelog(topics),
            TopicAdmin.CHANGELOG,
            topics.linkDeltas(),
            TopicAdmin.FOR_EVER));
  }
}
