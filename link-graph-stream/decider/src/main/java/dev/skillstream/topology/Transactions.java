package dev.skillstream.topology;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Watches a process's transactions: whether the open one has time for another command, and whether
 * some command never gets committed.
 */
public final class Transactions {

  private static final Duration CAREFUL = Duration.ofMinutes(1);
  private static final Duration ABANDONED = Duration.ofMinutes(1);
  private static final int HOPELESS_TRIES = 3;

  private final Duration budget;
  private final InstantSource clock;
  private final Map<Integer, Attempt> uncommitted = new TreeMap<>();
  private final Set<Integer> inOpenOne = new HashSet<>();
  private final Set<Integer> waiting = new LinkedHashSet<>();
  private Duration spent = Duration.ZERO;
  private Instant carefulUntil = Instant.EPOCH;
  private @Nullable Instant decidingSince;

  /** A partition's work since its last commit. */
  private record Attempt(long offset, Instant first, Instant latest, int tries) {}

  /** A transaction takes commands until deciding them has used up {@code budget}. */
  public Transactions(Duration budget, InstantSource clock) {
    this.budget = budget;
    this.clock = clock;
  }

  /**
   * After a failure each command gets a transaction of its own, which shows the one at fault. The
   * partition that has waited longest opens the next, so one that is refused must ask again or
   * leave.
   */
  synchronized boolean haveRoom(int partition) {
    waiting.add(partition);
    boolean room =
        inOpenOne.isEmpty()
            ? waiting.iterator().next() == partition
            : spent.compareTo(budget) < 0 && clock.instant().isAfter(carefulUntil);
    if (room) {
      waiting.remove(partition);
    }
    return room;
  }

  synchronized void leave(int partition) {
    waiting.remove(partition);
  }

  synchronized void deciding(int partition, long offset) {
    Instant now = clock.instant();
    Attempt before = uncommitted.get(partition);
    boolean again = inOpenOne.add(partition) && before != null;
    if (again) {
      carefulUntil = now.plus(CAREFUL);
    }
    uncommitted.put(
        partition,
        before == null
            ? new Attempt(offset, now, now, 1)
            : new Attempt(offset, before.first, now, before.tries + (again ? 1 : 0)));
    decidingSince = now;
  }

  synchronized void decided() {
    spent = spent.plus(Duration.between(requireNonNull(decidingSince), clock.instant()));
    decidingSince = null;
  }

  synchronized void committed() {
    uncommitted.keySet().removeAll(inOpenOne);
    startOver();
  }

  /** Says that what is still open was lost. */
  synchronized void startOver() {
    inOpenOne.clear();
    spent = Duration.ZERO;
  }

  /** The record, as {@code partition@offset}, that has gone uncommitted for too long. */
  synchronized Optional<String> stuckAt(Duration patience) {
    Instant now = clock.instant();
    // A partition that is no longer tried here has gone to another process.
    uncommitted
        .entrySet()
        .removeIf(
            entry ->
                !inOpenOne.contains(entry.getKey())
                    && entry.getValue().latest.plus(ABANDONED).isBefore(now));
    return uncommitted.entrySet().stream()
        .filter(
            entry ->
                entry.getValue().tries >= HOPELESS_TRIES
                    || entry.getValue().first.plus(patience).isBefore(now))
        .max(Comparator.comparing(entry -> entry.getValue().tries))
        .map(entry -> entry.getKey() + "@" + entry.getValue().offset);
  }
}
