package dev.skillstream.graphstream;

import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Reads back from one partition of the events topic. */
public interface LogReader extends AutoCloseable {
  /** Some committed records, in order, from the first at or after an offset. Empty at the end. */
  List<ConsumerRecord<String, byte[]>> from(long offset);

  @Override
  default void close() {}
}
