package dev.skillstream.topology;

import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Commits when the input runs dry, so a lone command waits for no timer and a busy partition still
 * commits in batches. It only asks for commits: what they cover is up to Kafka Streams, as ever.
 *
 * <p>A consumer fetches ahead, so under load the first poll after a commit holds just the few
 * records that came before that commit began. They wait for one more, brief poll, which brings all
 * that came during it. Otherwise every second transaction would be nearly empty.
 */
public final class CommitPace {
  private static final Duration BRIEF = Duration.ofMillis(3);
  private static final int WORTH_A_COMMIT = 200;
  private static final int PART = 32;
  // The consumer and the processors of a stream thread all run on that thread.
  private static final ThreadLocal<CommitPace> OF_THREAD = ThreadLocal.withInitial(CommitPace::new);

  private int unprocessed;
  private int uncommitted;
  private boolean busy;
  private boolean awaitingPoll;
  private @Nullable Cancellable reminder;

  CommitPace() {}

  /** The clients for a topology whose processors call {@link #processed}. */
  public static KafkaClientSupplier clients(Runnable afterCommit, Runnable afterLoss) {
    return new DefaultKafkaClientSupplier() {
      @Override
      public KafkaProducer<byte[], byte[]> getProducer(Map<String, Object> settings) {
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer()) {
          @Override
          public void commitTransaction() {
            super.commitTransaction();
            afterCommit.run();
          }

          @Override
          public void initTransactions() {
            afterLoss.run();
            super.initTransactions();
          }

          @Override
          public void abortTransaction() {
            afterLoss.run();
            super.abortTransaction();
          }
        };
      }

      @Override
      public KafkaConsumer<byte[], byte[]> getConsumer(Map<String, Object> settings) {
        return new KafkaConsumer<>(
            settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()) {
          @Override
          public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
            return OF_THREAD.get().poll(timeout, super::poll);
          }
        };
      }
    };
  }

  /** To be called after each record. */
  public static void processed(ProcessingContext context) {
    OF_THREAD.get().afterRecord(context);
  }

  ConsumerRecords<byte[], byte[]> poll(
      Duration timeout, Function<Duration, ConsumerRecords<byte[], byte[]>> consumer) {
    ConsumerRecords<byte[], byte[]> records =
        consumer.apply(awaitingPoll && timeout.compareTo(BRIEF) > 0 ? BRIEF : timeout);
    awaitingPoll = false;
    unprocessed = records.isEmpty() ? unprocessed : records.count();
    return records;
  }

  void afterRecord(ProcessingContext context) {
    uncommitted++;
    if (--unprocessed != 0) {
      if (isWorthSplitting()) {
        commit(context);
      }
      return;
    }
    if (!busy || reminder != null || uncommitted >= WORTH_A_COMMIT) {
      commit(context);
      return;
    }
    awaitingPoll = true;
    // If that poll brings nothing, no record is there to ask for the commit.
    reminder =
        context.schedule(
            Duration.ofMillis(1),
            PunctuationType.WALL_CLOCK_TIME,
            time -> {
              if (!awaitingPoll && unprocessed == 0) {
                commit(context);
              }
            });
  }

  /**
   * A few dozen senders who each wait for an answer would otherwise move as one batch, for which
   * the stream, the projector and the API work in turns. A long backlog keeps them all busy anyway.
   */
  private boolean isWorthSplitting() {
    return uncommitted >= PART && unprocessed >= PART / 4 && uncommitted + unprocessed < 4 * PART;
  }

  private void commit(ProcessingContext context) {
    if (reminder != null) {
      reminder.cancel();
      reminder = null;
    }
    busy = uncommitted > 1;
    uncommitted = 0;
    context.commit();
  }
}
