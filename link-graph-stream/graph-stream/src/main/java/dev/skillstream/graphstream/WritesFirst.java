package dev.skillstream.graphstream;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Decides when the graph stream pauses so that writes get the CPU. Writers wait for their answers
 * and the graph's consumers can catch up later, so during a flood of changes the stream runs for
 * only a small share of the time. At ordinary rates it never pauses.
 */
final class WritesFirst {
  /** How often {@link #shouldPause} is to be called. */
  static final Duration TICK = Duration.ofMillis(250);

  /** 48 changes a second take about a quarter of one core, their graph included. */
  private static final int BUSY_PER_CORE_AND_TICK = 12;

  /**
   * A flood is two busy ticks among this many. One large command is no flood, and one slow disk
   * sync does not end a flood.
   */
  private static final int WINDOW = 4;

  private static final int RUNS_ONE_TICK_IN = 16;

  private final LongSupplier changes;
  private final int busy;
  private long seen;

  /** A bit for each tick of the window, set if it was busy. */
  private int lately;

  private int paused;

  /**
   * Starts calm.
   *
   * @param changes how many changes this process has decided so far
   */
  WritesFirst(LongSupplier changes, int cores) {
    this.changes = changes;
    busy = BUSY_PER_CORE_AND_TICK * cores;
    seen = changes.getAsLong();
  }

  boolean shouldPause() {
    long now = changes.getAsLong();
    lately = (2 * lately + (now - seen >= busy ? 1 : 0)) % (1 << WINDOW);
    seen = now;
    paused = Integer.bitCount(lately) < 2 ? 0 : (paused + 1) % RUNS_ONE_TICK_IN;
    return paused > 0;
  }
}
