package dev.skillstream.projection;

import dev.skillstream.tables.Database;
import dev.skillstream.wire.Cluster;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Waits for the tables to show what the log holds, whichever process projects it. */
public final class TableWait {
  private static final Duration POLL = Duration.ofMillis(100);

  private TableWait() {}

  /** Returns once the tables show every command that is in the log now. False if stopped first. */
  public static boolean untilCurrent(Cluster cluster, Database database, CountDownLatch stopped)
      throws InterruptedException {
    try (LogEnds log = new KafkaLogEnds(cluster)) {
      Map<Integer, Long> ends = log.ends();
      while (!log.isReached(ends, database.read(Positions::read))) {
        if (stopped.await(POLL.toMillis(), TimeUnit.MILLISECONDS)) {
          return false;
        }
      }
      return true;
    }
  }
}
