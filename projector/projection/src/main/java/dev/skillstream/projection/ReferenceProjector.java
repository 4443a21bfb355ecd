package dev.skillstream.projection;

import dev.skillstream.graph.GraphChange;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Cluster;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the graph-changes topic into the history of references. It waits while there is no such
 * topic, and starts again when the topic has been made again. Several may run: each writes only if
 * the stored positions are the ones that it read.
 */
public final class ReferenceProjector implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ReferenceProjector.class);
  private static final Duration CHECK = Duration.ofSeconds(3);

  /** Few enough that no write waits long for its turn. */
  private static final int ROWS_AT_ONCE = 500;

  private final Cluster cluster;
  private final SideTopic graphChanges;
  private final Database database;
  private final Thread thread = new Thread(this::run, "reference-projector");
  private final CountDownLatch closed = new CountDownLatch(1);

  private record Position(int partition, long nextOffset, String topicId) {}

  public ReferenceProjector(Cluster cluster, Database database) {
    this.cluster = cluster;
    graphChanges = new SideTopic(cluster, cluster.topics().graphChanges(), 200);
    this.database = database;
  }

  /** Has every projector of these tables write the history again. */
  public static void startAgain(Database database) {
    database.write(
        sql -> {
          lock(sql);
          return sql.update("DELETE FROM reference_position");
        });
  }

  public void start() {
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    graphChanges.followUntil(
        closed,
        (admin, consumer) -> {
          while (closed.getCount() > 0) {
            follow(admin, consumer);
          }
        },
        fault -> {
          if (!(fault.getCause() instanceof UnknownTopicOrPartitionException)) {
            LOG.warn(
                "The history of references is not being written, and is tried again: {}",
                fault.toString());
          }
        });
  }

  /** Returns once the topic or the stored positions are not what it started from. */
  private void follow(Admin admin, KafkaConsumer<String, byte[]> consumer)
      throws ExecutionException, InterruptedException {
    String topic = graphChanges.name();
    TopicDescription found = graphChanges.describe(admin);
    String topicId = found.topicId().toString();
    List<Position> positions = new ArrayList<>(database.read(ReferenceProjector::positions));
    if (positions.isEmpty() || !positions.get(0).topicId.equals(topicId)) {
      database.write(sql -> clearSome(sql, topicId, found.partitions().size()));
      return;
    }
    consumer.assign(
        positions.stream().map(position -> new TopicPartition(topic, position.partition)).toList());
    positions.forEach(
        position ->
            consumer.seek(new TopicPartition(topic, position.partition), position.nextOffset));
    for (Instant check = Instant.now().plus(CHECK); closed.getCount() > 0; ) {
      if (!write(consumer.poll(Duration.ofMillis(250)), positions)) {
        return;
      }
      if (check.isBefore(Instant.now())) {
        if (!graphChanges.describe(admin).topicId().toString().equals(topicId)
            || !database.read(ReferenceProjector::positions).equals(positions)) {
          return;
        }
        check = Instant.now().plus(CHECK);
      }
    }
  }

  /** False if another projector has written meanwhile. */
  private boolean write(ConsumerRecords<String, byte[]> records, List<Position> positions) {
    for (Iterator<ConsumerRecord<String, byte[]>> left = records.iterator(); left.hasNext(); ) {
      List<Position> expected = List.copyOf(positions);
      List<GraphChange> changes = new ArrayList<>();
      for (int rows = 0; rows < ROWS_AT_ONCE && left.hasNext(); ) {
        ConsumerRecord<String, byte[]> record = left.next();
        GraphChange change = cluster.wire().decode(record.value(), GraphChange.class);
        changes.add(change);
        rows += change.getAdded().size() + change.getChanged().size() + change.getRemoved().size();
        positions.set(
            record.partition(),
            new Position(record.partition(), record.offset() + 1, expected.get(0).topicId));
      }
      boolean written =
          database.write(
              sql -> {
                lock(sql);
                if (!positions(sql).equals(expected)) {
                  return false;
                }
                ReferenceWriter.write(sql, changes);
                positions.stream()
                    .filter(position -> !expected.contains(position))
                    .forEach(
                        position ->
                            sql.update(
                                "UPDATE reference_position SET next_offset = ? WHERE partition_id ="
                                    + " ?",
                                position.nextOffset,
                                position.partition));
                return true;
              });
      if (!written) {
        return false;
      }
    }
    return true;
  }

  /** Deletes some rows of an earlier topic. Once none is left, the positions start at 0. */
  private static boolean clearSome(Sql sql, String topicId, int partitions) {
    lock(sql);
    if (positions(sql).stream().anyMatch(position -> position.topicId.equals(topicId))) {
      return true;
    }
    sql.update("DELETE FROM reference_position");
    sql.update("DELETE FROM reference_head");
    int deleted =
        sql.update(
            "DELETE FROM reference_change WHERE (vault_id, sequence, part) IN (SELECT vault_id,"
                + " sequence, part FROM reference_change LIMIT ?)",
            ROWS_AT_ONCE);
    for (int partition = 0; deleted == 0 && partition < partitions; partition++) {
      sql.update(
          "INSERT INTO reference_position (partition_id, next_offset, topic_id) VALUES (?, 0, ?)",
          partition,
          topicId);
    }
    return true;
  }

  private static void lock(Sql sql) {
    if (sql.dialect() == Dialect.POSTGRESQL) {
      sql.update("LOCK TABLE reference_position IN EXCLUSIVE MODE");
    }
  }

  private static List<Position> positions(Sql sql) {
    return sql.list(
        Position.class,
        "SELECT partition_id, next_offset, topic_id FROM reference_position ORDER BY partition_id");
  }

  @Override
  public void close() throws InterruptedException {
    closed.countDown();
    thread.join(2_000);
  }
}
