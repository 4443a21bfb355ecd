package dev.skillstream.streams;

import static java.util.Objects.requireNonNull;

import dev.skillstream.wire.Limits;
import java.time.Duration;
import java.time.Instant;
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
import org.apache.kafka.clients.admin.AlterConfigOp;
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
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;

/** Creates topics, and verifies that existing ones cannot lose data. */
public final class TopicAdmin {
  private static final long WEEK = Duration.ofDays(7).toMillis();
  private static final String POLICY = TopicConfig.CLEANUP_POLICY_CONFIG;
  private static final String RETENTION = TopicConfig.RETENTION_MS_CONFIG;

  public static final String TOMBSTONE_LIFE = TopicConfig.DELETE_RETENTION_MS_CONFIG;
  public static final String UNPACKED_SIZE = TopicConfig.MAX_DECOMPRESSED_MESSAGE_BYTES_CONFIG;
  public static final String MONTH = Long.toString(Duration.ofDays(30).toMillis());
  private static final String RECORD_SIZE = TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
  private static final int LEAST_RECORD_SIZE = 1_000_000;
  private static final Duration LEADER_PATIENCE = Duration.ofSeconds(30);

  /** The settings of a topic from which erased values are gone within about a day. */
  public static final Map<String, String> COMPACTED =
      Map.of(POLICY, "compact", TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, Long.toString(WEEK / 7));

  /** The settings of a topic that drops nothing. */
  public static final Map<String, String> FOR_EVER =
      Map.of(POLICY, "delete", RETENTION, "-1", TopicConfig.RETENTION_BYTES_CONFIG, "-1");

  /** The settings of a state store's changelog. */
  public static final Map<String, String> CHANGELOG =
      Map.of(
          POLICY,
          "compact",
          TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG,
          Long.toString(WEEK / 7),
          TopicConfig.SEGMENT_BYTES_CONFIG,
          Integer.toString(128 * Limits.MIB),
          TOMBSTONE_LIFE,
          MONTH);

  /** The settings of a topic that keeps its records for seven days. */
  public static final Map<String, String> FOR_A_WEEK =
      Map.of(
          POLICY,
          "delete",
          RETENTION,
          Long.toString(WEEK),
          TopicConfig.SEGMENT_MS_CONFIG,
          Long.toString(WEEK / 7));

  private TopicAdmin() {}

  /** How long a compacted topic keeps its tombstones. */
  public static Duration tombstoneLife(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    return tombstoneLife(configOf(admin, topic).get(TOMBSTONE_LIFE));
  }

  /**
   * A broker that does not say is taken to have Kafka's default, and Redpanda says -1 for "for
   * ever".
   */
  public static Duration tombstoneLife(@Nullable ConfigEntry setting) {
    long millis =
        setting == null || setting.value() == null ? WEEK / 7 : Long.parseLong(setting.value());
    return Duration.ofMillis(millis < 0 ? Long.MAX_VALUE : millis);
  }

  public static Config configOf(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return requireNonNull(admin.describeConfigs(List.of(resource)).all().get().get(resource));
  }

