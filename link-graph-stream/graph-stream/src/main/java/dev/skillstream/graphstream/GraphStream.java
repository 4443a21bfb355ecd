package dev.skillstream.graphstream;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.mentions.Names;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.streams.LocalState;
import dev.skillstream.streams.StreamTuning;
import dev.skillstream.streams.TopicAdmin;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the graph topology running, exactly once. Nothing else depends on it, so whatever stops it
 * is logged and tried again, and never ends the process.
 */
public final class GraphStream implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GraphStream.class);
  private static final Duration WATCH = Duration.ofSeconds(5);
  private static final Duration TICK = Duration.ofMillis(250);

  private final Cluster cluster;
  private final RecentScans scans;
  private final Options options;
  private final Admin lagAdmin;
  private final Thread thread = new Thread(this::run, "graph-stream");
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile @Nullable KafkaStreams streams;
  private volatile @Nullable String fault;

  /** How one process runs it. Each option means the same as for the decider's stream. */
  public record Options(int partitions, Path stateDir, String instanceId, int standbyReplicas) {}

  /** Does not start it. */
  public GraphStream(Cluster cluster, RecentScans scans, Options options) {
    this.cluster = cluster;
    this.scans = scans;
    this.options = options;
    lagAdmin = briefAdmin(cluster);
  }

  /** A scrape of the metrics must not wait a minute for a broker that is down. */
  private static Admin briefAdmin(Cluster cluster) {
    Map<String, Object> settings = cluster.with(Map.of());
    settings.putAll(Map.of("default.api.timeout.ms", 2_000, "request.timeout.ms", 2_000));
    return Admin.create(settings);
  }

  public void start() {
    thread.start();
  }

  /** Why it is not running; empty if it is. */
  public Optional<String> obstacle() {
    KafkaStreams running = streams;
    return running != null && running.state() == KafkaStreams.State.RUNNING
        ? Optional.empty()
        : Optional.of("the graph stream to run" + (fault == null ? "" : ": " + fault));
  }

  /** Why it has stopped or cannot start; empty while it runs or is first starting. */
  public Optional<String> fault() {
    return Optional.ofNullable(fault).filter(known -> obstacle().isPresent());
  }

  /**
   * The records of the events topic past the application's committed offsets. Kafka is asked, since
   * a stream that is dead has no consumer that could say. NaN if Kafka does not answer.
   */
  public double lag() {
    try {
      return GraphTopics.lag(lagAdmin, cluster.topics(), options.partitions());
    } catch (ExecutionException e) {
      return Double.NaN;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Double.NaN;
    }
  }

  private void run() {
    try (Admin admin = cluster.admin()) {
      do {
        try {
          runOn(GraphTopics.ensure(cluster, options.partitions()), admin);
        } catch (IOException | ExecutionException | RuntimeException e) {
          String cause = causeOf(e);
          if (closed.getCount() > 0 && !Objects.equals(cause, fault)) {
            LOG.warn("The graph stream cannot run, and is tried again: {}", cause);
          }
          fault = cause;
        }
      } while (!closed.await(1, TimeUnit.SECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns when the stream has failed, a topic has been replaced, or the process is stopping. */
  private void runOn(GraphTopics topics, Admin admin)
      throws IOException, ExecutionException, InterruptedException {
    Path folder = options.stateDir().resolve(topics.generation());
    if (!Files.exists(folder)) {
      Utils.delete(options.stateDir().toFile());
    }
    Duration tombstoneLife = TopicAdmin.tombstoneLife(admin, topics.changelog());
    LocalState localState =
        new LocalState(admin, topics.changelog(), options.partitions(), folder, tombstoneLife);
    KafkaStreams running =
        new KafkaStreams(
            new GraphTopology(
                    cluster.topics(),
                    cluster.wire(),
                    partition -> {
                      localState.check();
                      return new KafkaLogReader(cluster, partition);
                    },
                    scans,
                    Names.RULES + "/" + topics.graphId())
                .build(),
            settings(topics, folder));
    try {
      running.setUncaughtExceptionHandler(
          failure -> {
            fault = causeOf(failure);
            LOG.warn("The graph stream failed; its open transaction is redone", failure);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
          });
      localState.prepare(running::cleanUp);
      streams = running;
      running.start();
      for (long tick = 1;
          !closed.await(TICK.toMillis(), TimeUnit.MILLISECONDS)
              && running.state().isRunningOrRebalancing();
          tick++) {
        if (tick % WATCH.dividedBy(TICK) == 0) {
          if (!GraphTopics.of(admin, cluster.topics()).equals(topics)) {
            return;
          }
          localState.confirm();
          fault = obstacle().isEmpty() ? null : fault;
        }
      }
    } finally {
      running.close(Duration.ofSeconds(15));
    }
  }

  private static String causeOf(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return requireNonNullElse(cause.getMessage(), cause.toString()).lines().findFirst().orElse("");
  }

  private Properties settings(GraphTopics topics, Path folder) {
    Map<String, Object> settings = StreamTuning.settings();
    // No write waits for these commits, so they are few: each costs several disk syncs.
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 150);
    settings.put(StreamsConfig.POLL_MS_CONFIG, 50);
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 4 * Limits.MIB);
    settings.put("main.consumer.max.partition.fetch.bytes", Limits.MIB);
    settings.put("main.consumer.max.poll.records", 1_000);
    // While it is behind, what it has not read stays on the broker and not on the heap.
    settings.put("buffered.records.per.partition", 8);
    // One command may change the edges of every text in its vault.
    settings.put("producer.transaction.timeout.ms", 120_000);
    settings.put("producer.buffer.memory", 8 * Limits.MIB);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, options.standbyReplicas());
    settings.put("main.consumer.group.instance.id", options.instanceId());
    Properties all = new Properties();
    all.putAll(cluster.with(settings));
    all.put(StreamsConfig.APPLICATION_ID_CONFIG, topics.applicationId());
    all.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    return all;
  }

  @Override
  public void close() throws InterruptedException {
    closed.countDown();
    lagAdmin.close(Duration.ZERO);
    if (!thread.isAlive()) {
      return;
    }
    thread.join(20_000);
    thread.interrupt();
  }
}
