package dev.skillstream.write;

import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.outcome.FollowUp;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The way from {@link Commands} to the decider and back. In a server that is Kafka, and in the
 * modules' tests it is the same topology in Kafka's test driver. The calls mean what they do in
 * {@link SkillstreamClient}.
 */
public interface CommandChannel {
  CompletableFuture<Outcome> submit(CommandBuilder command);

  CompletableFuture<Optional<Outcome>> recall(String vaultId, String actor, String commandId);

  CompletableFuture<Outcome> outcomeOf(FollowUp followUp);

  @Nullable OutcomeDetails detailsOf(Outcome outcome);

  @Nullable Outcome recentOutcome(String commandId);

  /** True if a command that is submitted now would only time out. */
  boolean isDown();
}
