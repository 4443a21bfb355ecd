package dev.skillstream.search;

import dev.skillstream.tables.Database;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Indexes stale skills in the background. While writes are coming in it takes only a small share of
 * the time, unless so many skills are stale that searches, which read those directly, would become
 * slow.
 */
public final class Indexer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Indexer.class);
  private static final int TOLERATED = 2_000;
  private static final int SMALL_BATCH = 32;
  private static final Duration QUIET = Duration.ofMillis(300);

  private final Database database;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "indexer"));
  private final AtomicLong writes = new AtomicLong();
  private long seen;
  private boolean current = true;

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until close.
  public Indexer(Database database) {
    this.database = database;
    timer.scheduleWithFixedDelay(
        this::work, QUIET.toMillis(), QUIET.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Says that skills may have become stale. */
  public void noteWrite() {
    writes.incrementAndGet();
  }

  private void work() {
    try {
      while (!timer.isShutdown() && (!current || writes.get() != seen)) {
        long now = writes.get();
        boolean yielding = now != seen && database.read(SearchIndex::staleCount) <= TOLERATED;
        seen = now;
        current = SearchIndex.indexSome(database, yielding ? SMALL_BATCH : SearchIndex.BATCH) == 0;
        if (yielding) {
          LockSupport.parkNanos(2 * QUIET.toNanos());
          return;
        }
      }
    } catch (RuntimeException e) {
      current = false;
      LOG.warn("Indexing failed, and is tried again: {}", e.toString());
    }
  }

  @Override
  public void close() {
    timer.shutdown();
    try {
      timer.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
