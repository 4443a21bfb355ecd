package dev.skillstream.projection;

import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the events topic and keeps the tables current: one SQL transaction for each poll. */
public final class Projector implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Projector.class);
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration GATHER = Duration.ofMillis(250);
  private static final int BUSY_BATCH = 8;

  private final Cluster cluster;
  private final Database database;
  private final Progress progress;
  private final Vacuum vacuum;

  private final KafkaConsumer<String, byte[]> consumer;
  private final Thread thread = new Thread(this::run, "projector");

  /** Null while the consumer may not be where the tables stand. */
  private @Nullable Projection projection;

  private boolean joined;

  private volatile boolean closed;
  private volatile boolean caughtUp;
  private volatile long lag;

  /** With PostgreSQL, projectors share the partitions; a SQLite file has one projector. */
  public Projector(Cluster cluster, Database database, Progress progress) {
    this.cluster = cluster;
    this.database = database;
    this.progress = progress;
    vacuum = new Vacuum(database, () -> caughtUp);
    Map<String, Object> settings =
        new HashMap<>(
            Map.of(
                "max.poll.records",
                4_000,
                "max.partition.fetch.bytes",
                4 * Limits.MIB,
                "fetch.max.bytes",
                8 * Limits.MIB,
                "receive.buffer.bytes",
                -1));
    if (database.dialect() == Dialect.POSTGRESQL) {
      settings.putAll(
          Map.of(
              "group.id",
              cluster.topics().prefix() + "projector",
              "session.timeout.ms",
              6_000,
              "heartbeat.interval.ms",
              1_000));
    }
    consumer = cluster.consumer(settings);
  }

  public void start() {
    String topic = cluster.topics().events();
    if (database.dialect() == Dialect.SQLITE) {
      consumer.assign(Cluster.partitionsOf(topic, consumer));
      joined = true;
    } else {
      consumer.subscribe(
          List.of(topic),
          new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}

            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
              consumer.pause(partitions);
              projection = null;
              joined = true;
            }
          });
    }
    thread.start();
    vacuum.start();
  }

  /** Whether it has reached the end of its partitions, and has not failed since. */
  public boolean isCaughtUp() {
    return caughtUp;
  }

  /** Records on its partitions that are not in the tables yet, as of its last poll. */
  public long lag() {
    return lag;
  }

  private void run() {
    try (consumer) {
      while (!closed) {
        try {
          step();
        } catch (WakeupException closing) {
          LOG.debug("The projector is closing");
        } catch (Positions.Overtaken e) {
          LOG.info("{}; going on from there", e.getMessage());
          projection = null;
        } catch (RuntimeException e) {
          // Skipping would leave the tables wrong for good, so the same records are tried again.
          LOG.warn("Projecting failed, and is tried again in a second", e);
          projection = null;
          caughtUp = false;
          LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
        }
      }
    }
  }

  private void step() {
    Projection current = projection == null ? resume() : projection;
    ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
    if (projection == null) {
      return;
    }
    int commands = current.apply(records);
    measureLag();
    if (commands >= BUSY_BATCH) {
      gatherMore();
    }
    if (records.isEmpty() && database.dialect() == Dialect.POSTGRESQL) {
      // A failover to a lagging replica takes the tables back in time, with no error to show it.
      Map<Integer, Long> stored = database.read(Positions::read);
      if (consumer.assignment().stream()
          .map(TopicPartition::partition)
          .anyMatch(
              partition -> stored.getOrDefault(partition, 0L) != current.positionOf(partition))) {
        projection = null;
      }
    }
  }

  /** Moves the consumer to where the tables stand. */
  private Projection resume() {
    Projection resumed = new Projection(cluster.wire(), database, progress, vacuum);
    consumer
        .assignment()
        .forEach(partition -> consumer.seek(partition, resumed.positionOf(partition.partition())));
    consumer.resume(consumer.assignment());
    projection = resumed;
    return resumed;
  }

  /**
   * Commands in one transaction share pages, so while many arrive and nobody waits for the tables,
   * the next batch is left to grow. With PostgreSQL a waiter may be in another process, unseen.
   */
  private void gatherMore() {
    if (database.dialect() == Dialect.SQLITE && caughtUp && lag <= consumer.assignment().size()) {
      try {
        progress.awaitWaiter(GATHER);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void measureLag() {
    List<OptionalLong> lags = consumer.assignment().stream().map(consumer::currentLag).toList();
    lag = lags.stream().mapToLong(known -> known.orElse(0)).sum();
    // A transaction's marker may still lie ahead in each partition.
    if (!caughtUp
        && joined
        && lags.stream().allMatch(OptionalLong::isPresent)
        && lag <= lags.size()) {
      caughtUp = true;
    }
  }

  @Override
  public void close() {
    closed = true;
    vacuum.close();
    consumer.wakeup();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
