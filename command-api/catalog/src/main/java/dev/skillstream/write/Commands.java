package dev.skillstream.write;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.message.Failure;
import dev.skillstream.outcome.FollowUp;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.outcome.OutcomeWarning;
import dev.skillstream.outcome.Status;
import dev.skillstream.projection.Progress;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Tables;
import dev.skillstream.read.ContentBudget;
import dev.skillstream.read.Reading;
import dev.skillstream.screening.Sighting;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.DatabaseException;
import dev.skillstream.tables.Dialect;
import dev.skillstream.wire.Reserved;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The one write path: submits a command, and returns once the tables show what it did. */
public final class Commands {
  private static final Duration PROJECTION_PATIENCE = Duration.ofSeconds(20);

  private static final int SYSTEM_BATCH = 200;
  private static final Duration KEY_LIFE = Duration.ofDays(8);

  private static final Pattern RANDOM_ID =
      Pattern.compile("[^:]+:\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private final CommandChannel channel;
  private final Screener screener;
  private final Database database;
  private final Progress progress;
  private final ContentBudget budget;
  private final Timer latency;
  private final Backpressure backpressure;
  private final WritesInFlight inFlight = new WritesInFlight();

  public Commands(
      CommandChannel channel,
      Database database,
      Progress progress,
      ContentBudget budget,
      Backpressure backpressure,
      MeterRegistry meters) {
    this.backpressure = backpressure;
    screener = new Screener(channel, database, progress);
    this.channel = new ScreenedChannel(channel, screener);
    this.database = database;
    this.progress = progress;
    this.budget = budget;
    latency =
        Timer.builder("skillstream.write")
            .description("From submitting a command until the tables show it")
            .serviceLevelObjectives(
                LongStream.of(10, 25, 50, 100, 250, 500, 1_000, 5_000)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(meters);
  }

  /**
   * Returns the accepted outcome; for a command that takes two steps, the first step's.
   *
   * @throws Failure if it is rejected, or its outcome is unknown
   */
  public Outcome run(Caller caller, CommandBuilder command) {
    return runSteps(caller, command).get(0);
  }

  /** As {@link #run(Caller, CommandBuilder)}, for a command of one change. */
  public Outcome run(Intent intent, String vaultId, Object change) {
    return run(intent.caller(), intent.command(vaultId).add(change));
  }

  /**
   * As {@link #run}, but returns on the outcome, when the tables may not show it yet. If it has
   * moved a slug, the next read of its vault waits for it, so that no slug is taken for the wrong
   * skill.
   */
  public Outcome runUnshown(Caller caller, CommandBuilder command) {
    TokenReach.check(caller, command.command());
    String id = command.command().getCommandId();
    long start = System.nanoTime();
    List<Outcome> steps =
        paced(
            List.of(command),
            () -> awaitSteps(id, channel.submit(command).thenApply(Optional::of), false));
    latency.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
    Outcome outcome = accepted(caller, command.command().getRequestHash(), steps).get(0);
    if (command.command().getChanges().stream().anyMatch(Commands::movesASlug)) {
      progress.expect(outcome.getVaultId(), outcome.getSequence());
    }
    return outcome;
  }

  private static boolean movesASlug(Object change) {
    return change instanceof SkillCreated
        || change instanceof SkillDeleted
        || (change instanceof SkillUpdated update && update.getSlug() != null);
  }

  /**
   * Waits until the tables show all that has been decided in these vaults, whichever process asked
   * for it. It takes a round trip to the decider: an empty command is rejected, and gets the
   * vault's sequence.
   */
  public void awaitDecided(Set<String> vaultIds) {
    runAll(
            vaultIds.stream()
                .map(id -> new CommandBuilder(id, Reserved.SYSTEM_ACTOR).dryRun(true))
                .toList())
        .forEach(steps -> awaitShown(steps.get(0).getVaultId(), steps.get(0).getSequence()));
  }

  /** Whether other processes may answer writes to the same tables. */
  public boolean hasPeers() {
    return database.dialect() == Dialect.POSTGRESQL;
  }

  private void awaitShown(String vaultId, long sequence) {
    try {
      if (progress.await(vaultId, sequence, PROJECTION_PATIENCE)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new Failure(
        Failure.Kind.UNAVAILABLE,
        "The tables do not show an earlier write yet, so nothing was changed; try again shortly");
  }

  /** What came with an outcome. */
  public OutcomeDetails detailsOf(Outcome outcome) {
    return requireNonNullElse(
        channel.detailsOf(outcome), new OutcomeDetails(false, List.of(), List.of(), List.of()));
  }

  /** The secrets and the hidden text that an accepted command brought, each in a sentence. */
  public List<String> findingsOf(Outcome outcome) {
    return detailsOf(outcome).getWarnings().stream()
        .filter(warning -> Sighting.isCode(warning.getCode()))
        .map(OutcomeWarning::getMessage)
        .toList();
  }

  /**
   * What a command would bring. Nothing of it is sent. An actor who may not write is told nothing.
   */
  public Doubts doubtsAbout(CommandBuilder command) {
    return admitted(
        command.command().getVaultId(),
        () -> {
          try {
            Screener.Verdict verdict = screener.judge(command);
            return new Doubts(verdict.found(), verdict.refused());
          } catch (ExecutionException e) {
            throw new Failure(
                Failure.Kind.UNAVAILABLE,
                "The store is not answering, so nothing was changed; try again shortly");
          }
        });
  }

  /** As {@link #run}, with the outcome of each step. */
  public List<Outcome> runSteps(Caller caller, CommandBuilder command) {
    TokenReach.check(caller, command.command());
    return accepted(caller, command.command().getRequestHash(), runAll(List.of(command)).get(0));
  }

  /**
   * The steps of the request that first used this intent's key; empty if there was none, or it is
   * forgotten. A retry must be answered from these, since its names may now mean other skills.
   *
   * @throws Failure if that request was rejected, or was another
   */
  public List<Outcome> firstTry(Intent intent) {
    String key = intent.key();
    if (key == null || intent.onlyChecks()) {
      return List.of();
    }
    String id = Intent.commandId(intent.caller(), key);
    List<Outcome> steps = recall(intent.caller(), id, knownVaultOf(id).stream().toList());
    return steps.isEmpty() ? steps : accepted(intent.caller(), intent.requestHash(), steps);
  }

  /** The steps of one of the caller's commands, rejected or not; empty if no vault remembers it. */
  public List<Outcome> lookUp(Caller caller, String commandId) {
    Outcome recent = channel.recentOutcome(commandId);
    if (recent != null && recent.getFollowUp() == null) {
      return List.of(recent);
    }
    return recall(
        caller,
        commandId,
        knownVaultOf(commandId)
            .map(List::of)
            .orElseGet(
                () ->
                    Stream.concat(Stream.of(Reserved.DIRECTORY), caller.vaultIds().stream())
                        .toList()));
  }

  /** The command of this id that changed something, if its key still binds. */
  public Optional<HistoryQueries.Logged> logged(String commandId) {
    return Optional.ofNullable(
            database.<HistoryQueries.@Nullable Logged>read(
                sql -> new HistoryQueries(sql).command(commandId)))
        .filter(command -> Instant.parse(command.time()).plus(KEY_LIFE).isAfter(Instant.now()));
  }

  private Optional<String> knownVaultOf(String commandId) {
    return Optional.ofNullable(channel.recentOutcome(commandId))
        .map(Outcome::getVaultId)
        .or(() -> logged(commandId).map(HistoryQueries.Logged::vaultId));
  }

  private List<Outcome> recall(Caller caller, String commandId, List<String> vaultIds) {
    return vaultIds.isEmpty()
        ? List.of()
        : admitted(
            vaultIds.get(0),
            () -> {
              for (CompletableFuture<Optional<Outcome>> answer :
                  vaultIds.stream()
                      .map(vaultId -> channel.recall(vaultId, caller.id(), commandId))
                      .toList()) {
                List<Outcome> steps = awaitSteps(commandId, answer, true);
                if (!steps.isEmpty()) {
                  return steps;
                }
              }
              return List.of();
            });
  }

  private List<Outcome> accepted(Caller caller, @Nullable String given, List<Outcome> steps) {
    String first = steps.get(0).getRequestHash();
    // A hash of format 1 is the start of today's.
    // A request without a key has no hash, and may be retried under the random id that it got.
    boolean reused =
        given != null
            && (first == null
                ? !RANDOM_ID.matcher(steps.get(0).getCommandId()).matches()
                : !given.equals(first) && !given.startsWith(first + ":"));
    if (reused) {
      throw new Failure(
          Failure.Kind.KEY_REUSED, "This Idempotency-Key was used for a different request");
    }
    Outcome last = steps.get(steps.size() - 1);
    if (last.getStatus() == Status.REJECTED) {
      throw database.read(sql -> Rejections.of(last, new Reading(new Tables(sql), caller, budget)));
    }
    return steps;
  }

  /**
   * Submits commands in order without waiting in between. Gives each one's steps, rejected or not.
   */
  public List<List<Outcome>> runAll(List<CommandBuilder> commands) {
    return paced(
        commands,
        () -> {
          long start = System.nanoTime();
          List<CompletableFuture<Outcome>> pending =
              commands.stream().map(channel::submit).toList();
          List<List<Outcome>> decided = new ArrayList<>();
          for (int i = 0; i < pending.size(); i++) {
            decided.add(
                awaitSteps(
                    commands.get(i).command().getCommandId(),
                    pending.get(i).thenApply(Optional::of),
                    true));
            latency.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
          }
          return decided;
        });
  }

  /** Sends one command of the store's own for each item, and ignores those that are rejected. */
  public <T> void runAsSystem(
      List<T> items, Function<T, String> vaultId, Function<T, Object> change) {
    for (int from = 0; from < items.size(); from += SYSTEM_BATCH) {
      runAll(
          items.subList(from, Math.min(items.size(), from + SYSTEM_BATCH)).stream()
              .map(
                  item ->
                      new CommandBuilder(vaultId.apply(item), Reserved.SYSTEM_ACTOR)
                          .add(change.apply(item)))
              .toList());
    }
  }

  /** As {@link #admitted}, once each vault that gets new texts is ready for them. */
  private <T> T paced(List<CommandBuilder> commands, Supplier<T> work) {
    return admitted(
        commands.isEmpty() ? Reserved.DIRECTORY : commands.get(0).command().getVaultId(),
        () -> {
          backpressure.admit(commands);
          return work.get();
        });
  }

  private <T> T admitted(String vaultId, Supplier<T> work) {
    if (channel.isDown()) {
      throw new Failure(
          Failure.Kind.UNAVAILABLE,
          "Kafka is not answering, so nothing was changed; try again shortly");
    }
    inFlight.enter(vaultId);
    try {
      return work.get();
    } catch (RecordTooLargeException e) {
      throw new Failure(Failure.Kind.TOO_LARGE, String.valueOf(e.getMessage()));
    } finally {
      inFlight.leave(vaultId);
    }
  }

  private List<Outcome> awaitSteps(
      String commandId, CompletableFuture<Optional<Outcome>> first, boolean untilShown) {
    String doubt = "Command " + commandId + " has no outcome yet";
    try {
      List<Outcome> steps = new ArrayList<>(first.get().stream().toList());
      if (steps.isEmpty()) {
        return steps;
      }
      FollowUp followUp = steps.get(0).getFollowUp();
      if (followUp != null) {
        steps.add(channel.outcomeOf(followUp).get());
      }
      if (!untilShown || steps.get(steps.size() - 1).getStatus() == Status.REJECTED) {
        return steps;
      }
      doubt = "Command " + commandId + " was accepted, but the tables do not show it yet";
      boolean shown = true;
      for (Outcome step : steps) {
        shown = shown && progress.await(step.getVaultId(), step.getSequence(), PROJECTION_PATIENCE);
      }
      if (shown) {
        return steps;
      }
    } catch (ExecutionException | DatabaseException e) {
      LoggerFactory.getLogger(Commands.class).warn("{}: {}", doubt, e.toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new Failure(
        Failure.Kind.OUTCOME_UNKNOWN,
        doubt + "; look it up, or send the request again with this id as its Idempotency-Key",
        List.of(),
        commandId);
  }
}
