package dev.skillstream.client;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.OutcomeHeader;
import dev.skillstream.wire.Wire;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the outcomes topic from its end, and hands each outcome to whoever waits for it. */
final class OutcomeListener implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OutcomeListener.class);
  private static final int REMEMBERED_WEIGHT = 20_000;

  private final Wire wire;
  private final Consumer<String, byte[]> consumer;
  private final Thread thread = new Thread(this::listen, "skillstream-outcomes");
  private final Map<Key, List<CompletableFuture<Outcome>>> waiting = new ConcurrentHashMap<>();
  private final Cache<Key, Outcome> recent =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(REMEMBERED_WEIGHT)
          .<Key, Outcome>weigher(
              (key, outcome) ->
                  1
                      + outcome.getProblems().size()
                      + outcome.getBroken().size()
                      + outcome.getIds().size() / 8
                      + outcome.getDeltas().size() * 64)
          .build();

  private final Cache<String, Key> keys =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(REMEMBERED_WEIGHT).build();

  /** By the identity of the outcome, and for as long as anyone holds that. */
  private final Cache<Outcome, OutcomeDetails> details =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();

  record Key(String vaultId, String commandId) {}

  /** Takes over a consumer that has been given its partitions and positions. */
  OutcomeListener(Wire wire, Consumer<String, byte[]> consumer) {
    this.wire = wire;
    this.consumer = consumer;
    thread.setDaemon(true);
    thread.start();
  }

  static OutcomeListener fromTheEnd(Cluster cluster) {
    KafkaConsumer<String, byte[]> consumer =
        cluster.consumer(Map.of("auto.offset.reset", "latest"));
    try {
      List<TopicPartition> partitions = Cluster.partitionsOf(cluster.topics().outcomes(), consumer);
      consumer.assign(partitions);
      // Positions are fixed before anything is submitted, so no outcome can be missed.
      consumer.endOffsets(partitions).forEach(consumer::seek);
    } catch (RuntimeException e) {
      consumer.close();
      throw e;
    }
    return new OutcomeListener(cluster.wire(), consumer);
  }

  /**
   * Completes the future with the next outcome under this key, unless something else does first.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The stage only tidies up.
  void expect(Key key, CompletableFuture<Outcome> future) {
    waiting.merge(
        key, List.of(future), (old, added) -> Stream.concat(old.stream(), added.stream()).toList());
    future.whenComplete(
        (outcome, failure) ->
            waiting.computeIfPresent(
                key,
                (same, futures) -> {
                  List<CompletableFuture<Outcome>> open =
                      futures.stream().filter(other -> !other.isDone()).toList();
                  return open.isEmpty() ? null : open;
                }));
  }

  int waiting() {
    return waiting.size();
  }

  @Nullable OutcomeDetails detailsOf(Outcome outcome) {
    return details.getIfPresent(outcome);
  }

  @Nullable Outcome recent(Key key) {
    return recent.getIfPresent(key);
  }

  @Nullable Outcome recent(String commandId) {
    Key key = keys.getIfPresent(commandId);
    return key == null ? null : recent(key);
  }

  private void listen() {
    try (consumer) {
      while (true) {
        try {
          consumer.poll(Duration.ofSeconds(5)).forEach(this::deliver);
        } catch (WakeupException closed) {
          return;
        } catch (KafkaException e) {
          LOG.warn("Reading outcomes failed; trying again", e);
          LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
        }
      }
    }
  }

  private void deliver(ConsumerRecord<String, byte[]> record) {
    Outcome outcome;
    try {
      outcome = wire.decode(record.value(), Outcome.class);
      OutcomeDetails more = OutcomeHeader.read(wire, record);
      if (more != null) {
        details.put(outcome, more);
      }
    } catch (RuntimeException e) {
      LOG.warn(
          "Skipping the record at {}-{}@{}",
          record.topic(),
          record.partition(),
          record.offset(),
          e);
      return;
    }
    Key key = new Key(outcome.getVaultId(), outcome.getCommandId());
    recent.put(key, outcome);
    keys.put(key.commandId(), key);
    waiting.getOrDefault(key, List.of()).forEach(future -> future.complete(outcome));
  }

  @Override
  public void close() {
    consumer.wakeup();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    waiting.forEach(
        (key, futures) ->
            futures.forEach(
                future ->
                    future.completeExceptionally(
                        new OutcomeUnknownException(key.commandId(), null))));
  }
}
