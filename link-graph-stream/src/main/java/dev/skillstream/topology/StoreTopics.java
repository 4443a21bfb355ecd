package dev.skillstream.topology;

import static java.util.Objects.requireNonNull;

import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates a store's topics, or verifies that the existing ones cannot lose data. */
public final class StoreTopics {
  private static final long WEEK = Duration.ofDays(7).toMillis();
  private static final String POLICY = TopicConfig.CLEANUP_POLICY_CONFIG;
  private static final String RETENTION = TopicConfig.RETENTION_MS_CONFIG;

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
      List<String> faults = verify(admin, existing, wanted, partitions);
      if (faults.isEmpty()) {
        wanted.keySet().removeAll(existing);
        create(admin, wanted, partitions);
      }
      return faults;
    }
  }

  private static Map<String, Map<String, String>> wanted(Topics topics) {
    Map<String, String> week =
        Map.of(
            POLICY,
            "delete",
            RETENTION,
            Long.toString(WEEK),
            TopicConfig.SEGMENT_MS_CONFIG,
            Long.toString(WEEK / 7));
    Map<String, String> compacted =
        Map.of(
            POLICY, "compact", TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, Long.toString(WEEK / 7));
    Map<String, String> changelog = new HashMap<>(compacted);
    changelog.put(TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(128 * Limits.MIB));
    return new HashMap<>(
        Map.of(
            topics.commands(),
            week,
            topics.outcomes(),
            week,
            topics.deadLetters(),
            week,
            topics.events(),
            compacted,
            changelog(topics),
            changelog,
            topics.linkDeltas(),
            Map.of(POLICY, "delete", RETENTION, "-1", TopicConfig.RETENTION_BYTES_CONFIG, "-1")));
  }

  private static void create(Admin admin, Map<String, Map<String, String>> topics, int partitions)
      throws ExecutionException, InterruptedException {
    short replicas = (short) Math.min(3, admin.describeCluster().nodes().get().size());
    List<NewTopic> requests = new ArrayList<>();
    topics.forEach(
        (name, config) -> {
          Map<String, String> all = new HashMap<>(config);
          all.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, replicas == 3 ? "2" : "1");
          requests.add(new NewTopic(name, partitions, replicas).configs(all));
        });
    for (KafkaFuture<Void> created : admin.createTopics(requests).values().values()) {
      try {
        created.get();
      } catch (ExecutionException e) {
        // Another process of the same store may be starting too.
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  private static List<String> verify(
      Admin admin, Set<String> names, Map<String, Map<String, String>> wanted, int partitions)
      throws ExecutionException, InterruptedException {
    List<String> faults = new ArrayList<>();
    admin
        .describeTopics(names)
        .allTopicNames()
        .get()
        .forEach(
            (name, topic) -> {
              if (topic.partitions().size() != partitions) {
                faults.add(
                    "topic "
                        + name
                        + " has "
                        + topic.partitions().size()
                        + " partitions, not "
                        + partitions
                        + ", which would move vaults away from their state");
              }
            });
    List<ConfigResource> resources =
        names.stream().map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name)).toList();
    admin
        .describeConfigs(resources)
        .all()
        .get()
        .forEach(
            (topic, config) ->
                requireNonNull(wanted.get(topic.name()))
                    .forEach(
                        (setting, value) -> {
                          String actual = config.get(setting).value();
                          if (!suffices(setting, value, actual)) {
                            faults.add(
                                "topic "
                                    + topic.name()
                                    + " has "
                                    + setting
                                    + "="
                                    + actual
                                    + " and would lose records; it needs "
                                    + value);
                          }
                        }));
    Collections.sort(faults);
    return faults;
  }

  private static boolean suffices(String setting, String wanted, String actual) {
    if (setting.equals(RETENTION) || setting.equals(TopicConfig.RETENTION_BYTES_CONFIG)) {
      return actual.equals("-1")
          || (!wanted.equals("-1") && Long.parseLong(actual) >= Long.parseLong(wanted));
    }
    return !setting.equals(POLICY) || actual.equals(wanted);
  }
}
