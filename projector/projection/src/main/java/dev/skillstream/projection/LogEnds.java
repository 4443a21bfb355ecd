package dev.skillstream.projection;

import java.util.Map;

/** What the events topic holds, as far as is needed to say whether the tables have reached it. */
interface LogEnds extends AutoCloseable {
  /** The offset up to which each partition is committed. */
  Map<Integer, Long> ends();

  /** Whether an event lies between two offsets, and not just tombstones and transaction markers. */
  boolean hasEvent(int partition, long from, long to);

  @Override
  default void close() {}
}
