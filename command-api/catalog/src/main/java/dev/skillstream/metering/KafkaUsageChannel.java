package dev.skillstream.metering;

import dev.skillstream.message.Failure;
import dev.skillstream.usage.SkillUsed;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@link UsageChannel} on a producer of its own, outside every transaction. */
public final class KafkaUsageChannel implements UsageChannel, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaUsageChannel.class);

  /** Each batch costs the broker a sync and the tables a transaction, so there are few. */
  private static final Duration GATHERING = Duration.ofSeconds(1);

  private static final int PATIENCE_MILLIS = 10_000;
  private static final int QUEUED = 50_000;

  private final Cluster cluster;
  private final KafkaProducer<String, byte[]> producer;
  private final LongConsumer lost;

  /** A producer can block for its metadata or its buffer, which no read may wait for. */
  private final BlockingQueue<SkillUsed> offered = new LinkedBlockingQueue<>(QUEUED);

  private final Thread thread = new Thread(this::run, "usage-sender");
  private final CountDownLatch closed = new CountDownLatch(1);

  /** {@code lost} hears how many offered uses were given up. */
  public KafkaUsageChannel(Cluster cluster, LongConsumer lost) {
    this.cluster = cluster;
    this.lost = lost;
    producer =
        cluster.producer(
            Map.of(
                "linger.ms",
                20,
                "batch.size",
                512 * Limits.KIB,
                "buffer.memory",
                16 * Limits.MIB,
                "max.block.ms",
                PATIENCE_MILLIS / 2,
                "request.timeout.ms",
                PATIENCE_MILLIS / 2));
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void offer(SkillUsed use) {
    if (!offered.offer(use)) {
      lost.accept(1);
    }
  }

  @Override
  public void send(List<SkillUsed> uses) {
    try {
      Instant deadline = Instant.now().plusMillis(PATIENCE_MILLIS);
      List<Future<RecordMetadata>> sent = new ArrayList<>();
      for (SkillUsed use : uses) {
        Future<RecordMetadata> one =
            producer.send(
                new ProducerRecord<>(
                    cluster.topics().usage(), use.getVaultId(), cluster.wire().encode(use)));
        // A send that failed at once has waited for the topic, and so would each of the others.
        if (one.isDone()) {
          one.get();
        }
        sent.add(one);
      }
      for (Future<RecordMetadata> one : sent) {
        one.get(Duration.between(Instant.now(), deadline).toMillis(), TimeUnit.MILLISECONDS);
      }
    } catch (ExecutionException | java.util.concurrent.TimeoutException | KafkaException e) {
      LOG.debug("Uses were not sent", e);
      throw unavailable();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unavailable();
    }
  }

  private Failure unavailable() {
    return new Failure(
        Failure.Kind.UNAVAILABLE,
        "The topic "
            + cluster.topics().usage()
            + " did not take the uses; send them again, with the same ids");
  }

  /** A batch that fails is kept and sent again, and the queue fills behind it. */
  private void run() {
    List<SkillUsed> batch = new ArrayList<>();
    boolean failing = false;
    try {
      for (boolean last = false; !last; ) {
        last = closed.await(GATHERING.toMillis(), TimeUnit.MILLISECONDS);
        offered.drainTo(batch, QUEUED - batch.size());
        try {
          send(batch);
          batch.clear();
          failing = false;
        } catch (Failure failure) {
          if (!failing) {
            LOG.warn(
                "The topic {} takes no uses; up to {} are kept for it",
                cluster.topics().usage(),
                2 * QUEUED);
          }
          failing = true;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() throws InterruptedException {
    closed.countDown();
    thread.join(2_000);
    thread.interrupt();
    producer.close(Duration.ZERO);
  }
}
