package dev.skillstream.server;

import dev.skillstream.counting.UsageProjector;
import dev.skillstream.counting.UsageTables;
import dev.skillstream.metering.KafkaUsageChannel;
import dev.skillstream.metering.UsageChannel;
import dev.skillstream.streams.TopicAdmin;
import dev.skillstream.tables.Database;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.UsageLimits;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/** Sets up what counts the uses of skills. None of it may keep a server from starting. */
final class UsageParts implements AutoCloseable {
  private final Cluster cluster;
  private final MeterRegistry meters;
  private final boolean counting;
  private final List<AutoCloseable> parts = new ArrayList<>();

  UsageParts(Settings settings, Cluster cluster, MeterRegistry meters, Terminal terminal)
      throws InterruptedException {
    this.cluster = cluster;
    this.meters = meters;
    counting = settings.usage.equals("on");
    if (counting
        && (settings.has(Settings.Role.API)
            || settings.has(Settings.Role.PROJECTOR)
            || settings.has(Settings.Role.STREAM))) {
      try {
        ensureTopic(settings.partitions);
      } catch (ExecutionException e) {
        terminal.remark(
            "warning",
            "uses of skills are not counted until this process may use the topic "
                + cluster.topics().usage()
                + ", or pass --usage off: "
                + Connections.rootCause(e));
      }
    }
  }

  /** For the projector role. */
  void startProjector(Database database) {
    database.write(
        sql -> {
          new UsageTables(sql).setCounting(counting, Instant.now());
          return true;
        });
    if (counting) {
      Counter dropped =
          Counter.builder("skillstream.usage.dropped")
              .description("Records of the usage topic that could not be counted")
              .register(meters);
      UsageProjector projector =
          new UsageProjector(cluster, database, count -> dropped.increment((double) count));
      parts.add(projector);
      projector.start();
    }
  }

  /** For the api role. Null if uses are not counted. */
  @Nullable UsageChannel openChannel() {
    if (!counting) {
      return null;
    }
    Counter lost =
        Counter.builder("skillstream.usage.lost")
            .description(
                "Reads and downloads that were given up before they reached the usage topic")
            .register(meters);
    KafkaUsageChannel channel =
        new KafkaUsageChannel(cluster, count -> lost.increment((double) count));
    parts.add(channel);
    return channel;
  }

  /**
   * One that exists is taken as it is, since no total depends on its partitions or its settings.
   */
  private void ensureTopic(int partitions) throws ExecutionException, InterruptedException {
    String topic = cluster.topics().usage();
    try (Admin admin = cluster.admin()) {
      if (!admin.listTopics().names().get().contains(topic)) {
        Map<String, String> settings = new HashMap<>(TopicAdmin.FOR_A_WEEK);
        settings.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(UsageLimits.KEPT.toMillis()));
        settings.put(TopicAdmin.UNPACKED_SIZE, Integer.toString(Limits.MIB));
        TopicAdmin.create(admin, Map.of(topic, settings), partitions);
      }
    }
  }

  @Override
  public void close() throws Exception {
    for (AutoCloseable part : parts) {
      part.close();
    }
  }
}
