package dev.skillstream.counting;

import dev.skillstream.projection.SideTopic;
import dev.skillstream.projection.TableWait;
import dev.skillstream.projection.Vacuum;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Sql;
import dev.skillstream.usage.SkillUsed;
import dev.skillstream.wire.Cluster;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the usage topic into the totals. It waits while there is no such topic, or it may not be
 * read. Several may run, since {@link UsageCounter} counts a use once whoever reads it.
 */
public final class UsageProjector implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(UsageProjector.class);
  private static final Duration CHECK = Duration.ofSeconds(3);
  private static final Duration FORGET_EVERY = Duration.ofHours(6);

  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

  /** Few enough that no command waits long for its turn at the tables. */
  private static final int USES_AT_ONCE = 3_000;

  private final Cluster cluster;
  private final SideTopic usage;
  private final Database database;
  private final LongConsumer dropped;
  private final Thread thread = new Thread(this::run, "usage-projector");
  private final CountDownLatch closed = new CountDownLatch(1);
  private Instant nextForgetting = Instant.now().plus(Duration.ofMinutes(5));

  private Instant nextPause = Instant.EPOCH;

  private record Position(int partition, long nextOffset) {}

  /** {@code dropped} hears how many records of each batch could not be counted. */
  public UsageProjector(Cluster cluster, Database database, LongConsumer dropped) {
    this.cluster = cluster;
    usage = new SideTopic(cluster, cluster.topics().usage(), USES_AT_ONCE);
    this.database = database;
    this.dropped = dropped;
  }

  public void start() {
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    usage.followUntil(
        closed,
        this::follow,
        fault ->
            LOG.warn(
                "Uses of skills are not being counted, and that is tried again: {}",
                fault.toString()));
  }

  /**
   * Returns when the topic has been made again or has grown, or the tables are no longer those that
   * it wrote.
   */
  private void follow(Admin admin, KafkaConsumer<String, byte[]> consumer)
      throws ExecutionException, InterruptedException {
    List<TopicPartition> partitions = new ArrayList<>();
    TopicDescription topic = usage.describe(admin);
    String topicId = topic.topicId().toString();
    topic
        .partitions()
        .forEach(one -> partitions.add(new TopicPartition(topic.name(), one.partition())));
    Map<Integer, Long> positions = positions(topicId);
    consumer.assign(partitions);
    positions.forEach((partition, offset) -> consumer.seek(partitions.get(partition), offset));
    for (Instant check = Instant.now(); closed.getCount() > 0; ) {
      ConsumerRecords<String, byte[]> records = consumer.poll(Duration.ofMillis(500));
      if (!records.isEmpty() && !write(records, topicId, positions)) {
        return;
      }
      if (check.isBefore(Instant.now())) {
        TopicDescription present = usage.describe(admin);
        if (!present.topicId().equals(topic.topicId())
            || present.partitions().size() != partitions.size()
            || isBehind(positions(topicId), positions)) {
          return;
        }
        forgetIfDue();
        check = Instant.now().plus(CHECK);
      }
    }
  }

  /** Moves {@code positions} on. False if it was stopped, or the tables have gone back in time. */
  private boolean write(
      ConsumerRecords<String, byte[]> records, String topicId, Map<Integer, Long> positions)
      throws InterruptedException {
    List<SkillUsed> uses = new ArrayList<>();
    Map<Integer, Long> next = new TreeMap<>();
    for (ConsumerRecord<String, byte[]> record : records) {
      decode(record.value()).ifPresent(uses::add);
      next.put(record.partition(), record.offset() + 1);
    }
    // A use can overtake the command that made its skill, or its user a member.
    if (!database.read(sql -> new UsageCounter(sql, Instant.now()).areKnown(uses))
        && !TableWait.untilCurrent(cluster, database, closed)) {
      return false;
    }
    giveWayToPurge();
    OptionalInt refused =
        database.write(
            sql -> {
              new UsageTables(sql).locked();
              if (isBehind(positions(sql, topicId), positions)) {
                return OptionalInt.empty();
              }
              next.forEach(
                  (partition, offset) ->
                      sql.update(
                          """
                          INSERT INTO usage_position (topic_id, partition_id, next_offset) VALUES (?, ?, ?)
                          ON CONFLICT (topic_id, partition_id) DO UPDATE SET next_offset = excluded.next_offset
                          WHERE excluded.next_offset > usage_position.next_offset
                          """,
                          topicId,
                          partition,
                          offset));
              return OptionalInt.of(new UsageCounter(sql, Instant.now()).count(uses));
            });
    positions.putAll(next);
    refused.ifPresent(count -> dropped.accept(records.count() - uses.size() + (long) count));
    return refused.isPresent();
  }

  /** Anyone who may write to the topic may have written anything. */
  private Optional<SkillUsed> decode(byte @Nullable [] value) {
    try {
      return cluster.wire().decodeUntrusted(value) instanceof SkillUsed use
          ? Optional.of(use)
          : Optional.empty();
    } catch (SerializationException e) {
      return Optional.empty();
    }
  }

  /**
   * The rewrite after a purge gives way to every writer, so steady use would hold it up for a day.
   * Uses wait on the topic meanwhile, but not for ever, since a rewrite may be impossible.
   */
  private void giveWayToPurge() throws InterruptedException {
    if (nextPause.isBefore(Instant.now())) {
      Instant end = Instant.now().plus(LONGEST_PAUSE);
      while (Vacuum.isDue(database) && !closed.await(250, TimeUnit.MILLISECONDS)) {
        if (end.isBefore(Instant.now())) {
          nextPause = end.plus(Duration.ofMinutes(1));
          return;
        }
      }
    }
  }

  private void forgetIfDue() {
    if (nextForgetting.isBefore(Instant.now()) && !Vacuum.isDue(database)) {
      UsageTables.forget(database, Instant.now());
      nextForgetting = Instant.now().plus(FORGET_EVERY);
    }
  }

  private static boolean isBehind(Map<Integer, Long> stored, Map<Integer, Long> written) {
    return written.entrySet().stream()
        .anyMatch(one -> stored.getOrDefault(one.getKey(), 0L) < one.getValue());
  }

  private Map<Integer, Long> positions(String topicId) {
    return database.read(sql -> positions(sql, topicId));
  }

  private static Map<Integer, Long> positions(Sql sql, String topicId) {
    Map<Integer, Long> positions = new HashMap<>();
    sql.list(
            Position.class,
            "SELECT partition_id, next_offset FROM usage_position WHERE topic_id = ?",
            topicId)
        .forEach(row -> positions.put(row.partition, row.nextOffset));
    return positions;
  }

  @Override
  public void close() throws InterruptedException {
    closed.countDown();
    thread.join(2_000);
  }
}
