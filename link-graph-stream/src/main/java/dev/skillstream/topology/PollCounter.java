package dev.skillstream.topology;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Counts the records of each poll, so that the processor can commit when it has done the last of
 * them. A lone command then waits for no timer, and a busy partition still commits in batches.
 */
public final class PollCounter implements ConsumerInterceptor<byte[], byte[]> {
  // The consumer and the processors of a stream thread all run on that thread.
  private static final ThreadLocal<AtomicInteger> LEFT =
      ThreadLocal.withInitial(AtomicInteger::new);

  /** Counts one record as done; true if it was the last of its poll. */
  public static boolean done() {
    return LEFT.get().decrementAndGet() == 0;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
    if (!records.isEmpty()) {
      LEFT.get().set(records.count());
    }
    return records;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void configure(Map<String, ?> configs) {}

  @Override
  public void close() {}
}
