package dev.skillstream.graphstream;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Decides when the graph stream pauses so that writes get the CPU. Writers wait for their answers
 * and the graph's consumers can catch up later, so during a flood of commands the stream runs for
 * only a small share of the time. At ordinary rates it never pauses.
 */
final class WritesFirst {
  /** How often {@link #shouldPause} is to be called. */
  static final Duration TICK = Duration.ofMillis(250);

  /** 48 commands a second take about a quarter of one core, their graph included. */
  private static final int FLOOD_PER_CORE_AND_TICK = 12;

  /** One slow disk sync can leave a tick of a flood empty, so a flood ends only after several. */
  private static final int CALM_TICKS = 3;

  private static final int RUNS_ONE_TICK_IN = 16;

  private final LongSupplier decided;
  private final int flood;
  private long seen;
  private int calm = CALM_TICKS;
  private int paused;

  /**
   * Starts calm.
   *
   * @param decided how many commands this process has decided so far
   */
  WritesFirst(LongSupplier decided, int cores) {
    this.decided = decided;
    flood = FLOOD_PER_CORE_AND_TICK * cores;
    seen = decided.getAsLong();
  }

  boolean shouldPause() {
    long now = decided.getAsLong();
    calm = now - seen >= flood ? 0 : Math.min(CALM_TICKS, calm + 1);
    seen = now;
    paused = calm == CALM_TICKS ? 0 : (paused + 1) % RUNS_ONE_TICK_IN;
    return paused > 0;
  }
}
