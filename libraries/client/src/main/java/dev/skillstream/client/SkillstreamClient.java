package dev.skillstream.client;

import dev.skillstream.command.Chunk;
import dev.skillstream.command.Command;
import dev.skillstream.command.OutcomeAsked;
import dev.skillstream.outcome.FollowUp;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * Submits commands and reports their outcomes. One instance serves any number of threads.
 *
 * <p>Futures complete on the thread that reads outcomes: do not block in their callbacks. A
 * rejection is an ordinary {@link Outcome}; a future fails only with {@link
 * OutcomeUnknownException}.
 */
public final class SkillstreamClient implements AutoCloseable {
  private static final Duration RESEND_AFTER = Duration.ofSeconds(10);
  private static final int FEW = 4;

  private final Cluster cluster;
  private final Duration timeout;
  private final Producer<String, byte[]> producer;
  private final OutcomeListener outcomes;
  // One thread may be held up in a flush.
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(
          2,
          task -> {
            Thread thread = new Thread(task, "skillstream-retries");
            thread.setDaemon(true);
            return thread;
          },
          new ThreadPoolExecutor.DiscardPolicy());

  private final AtomicBoolean flushing = new AtomicBoolean();

  /** Connects, and gives each command a minute. */
  public SkillstreamClient(Cluster cluster) {
    this(cluster, Duration.ofMinutes(1));
  }

  public SkillstreamClient(Cluster cluster, Duration timeout) {
    this(cluster, timeout, producerFor(cluster), () -> OutcomeListener.fromTheEnd(cluster));
  }

  /** Takes the producer over, and closes it if the listener cannot be started. */
  SkillstreamClient(
      Cluster cluster,
      Duration timeout,
      Producer<String, byte[]> producer,
      Supplier<OutcomeListener> listener) {
    this.cluster = cluster;
    this.timeout = timeout;
    this.producer = producer;
    try {
      outcomes = listener.get();
    } catch (RuntimeException e) {
      producer.close();
      throw e;
    }
    timer.setRemoveOnCancelPolicy(true);
  }

  private static Producer<String, byte[]> producerFor(Cluster cluster) {
    int patience = (int) RESEND_AFTER.toMillis();
    Map<String, Object> settings =
        cluster.with(
            Map.of(
                "linger.ms",
                5,
                "batch.size",
                256 * Limits.KIB,
                "buffer.memory",
                16 * Limits.MIB,
                "max.block.ms",
                patience,
                "request.timeout.ms",
                patience / 2));
    // The producer refuses a delivery timeout below these two, which the cluster's settings may
    // raise.
    int least =
        Stream.of("linger.ms", "request.timeout.ms")
            .mapToInt(name -> Integer.parseInt(String.valueOf(settings.get(name)).strip()))
            .sum();
    settings.put("delivery.timeout.ms", Math.max(patience, least));
    return cluster.producer(settings);
  }

  /**
   * Sends a command. If sending fails, it is sent again under the same id until the time is up.
   *
   * @throws RecordTooLargeException if the command is too large even without its content
   */
  public CompletableFuture<Outcome> submit(CommandBuilder builder) {
    Command command = builder.command();
    byte[] encoded = cluster.wire().encode(command);
    if (encoded.length > Limits.COMMAND_SIZE) {
      throw new RecordTooLargeException(
          Limits.exceeded(
              "the command, without its large content,",
              encoded.length,
              Limits.COMMAND_SIZE,
              "bytes"));
    }
    CompletableFuture<Outcome> outcome =
        expect(new OutcomeListener.Key(command.getVaultId(), command.getCommandId()));
    if (encoded.length <= Limits.RECORD_SIZE) {
      send(builder, encoded, outcome);
    } else {
      CommandBuilder envelope = builder.withChangesSentAhead(encoded);
      send(envelope, cluster.wire().encode(envelope.command()), outcome);
    }
    return outcome;
  }

