package dev.skillstream.write;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.Command;
import dev.skillstream.outcome.FollowUp;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.outcome.Status;
import dev.skillstream.screening.Disclosure;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps off the commands topic what a vault would refuse as a secret. The decider's own refusal
 * would come too late, since the topic keeps a command for seven days. Every command of this
 * process passes through here, dry runs too.
 */
final class ScreenedChannel implements CommandChannel {
  private final CommandChannel next;
  private final Screener screener;
  private final Cache<Outcome, OutcomeDetails> details = Caffeine.newBuilder().weakKeys().build();

  ScreenedChannel(CommandChannel next, Screener screener) {
    this.next = next;
    this.screener = screener;
  }

  @Override
  public CompletableFuture<Outcome> submit(CommandBuilder command) {
    try {
      Screener.Verdict verdict = screener.judge(command);
      return verdict.stopsIt()
          ? CompletableFuture.completedFuture(rejection(command.command(), verdict))
          : next.submit(command);
    } catch (ExecutionException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /** As the decider would have answered. No vault remembers it, so the id can be used again. */
  private Outcome rejection(Command command, Screener.Verdict verdict) {
    Outcome probe = verdict.probe().orElseThrow();
    Outcome.Builder outcome =
        Outcome.newBuilder(probe)
            .setCommandId(command.getCommandId())
            .setRequestHash(command.getRequestHash());
    if (probe.getStatus() == Status.REJECTED) {
      return outcome.build();
    }
    List<Problem> problems = verdict.found().stream().map(Disclosure::refusal).toList();
    Outcome refusal =
        outcome
            .setStatus(Status.REJECTED)
            .setCode(ProblemCode.INVALID)
            .setIds(List.of())
            .setProblems(problems)
            .setProblemCount(problems.size())
            .build();
    details.put(
        refusal,
        new OutcomeDetails(
            false,
            List.of(),
            verdict.found().stream().map(Disclosure::position).toList(),
            List.of()));
    return refusal;
  }

  @Override
  public @Nullable OutcomeDetails detailsOf(Outcome outcome) {
    OutcomeDetails own = details.getIfPresent(outcome);
    return own != null ? own : next.detailsOf(outcome);
  }

  @Override
  public CompletableFuture<Optional<Outcome>> recall(
      String vaultId, String actor, String commandId) {
    return next.recall(vaultId, actor, commandId);
  }

  @Override
  public CompletableFuture<Outcome> outcomeOf(FollowUp followUp) {
    return next.outcomeOf(followUp);
  }

  @Override
  public @Nullable Outcome recentOutcome(String commandId) {
    return next.recentOutcome(commandId);
  }

  @Override
  public boolean isDown() {
    return next.isDown();
  }
}
