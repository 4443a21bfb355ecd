package dev.skillstream.topology;

import dev.skillstream.outcome.Outcome;

/**
 * Hears what the topology does, on its threads. Work that is redone after a crash is heard twice.
 */
public interface StreamObserver {
  default void decided(Outcome outcome) {}

  default void deadLettered() {}
}