  /** Asks a vault for the outcome of an actor's earlier command. Empty if it remembers none. */
  public CompletableFuture<Optional<Outcome>> recall(
      String vaultId, String actor, String commandId) {
    CompletableFuture<Outcome> earlier = new CompletableFuture<>();
    outcomes.expect(new OutcomeListener.Key(vaultId, commandId), earlier);
    return submit(new CommandBuilder(vaultId, actor).dryRun(true).add(new OutcomeAsked(commandId)))
        .thenApply(answered -> Optional.ofNullable(earlier.getNow(null)))
        .whenComplete((found, failure) -> earlier.cancel(false));
  }

  /** The outcome of the command that finishes another's work in a second vault. */
  public CompletableFuture<Outcome> outcomeOf(FollowUp followUp) {
    OutcomeListener.Key key =
        new OutcomeListener.Key(followUp.getVaultId(), followUp.getCommandId());
    CompletableFuture<Outcome> outcome = expect(key);
    Outcome known = outcomes.recent(key);
    if (known != null) {
      outcome.complete(known);
    }
    return outcome;
  }

  /**
   * The new versions, the refused changes and the warnings that came with an outcome, and whether
   * it was a repeat. Null if this client did not give the outcome, or the store is older than
   * 0.3.0.
   */
  public @Nullable OutcomeDetails detailsOf(Outcome outcome) {
    return outcomes.detailsOf(outcome);
  }

  /** An outcome that this client has seen lately, whoever sent the command. */
  public @Nullable Outcome recentOutcome(String commandId) {
    return outcomes.recent(commandId);
  }

  private CompletableFuture<Outcome> expect(OutcomeListener.Key key) {
    CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    outcomes.expect(key, outcome);
    unlessDone(
        outcome,
        timeout,
        () -> outcome.completeExceptionally(new OutcomeUnknownException(key.commandId(), null)));
    return outcome;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback sees every failure.
  private void send(CommandBuilder builder, byte[] encoded, CompletableFuture<Outcome> outcome) {
    Command command = builder.command();
    AtomicBoolean failed = new AtomicBoolean();
    Callback callback =
        (stored, failure) -> {
          if (failure == null || failed.getAndSet(true)) {
            return;
          }
          if (failure instanceof RetriableException) {
            unlessDone(
                outcome,
                Duration.ofMillis(100),
                () -> ForkJoinPool.commonPool().execute(() -> send(builder, encoded, outcome)));
          } else {
            outcome.completeExceptionally(
                new OutcomeUnknownException(command.getCommandId(), failure));
          }
        };
    List<Future<RecordMetadata>> chunks = new ArrayList<>();
    for (Chunk chunk : builder.chunks()) {
      if (!failed.get()) {
        chunks.add(producer.send(record(command, cluster.wire().encode(chunk)), callback));
      }
    }
    // A command that overtook a lost chunk would be rejected for good under its id.
    if (allStored(chunks) && !failed.get()) {
      producer.send(record(command, encoded), callback);
      hurryIfAlone();
    }
  }

  /** Waiting to fill a batch pays only while many commands are under way. */
  private void hurryIfAlone() {
    if (outcomes.waiting() <= FEW && flushing.compareAndSet(false, true)) {
      timer.execute(
          () -> {
            try {
              producer.flush();
            } finally {
              flushing.set(false);
            }
          });
    }
  }

  private static boolean allStored(List<Future<RecordMetadata>> sends) {
    try {
      for (Future<RecordMetadata> send : sends) {
        send.get();
      }
      return true;
    } catch (ExecutionException reportedToTheCallback) {
      return false;
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private ProducerRecord<String, byte[]> record(Command command, byte[] value) {
    return new ProducerRecord<>(cluster.topics().commands(), command.getVaultId(), value);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The stage only cancels the timer.
  private void unlessDone(CompletableFuture<Outcome> outcome, Duration delay, Runnable action) {
    if (!timer.isShutdown()) {
      ScheduledFuture<?> scheduled =
          timer.schedule(action, delay.toMillis(), TimeUnit.MILLISECONDS);
      outcome.whenComplete((result, failure) -> scheduled.cancel(false));
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
    producer.close(Duration.ofSeconds(5));
    outcomes.close();
  }
}
