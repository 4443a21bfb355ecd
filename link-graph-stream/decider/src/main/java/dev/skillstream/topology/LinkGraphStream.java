package dev.skillstream.topology;

import dev.skillstream.streams.LocalState;
import dev.skillstream.streams.StreamTuning;
import dev.skillstream.streams.TopicAdmin;
import dev.skillstream.streams.Unfit;
import dev.skillstream.wire.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the topology, exactly once. */
public final class LinkGraphStream implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LinkGraphStream.class);

  private static final Duration TRANSACTION_BUDGET = Duration.ofSeconds(2);
  private static final int CONFIRM_SECONDS = 10;

  private final Admin admin;
  private final Transactions transactions =
      new Transactions(TRANSACTION_BUDGET, InstantSource.system());
  private final LocalState localState;
  private final KafkaStreams streams;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "state-watch"));
  private volatile @Nullable String unfit;

  /**
   * How one process runs it.
   *
   * @param instanceId the same on every start with this {@code stateDir}, so a restart after a
   *     crash takes its partitions back without waiting for its old session to end
   * @param tombstoneLife how long the changelog has been keeping its tombstones
   * @param setAside records, as {@code partition@offset}, to reject without deciding them
   */
  public record Options(
      int partitions,
      Path stateDir,
      String instanceId,
      int standbyReplicas,
      Duration tombstoneLife,
      Set<String> setAside) {}

  public LinkGraphStream(Cluster cluster, Options options, StreamObserver observer)
      throws ExecutionException, InterruptedException {
    Map<String, Object> settings = StreamTuning.settings();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, options.stateDir.toString());
    settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, options.standbyReplicas);
    settings.put("main.consumer.group.instance.id", options.instanceId);
    Properties all = new Properties();
    all.putAll(cluster.with(settings));
    all.put(StreamsConfig.APPLICATION_ID_CONFIG, StoreTopics.applicationId(cluster.topics()));
    all.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    admin = cluster.admin();
    localState =
        new LocalState(
            admin,
            StoreTopics.changelog(cluster.topics()),
            options.partitions,
            options.stateDir,
            options.tombstoneLife);
    StreamSetup setup =
        new StreamSetup(
            cluster.topics(),
            cluster.wire(),
            options.partitions,
            TopicAdmin.idOf(admin, cluster.topics().commands()),
            options.setAside,
            transactions,
            localState::check,
            observer);
    streams =
        new KafkaStreams(
            LinkGraphTopology.build(setup),
            all,
            CommitPace.clients(transactions::committed, transactions::startOver));
    streams.setUncaughtExceptionHandler(this::recover);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until close.
  public void start() throws IOException, ExecutionException, InterruptedException {
    localState.prepare(streams::cleanUp);
    streams.start();
    timer.scheduleWithFixedDelay(this::watch, CONFIRM_SECONDS, CONFIRM_SECONDS, TimeUnit.SECONDS);
  }

  public boolean isRunning() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** What to tell an operator, if a record has gone uncommitted for this long or keeps failing. */
  public Optional<String> obstacle(Duration patience) {
    return transactions
        .stuckAt(patience)
        .map(
            place ->
                "record "
                    + place
                    + " of the commands topic to be decided; if it cannot be, start with"
                    + " --set-aside "
                    + place);
  }

  /** Why it has stopped for good. */
  public Optional<String> failure() {
    return Optional.ofNullable(unfit)
        .or(
            () ->
                streams.state() == KafkaStreams.State.ERROR
                    ? Optional.of("the stream has failed")
                    : Optional.empty());
  }

  private StreamThreadExceptionResponse recover(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Unfit) {
        unfit = cause.getMessage();
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
      }
    }
    LOG.error("A stream thread failed; its open transaction is redone by a new one", failure);
    LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  private void watch() {
    Optional<String> obstacle = obstacle(Duration.ofSeconds(CONFIRM_SECONDS));
    try {
      if (obstacle.isPresent()) {
        LOG.warn("Waiting for {}", obstacle.get());
      } else {
        localState.confirm();
      }
    } catch (Unfit e) {
      unfit = e.getMessage();
    } catch (IOException | ExecutionException | KafkaException e) {
      LOG.warn("The changelog's ends could not be noted: {}", e.toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
    streams.close(Duration.ofSeconds(15));
    admin.close(Duration.ZERO);
  }
}
