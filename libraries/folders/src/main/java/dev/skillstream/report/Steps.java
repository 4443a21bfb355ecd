package dev.skillstream.report;

/** Counts the steps of one piece of work, from any thread, until it is closed. */
public interface Steps extends AutoCloseable {
  void step();

  @Override
  default void close() {}
}