  /** Gives a topic a setting that no one has chosen for it. False if this process may not. */
  public static boolean supply(Admin admin, String topic, String setting, String value)
      throws ExecutionException, InterruptedException {
    ConfigEntry actual = configOf(admin, topic).get(setting);
    if (actual == null || actual.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG) {
      return true;
    }
    AlterConfigOp set =
        new AlterConfigOp(new ConfigEntry(setting, value), AlterConfigOp.OpType.SET);
    try {
      admin
          .incrementalAlterConfigs(
              Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(set)))
          .all()
          .get();
      return true;
    } catch (ExecutionException notAllowed) {
      return false;
    }
  }

  public static String idOf(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    return requireNonNull(admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic))
        .topicId()
        .toString();
  }

  /** Each partition's next offset, whether or not what lies before it is committed. */
  public static List<Long> ends(Admin admin, String topic, int partitions)
      throws ExecutionException, InterruptedException {
    List<TopicPartition> all =
        IntStream.range(0, partitions).mapToObj(index -> new TopicPartition(topic, index)).toList();
    Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo> ends =
        admin
            .listOffsets(
                all.stream()
                    .collect(
                        Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest())))
            .all()
            .get();
    return all.stream().map(partition -> requireNonNull(ends.get(partition)).offset()).toList();
  }

  public static boolean holdsRecords(Admin admin, String topic, int partitions)
      throws ExecutionException, InterruptedException {
    return ends(admin, topic, partitions).stream().anyMatch(end -> end > 0);
  }

  /** Three, or as many as there are brokers, counting those that are down just now. */
  public static short replicasWanted(Admin admin) throws ExecutionException, InterruptedException {
    Collection<org.apache.kafka.common.Node> brokers;
    try {
      brokers =
          admin
              .describeCluster(new DescribeClusterOptions().includeFencedBrokers(true))
              .nodes()
              .get();
    } catch (ExecutionException beforeKafka4) {
      brokers = admin.describeCluster().nodes().get();
    }
    return (short) Math.min(3, brokers.size());
  }

  /** Creates those of the topics that are missing. Returns why the others cannot be used, if so. */
  public static List<String> ensure(
      Admin admin, Map<String, Map<String, String>> wanted, int partitions)
      throws ExecutionException, InterruptedException {
    Set<String> existing = new TreeSet<>(wanted.keySet());
    existing.retainAll(admin.listTopics().names().get());
    List<String> faults = verify(admin, existing, wanted, partitions);
    if (faults.isEmpty() && existing.size() < wanted.size()) {
      Map<String, Map<String, String>> missing = new HashMap<>(wanted);
      missing.keySet().removeAll(existing);
      create(admin, missing, partitions);
    }
    return faults;
  }

  /**
   * Managed services refuse some settings, and older brokers do not know the newest. So each try
   * leaves out more, down to those without which records would be lost. A review at the start says
   * what is missing.
   */
  public static void create(Admin admin, Map<String, Map<String, String>> topics, int partitions)
      throws ExecutionException, InterruptedException {
    short replicas = replicasWanted(admin);
    Set<String> left = new TreeSet<>(topics.keySet());
    Iterator<Predicate<String>> tries =
        List.<Predicate<String>>of(
                setting -> true,
                setting -> !setting.equals(UNPACKED_SIZE),
                Set.of(POLICY, RETENTION, TopicConfig.RETENTION_BYTES_CONFIG)::contains)
            .iterator();
    while (!left.isEmpty()) {
      Predicate<String> kept = tries.next();
      List<NewTopic> requests = new ArrayList<>();
      for (String name : left) {
        Map<String, String> config = new HashMap<>(requireNonNull(topics.get(name)));
        config.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, replicas == 3 ? "2" : "1");
        config.keySet().removeIf(kept.negate());
        requests.add(new NewTopic(name, partitions, replicas).configs(config));
      }
      for (Map.Entry<String, KafkaFuture<Void>> created :
          admin.createTopics(requests).values().entrySet()) {
        try {
          created.getValue().get();
          left.remove(created.getKey());
        } catch (ExecutionException e) {
          if (e.getCause() instanceof TopicExistsException) {
            // Another process of the same store is starting too.
            left.remove(created.getKey());
          } else if (!tries.hasNext()
              || !(e.getCause() instanceof InvalidConfigurationException
                  || e.getCause() instanceof PolicyViolationException)) {
            throw e;
          }
        }
      }
    }
    for (String name : topics.keySet()) {
      awaitLeaders(admin, name, partitions);
    }
  }

  /**
   * The controller confirms a topic before the brokers have heard of it. Until they have, they call
   * it unknown, and may refuse a producer's first batch yet take its second (KAFKA-15591). Whatever
   * still fails after the wait is left for the topic's first user to report.
   */
  private static void awaitLeaders(Admin admin, String topic, int partitions)
      throws InterruptedException {
    for (Instant end = Instant.now().plus(LEADER_PATIENCE);
        Instant.now().isBefore(end);
        Thread.sleep(20)) {
      try {
        configOf(admin, topic);
        ends(admin, topic, partitions);
        return;
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof RetriableException)) {
          return;
        }
      }
    }
  }

  public static List<String> verify(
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
            (topic, config) -> {
              Map<String, String> needed = new HashMap<>(requireNonNull(wanted.get(topic.name())));
              needed.put(RECORD_SIZE, Integer.toString(LEAST_RECORD_SIZE));
              needed.forEach(
                  (setting, value) -> {
                    ConfigEntry actual = config.get(setting);
                    if (actual != null
                        && actual.value() != null
                        && !suffices(setting, value, actual.value())) {
                      faults.add(
                          "topic "
                              + topic.name()
                              + " has "
                              + setting
                              + "="
                              + actual.value()
                              + " and would lose records; it needs "
                              + value);
                    }
                  });
            });
    Collections.sort(faults);
    return faults;
  }

  private static boolean suffices(String setting, String wanted, String actual) {
    if (setting.equals(RECORD_SIZE)
        || setting.equals(RETENTION)
        || setting.equals(TopicConfig.RETENTION_BYTES_CONFIG)) {
      return actual.equals("-1")
          || (!wanted.equals("-1") && Long.parseLong(actual) >= Long.parseLong(wanted));
    }
    return !setting.equals(POLICY) || actual.equals(wanted);
  }
}
