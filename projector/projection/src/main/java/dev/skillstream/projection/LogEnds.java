package dev.skillstream.projection;

import java.util.Map;

/** What the events topic holds, as far as is needed to say whether the tables have reached it. */
interface LogEnds extends AutoCloseable {
  /** The offset up to which each partition is committed. */
  Map<Integer, Long> ends();

  /** Whether an event lies between two offsets, and not just tombstones and transaction markers. */
  boolean hasEvent(int partition, long from, long to);

  /** Whether no event lies between each partition's position and its offset. */
  default boolean isReached(Map<Integer, Long> offsets, Map<Integer, Long> positions) {
    return offsets.entrySet().stream()
        .noneMatch(
            end -> {
              long position = positions.getOrDefault(end.getKey(), 0L);
              return position < end.getValue() && hasEvent(end.getKey(), position, end.getValue());
            });
  }

  @Override
  default void close() {}
}
