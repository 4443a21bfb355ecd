package dev.skillstream.read;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * A number of bytes that requests take shares of. Those who must wait are served in order. A later
 * request may overtake one of them, but only with bytes that the waiting one will not need, so a
 * large request neither starves nor holds up the small ones behind it.
 */
final class Room {
  private final int total;

  /** In the order of their arrival. */
  private final Set<Claim> claims = new LinkedHashSet<>();

  /** One request's part of the room. */
  static final class Claim {
    private int held;
    private int awaited;

    int held() {
      return held;
    }
  }

  Room(int total) {
    this.total = total;
  }

  /** Grows a claim to this size. Returns false, and leaves it as it was, if the time runs out. */
  synchronized boolean grow(Claim claim, int size, Duration patience) throws InterruptedException {
    claims.add(claim);
    claim.awaited = size;
    try {
      long deadline = System.nanoTime() + patience.toNanos();
      while (!fits(claim)) {
        long left = deadline - System.nanoTime();
        if (left <= 0) {
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
      claim.held = size;
      return true;
    } finally {
      claim.awaited = 0;
      shrink(claim, claim.held);
    }
  }

  /** A claim that shrinks to nothing also loses its place in the order. */
  synchronized void shrink(Claim claim, int size) {
    claim.held = Math.min(claim.held, size);
    if (claim.held == 0) {
      claims.remove(claim);
    }
    notifyAll();
  }

  private boolean fits(Claim growing) {
    // What is held behind each claim in turn, if this one has grown.
    long behind = (long) growing.awaited - growing.held;
    for (Claim claim : claims) {
      behind += claim.held;
    }
    if (behind > total) {
      return false;
    }
    for (Claim earlier : claims) {
      if (earlier.equals(growing)) {
        break;
      }
      behind -= earlier.held;
      if (earlier.awaited + behind > total) {
        return false;
      }
    }
    return true;
  }
}
