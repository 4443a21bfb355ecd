package dev.skillstream.write;

import dev.skillstream.message.Failure;
import java.util.HashMap;
import java.util.Map;

/** Bounds the writes that hold a thread, and keeps some room for vaults that are not busy. */
final class WritesInFlight {
  static final int SHARED = 256;
  static final int RESERVED = 64;

  /** A vault with fewer writes in flight may use the reserve. */
  static final int FEW = 8;

  private final Map<String, Integer> byVault = new HashMap<>();
  private int total;

  /** Each call that returns needs one of {@link #leave}. */
  synchronized void enter(String vaultId) {
    if (total >= SHARED + (byVault.getOrDefault(vaultId, 0) < FEW ? RESERVED : 0)) {
      throw new Failure(
          Failure.Kind.OVERLOADED,
          "The limit of " + SHARED + " writes in flight is reached; try again shortly");
    }
    byVault.merge(vaultId, 1, Integer::sum);
    total++;
  }

  synchronized void leave(String vaultId) {
    byVault.computeIfPresent(vaultId, (same, count) -> count == 1 ? null : count - 1);
    total--;
  }
}
