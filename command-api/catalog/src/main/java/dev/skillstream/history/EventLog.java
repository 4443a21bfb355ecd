package dev.skillstream.history;

import dev.skillstream.caller.Caller;
import dev.skillstream.counting.UsageArchive;
import dev.skillstream.event.Event;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.event.VaultOpened;
import dev.skillstream.event.VaultRegistered;
import dev.skillstream.message.Failure;
import dev.skillstream.outcome.DeadLetter;
import dev.skillstream.projection.Progress;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.EventFile;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.TopicScan;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Reads the events topic, in constant memory. What was purged is never given out. */
public final class EventLog {
  private static final int MAX_READERS = 16;
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final Database database;
  private final Progress progress;
  private final Cluster cluster;
  private final Semaphore readers = new Semaphore(MAX_READERS);

  /** Takes events one by one. */
  public interface Sink {
    void write(Event event) throws IOException;
  }

  public EventLog(Database database, Progress progress, Cluster cluster) {
    this.database = database;
    this.progress = progress;
    this.cluster = cluster;
  }

  /**
   * The events of the caller's vaults, each vault's in order, as far as the caller may see them. An
   * administrator who asks for all vaults also gets the users.
   */
  public void visible(
      Caller caller,
      @Nullable String vault,
      @Nullable Instant from,
      @Nullable Instant to,
      Sink sink) {
    Set<String> scope = caller.scope(vault);
    reading(
        sink,
        out -> {
          Consumer<Event> censor = new Censor(caller, out);
          try (TopicScan scan = scan()) {
            (vault == null ? scan : scan.onlyPartitionOf(scope.iterator().next()))
                .forEachEvent(
                    event -> {
                      boolean users =
                          vault == null
                              && caller.user().admin()
                              && event.getVaultId().equals(Reserved.DIRECTORY);
                      if ((users || scope.contains(event.getVaultId()))
                          && (from == null || !event.getTime().isBefore(from))
                          && (to == null || !event.getTime().isAfter(to))) {
                        censor.accept(event);
                      }
                    });
          }
        });
  }

  /** Writes a backup: the usage totals, and every event. */
  public void backUp(OutputStream out) throws IOException {
    // The totals are taken first, so that they name no skill that the events lack.
    EventFile.Writer file = EventFile.Writer.ofBackup(out, UsageArchive.of(database));
    copyAll(file::write);
    file.finish();
  }

  /**
   * Every event of the store up to now. A vault is named in the directory and then opened, and both
   * steps or neither must be in a backup, so a missing one is taken from past its end.
   */
  private void copyAll(Sink sink) {
    reading(
        sink,
        out -> {
          Set<String> named = new HashSet<>();
          Set<String> opened = new HashSet<>();
          Consumer<Event> noting =
              event -> {
                if (event.getBody() instanceof VaultRegistered vault) {
                  named.add(vault.getVaultId());
                } else if (event.getBody() instanceof UserRegistered user) {
                  named.add(user.getPersonalVaultId());
                } else if (event.getBody() instanceof VaultOpened) {
                  opened.add(event.getVaultId());
                }
                out.accept(event);
              };
          Map<Integer, Long> ends;
          try (TopicScan scan = scan()) {
            ends = scan.ends();
            scan.forEachEvent(noting);
          }
          if (!named.containsAll(opened)) {
            readOn(ends, event -> event.getVaultId().equals(Reserved.DIRECTORY), noting);
          }
          named.removeAll(opened);
          if (!named.isEmpty()) {
            awaitOpening(named);
            readOn(
                ends, event -> event.getSequence() == 1 && named.contains(event.getVaultId()), out);
          }
        });
  }

  /** The newest dead letters, oldest first. */
  public List<DeadLetter> deadLetters(int limit) {
    Deque<DeadLetter> newest = new ArrayDeque<>();
    try (TopicScan scan = new TopicScan(cluster, cluster.topics().deadLetters())) {
      scan.forEach(
          record -> {
            newest.add(cluster.wire().decode(record.value(), DeadLetter.class));
            if (newest.size() > limit) {
              newest.remove();
            }
          });
    }
    return List.copyOf(newest);
  }

  private void readOn(Map<Integer, Long> from, Predicate<Event> wanted, Consumer<Event> out) {
    try (TopicScan scan = scan()) {
      scan.from(from)
          .forEachEvent(
              event -> {
                if (wanted.test(event)) {
                  out.accept(event);
                }
              });
    }
  }

  /** If no stream gets to it, the restore opens the vault. */
  private void awaitOpening(Set<String> vaultIds) {
    Instant deadline = Instant.now().plus(PATIENCE);
    try {
      for (String vaultId : vaultIds) {
        progress.await(vaultId, 1, Duration.between(Instant.now(), deadline));
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private void reading(Sink sink, Consumer<Consumer<Event>> read) {
    if (!readers.tryAcquire()) {
      throw new Failure(
          Failure.Kind.OVERLOADED,
          "The limit of " + MAX_READERS + " readers of the log is reached; try again shortly");
    }
    try {
      Redactor redactor = new Redactor(database);
      read.accept(
          event -> {
            try {
              if (redactor.passes(event)) {
                sink.write(event);
              }
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } finally {
      readers.release();
    }
  }

  private TopicScan scan() {
    return new TopicScan(cluster, cluster.topics().events());
  }
}
