package dev.skillstream.projection;

import dev.skillstream.tables.DatabaseException;
import dev.skillstream.wire.Cluster;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the tables' positions against the ends of the log, so it works whether or not the projector
 * is in this process. The tables are behind at the start, when they have gone back in time, and
 * when they lack what the log held {@link #TOLERATED_LAG} ago. They stay so until they have reached
 * where the log stood when they began to move. While Kafka does not answer, the last finding
 * stands.
 */
public final class CatchUpWatch implements AutoCloseable {
  /** As long as a write waits for the tables. */
  static final Duration TOLERATED_LAG = Duration.ofSeconds(20);

  /** A restore that is under way writes to the log more often than this. */
  static final Duration STILL = Duration.ofSeconds(5);

  private static final Logger LOG = LoggerFactory.getLogger(CatchUpWatch.class);
  private static final Duration SECOND = Duration.ofSeconds(1);

  private final CatchUp state;
  private final LogEnds log;
  private final BooleanSupplier deciding;
  private final InstantSource clock;
  private final Thread thread = new Thread(this::run, "catch-up-watch");
  private final Deque<Offsets> earlierEnds = new ArrayDeque<>();
  private Offsets ends;
  private Offsets positions;
  private @Nullable Map<Integer, Long> target;
  private int setbacks;
  private boolean logIsWhole;

  /** An offset for each partition, and since when they have been so. */
  private record Offsets(Map<Integer, Long> byPartition, Instant since) {
    Offsets then(Map<Integer, Long> next, Instant now) {
      return next.equals(byPartition) ? this : new Offsets(next, now);
    }

    boolean isOlderThan(Duration age, Instant now) {
      return !since.plus(age).isAfter(now);
    }
  }

  /**
   * Marks the tables as behind.
   *
   * @param deciding whether commands are known to be decided, which they are not during a restore
   */
  public CatchUpWatch(Cluster cluster, Progress progress, BooleanSupplier deciding) {
    this(new KafkaLogEnds(cluster), progress.catchUp(), deciding, InstantSource.system());
  }

  CatchUpWatch(LogEnds log, CatchUp state, BooleanSupplier deciding, InstantSource clock) {
    this.log = log;
    this.state = state;
    this.deciding = deciding;
    this.clock = clock;
    ends = new Offsets(Map.of(), clock.instant());
    positions = ends;
    state.markBehind(0);
  }

  public void start() {
    thread.start();
  }

  private void run() {
    try (log) {
      while (!thread.isInterrupted()) {
        try {
          look();
        } catch (KafkaException | DatabaseException e) {
          LOG.debug("The tables could not be held against the log", e);
        }
        LockSupport.parkNanos(
            (state.percentIfBehind().isPresent() ? SECOND.dividedBy(10) : SECOND).toNanos());
      }
      // A consumer cannot be closed on an interrupted thread.
      Thread.interrupted();
    }
  }

  void look() {
    boolean decidedBefore = logIsWhole || deciding.getAsBoolean();
    Instant now = clock.instant();
    ends = ends.then(log.ends(), now);
    int counted = state.setbacks();
    positions = positions.then(state.positions(), now);
    if (target == null
        || !logIsWhole
        || counted != setbacks
        || positions.isOlderThan(SECOND, now)) {
      target = ends.byPartition;
    }
    setbacks = counted;
    logIsWhole = decidedBefore || (sum(target) > 0 && ends.isOlderThan(STILL, now));
    Map<Integer, Long> overdue = overdue(now);
    if (state.percentIfBehind().isEmpty()) {
      target = ends.byPartition;
      if (hasReached(overdue)) {
        return;
      }
      LOG.warn("The tables are far behind the log, and answer nothing until they have caught up");
    } else if (logIsWhole && hasReached(target) && hasReached(overdue)) {
      state.markCurrent(counted);
      return;
    }
    state.markBehind(
        (int) Math.min(99, 100 * sum(positions.byPartition) / Math.max(1, sum(ends.byPartition))));
  }

  /** Where the log stood {@link #TOLERATED_LAG} ago; empty if this has not watched for so long. */
  private Map<Integer, Long> overdue(Instant now) {
    if (!ends.equals(earlierEnds.peekLast())) {
      earlierEnds.add(ends);
    }
    Offsets latest = null;
    while (!earlierEnds.isEmpty() && earlierEnds.getFirst().isOlderThan(TOLERATED_LAG, now)) {
      latest = earlierEnds.removeFirst();
    }
    if (latest == null) {
      return Map.of();
    }
    earlierEnds.addFirst(latest);
    return latest.byPartition;
  }

  private boolean hasReached(Map<Integer, Long> offsets) {
    return log.isReached(offsets, positions.byPartition);
  }

  private static long sum(Map<Integer, Long> offsets) {
    return offsets.values().stream().mapToLong(Long::longValue).sum();
  }

  @Override
  public void close() throws InterruptedException {
    thread.interrupt();
    thread.join();
  }
}
