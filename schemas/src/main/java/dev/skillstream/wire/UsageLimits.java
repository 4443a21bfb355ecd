package dev.skillstream.wire;

import java.time.Duration;
import java.time.Instant;

/** The bounds on uses that every producer and the totals share. */
public final class UsageLimits {
  /** How long the topic keeps a use, and the totals its id. An older use is not counted. */
  public static final Duration KEPT = Duration.ofDays(30);

  /** How many uses one request may hold. */
  public static final int BATCH = 1_000;

  public static final int ID_LENGTH = 128;

  /** A clock that is set to the wrong time zone runs ahead by less than this. */
  private static final Duration AHEAD = Duration.ofDays(1);

  private UsageLimits() {}

  /** Whether a use at this time can still be told from one that has been counted. */
  public static boolean isCountable(Instant time, Instant now) {
    return time.isAfter(now.minus(KEPT)) && time.isBefore(now.plus(AHEAD));
  }
}
