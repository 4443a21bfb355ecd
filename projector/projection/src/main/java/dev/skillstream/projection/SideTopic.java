package dev.skillstream.projection;

import static java.util.Objects.requireNonNull;

import dev.skillstream.wire.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/**
 * A topic that is projected beside the log. No write waits for it, so a fault in following it stops
 * nothing else, and is tried again for as long as it lasts.
 */
public record SideTopic(Cluster cluster, String name, int recordsAtOnce) {
  private static final Duration RETRY = Duration.ofSeconds(3);

  /** Reads for as long as it can. */
  public interface Follower {
    void follow(Admin admin, KafkaConsumer<String, byte[]> consumer)
        throws ExecutionException, InterruptedException;
  }

  /**
   * Gives the follower new clients whenever it has returned or failed. {@code faults} hears of a
   * lasting fault only once.
   */
  public void followUntil(CountDownLatch closed, Follower follower, Consumer<Exception> faults) {
    String last = "";
    try {
      do {
        try (Admin admin = cluster.admin();
            KafkaConsumer<String, byte[]> consumer =
                cluster.consumer(Map.of("max.poll.records", recordsAtOnce))) {
          follower.follow(admin, consumer);
        } catch (ExecutionException | RuntimeException e) {
          if (!e.toString().equals(last) && closed.getCount() > 0) {
            faults.accept(e);
          }
          last = e.toString();
        }
      } while (!closed.await(RETRY.toMillis(), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  public TopicDescription describe(Admin admin) throws ExecutionException, InterruptedException {
    return requireNonNull(admin.describeTopics(List.of(name)).allTopicNames().get().get(name));
  }
}
