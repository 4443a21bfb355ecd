package dev.skillstream.topology;

import dev.skillstream.decider.LooseEnds;
import dev.skillstream.event.Event;
import dev.skillstream.event.VaultRegistered;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.TopicScan;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.GroupState;

/**
 * Writes a backup into an empty store, in as many transactions as it takes. Until the last one, a
 * mark in the state keeps every stream from starting, and the directory is held back, so no token
 * opens what is there. Run again, an interrupted restore goes on where it stopped.
 */
public final class LogRestorer {
  static final String UNFINISHED = "restoring";
  private static final Duration TRANSACTION = Duration.ofSeconds(2);
  private static final Duration SESSION = Duration.ofSeconds(15);

  private final Cluster cluster;
  private final int partitions;

  /** For each vault, the last event that an interrupted restore wrote. */
  private final Map<String, Mark> present = new HashMap<>();

  private Instant begun = Instant.EPOCH;
  private long count;

  /** Can be read more than once. */
  public interface Backup {
    void read(Consumer<List<Event>> commands) throws IOException;
  }

  private record Mark(long sequence, String commandId, Instant time) {
    static Mark of(Event event) {
      return new Mark(event.getSequence(), event.getCommandId(), event.getTime());
    }
  }

  private LogRestorer(Cluster cluster, int partitions) {
    this.cluster = cluster;
    this.partitions = partitions;
  }

  /**
   * Restores, and returns the number of events.
   *
   * @throws IllegalStateException if the store is in use, or the file is no backup of a whole store
   */
  public static long restore(Cluster cluster, int partitions, Backup backup)
      throws IOException, ExecutionException, InterruptedException {
    return new LogRestorer(cluster, partitions).run(backup);
  }

  private long run(Backup backup) throws IOException, ExecutionException, InterruptedException {
    List<List<Event>> directory = new ArrayList<>();
    LooseEnds looseEnds = new LooseEnds();
    try (KafkaProducer<String, byte[]> producer = producer(Duration.ofMinutes(1))) {
      requireUnused();
      verify(backup);
      RestoredRecords records = recordsTo(producer);
      producer.beginTransaction();
      records.putInEveryPartition(UNFINISHED, new byte[] {1});
      backup.read(
          command -> {
            if (begun.plus(TRANSACTION).isBefore(Instant.now())) {
              producer.commitTransaction();
              producer.beginTransaction();
              begun = Instant.now();
            }
            count += command.size();
            command.forEach(looseEnds::follow);
            Event first = command.get(0);
            Mark mark = present.get(first.getVaultId());
            if (first.getVaultId().equals(Reserved.DIRECTORY)) {
              directory.add(command);
            } else if (mark == null || first.getSequence() > mark.sequence) {
              records.write(command);
            }
          });
      producer.commitTransaction();
    }
    try (KafkaProducer<String, byte[]> producer = producer(Duration.ofMinutes(10))) {
      RestoredRecords records = recordsTo(producer);
      producer.beginTransaction();
      directory.forEach(records::write);
      looseEnds.commands().forEach(records::submit);
      records.putInEveryPartition(UNFINISHED, null);
      producer.commitTransaction();
    }
    return count;
  }

  /** Reads the whole file before anything is written. */
  private void verify(Backup backup) throws IOException {
    Map<String, Mark> unmatched = new HashMap<>(present);
    AtomicBoolean whole = new AtomicBoolean();
    backup.read(
        command -> {
          Event first = command.get(0);
          if (command.stream().anyMatch(Facts::needLaterVersion)) {
            throw new IllegalStateException(
                "it was written by a later version of Skillstream; restore it with that version");
          }
          unmatched.remove(first.getVaultId(), Mark.of(first));
          whole.compareAndSet(
              false,
              command.stream().anyMatch(event -> event.getBody() instanceof VaultRegistered));
        });
    if (!whole.get()) {
      throw new IllegalStateException(
          "it holds some vaults' events, not a whole store; make one with `skillstream backup`");
    }
    if (!unmatched.isEmpty()) {
      throw new IllegalStateException(
          "the store holds part of another backup; finish with that one, or restore into a new"
              + " store");
    }
  }

  private void requireUnused() throws ExecutionException, InterruptedException {
    try (TopicScan scan = new TopicScan(cluster, cluster.topics().events())) {
      scan.forEachEvent(
          event -> {
            if (event.getVaultId().equals(Reserved.DIRECTORY)) {
              throw new IllegalStateException(
                  "the store already holds events, and a backup goes only into an empty one");
            }
            present.put(event.getVaultId(), Mark.of(event));
          });
    }
    try (Admin admin = cluster.admin()) {
      // A process that has just stopped stays a member until its session ends.
      for (Instant deadline = Instant.now().plus(SESSION); hasStreams(admin); Thread.sleep(500)) {
        if (Instant.now().isAfter(deadline)) {
          throw new IllegalStateException(
              "stream processes are running on this store; stop them first");
        }
      }
    }
  }

  private boolean hasStreams(Admin admin) throws ExecutionException, InterruptedException {
    String group = StoreTopics.applicationId(cluster.topics());
    return admin.listGroups().all().get().stream()
        .anyMatch(
            listed ->
                listed.groupId().equals(group)
                    && listed.groupState().orElse(GroupState.EMPTY) != GroupState.EMPTY);
  }

  /** Starting it aborts what an interrupted restore left open. */
  private KafkaProducer<String, byte[]> producer(Duration timeout) {
    KafkaProducer<String, byte[]> producer =
        cluster.producer(
            Map.of(
                "transactional.id",
                StoreTopics.applicationId(cluster.topics()) + "-restore",
                "transaction.timeout.ms",
                (int) timeout.toMillis(),
                "batch.size",
                256 * Limits.KIB,
                "linger.ms",
                50));
    try {
      producer.initTransactions();
      return producer;
    } catch (RuntimeException e) {
      producer.close();
      throw e;
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any send did.
  private RestoredRecords recordsTo(KafkaProducer<String, byte[]> producer) {
    return new RestoredRecords(cluster.topics(), cluster.wire(), partitions, producer::send);
  }
}
