package dev.skillstream.discovery;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Whether callers are keeping the process busy: with any writes, or with hundreds of reads a
 * second.
 */
final class Traffic {
  private static final Duration QUIET = Duration.ofMillis(700);
  private static final int MANY_READS = 256;

  private final LongSupplier nanoTime;
  private final AtomicLong reads = new AtomicLong();
  private volatile long countedFrom;
  private volatile long lastBusy;

  Traffic(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    countedFrom = nanoTime.getAsLong();
    lastBusy = countedFrom;
  }

  void written() {
    lastBusy = nanoTime.getAsLong();
  }

  void read() {
    if (reads.incrementAndGet() % MANY_READS == 0) {
      long now = nanoTime.getAsLong();
      if (now - countedFrom < QUIET.toNanos()) {
        lastBusy = now;
      }
      countedFrom = now;
    }
  }

  boolean isHigh() {
    return nanoTime.getAsLong() - lastBusy < QUIET.toNanos();
  }
}
