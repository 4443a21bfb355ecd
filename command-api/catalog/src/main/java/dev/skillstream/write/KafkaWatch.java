package dev.skillstream.write;

import dev.skillstream.wire.Cluster;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;

/** Notices that Kafka is down, so that writes are refused at once instead of timing out. */
final class KafkaWatch implements AutoCloseable {
  private static final Duration SILENCE = Duration.ofSeconds(6);

  private final Admin admin;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "kafka-watch"));
  private volatile long lastHeard = System.nanoTime();

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until close.
  KafkaWatch(Cluster cluster) {
    admin = cluster.admin();
    timer.scheduleWithFixedDelay(this::ask, 1, 1, TimeUnit.SECONDS);
  }

  void heard() {
    lastHeard = System.nanoTime();
  }

  boolean isDown() {
    return System.nanoTime() - lastHeard > SILENCE.toNanos();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure shows as silence.
  private void ask() {
    admin
        .describeCluster(new DescribeClusterOptions().timeoutMs(2_000))
        .clusterId()
        .thenApply(
            id -> {
              heard();
              return id;
            });
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close(Duration.ZERO);
  }
}
