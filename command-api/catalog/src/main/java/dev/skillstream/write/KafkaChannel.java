package dev.skillstream.write;

import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.outcome.FollowUp;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.wire.Cluster;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Appends commands to the commands topic, and hears their outcomes on the outcomes topic. */
public final class KafkaChannel implements CommandChannel, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final SkillstreamClient client;
  private final KafkaWatch watch;

  public KafkaChannel(Cluster cluster) {
    client = new SkillstreamClient(cluster, PATIENCE);
    watch = new KafkaWatch(cluster);
  }

  @Override
  public CompletableFuture<Outcome> submit(CommandBuilder command) {
    return heard(client.submit(command));
  }

  @Override
  public CompletableFuture<Optional<Outcome>> recall(
      String vaultId, String actor, String commandId) {
    return heard(client.recall(vaultId, actor, commandId));
  }

  @Override
  public CompletableFuture<Outcome> outcomeOf(FollowUp followUp) {
    return client.outcomeOf(followUp);
  }

  @Override
  public @Nullable OutcomeDetails detailsOf(Outcome outcome) {
    return client.detailsOf(outcome);
  }

  @Override
  public @Nullable Outcome recentOutcome(String commandId) {
    return client.recentOutcome(commandId);
  }

  @Override
  public boolean isDown() {
    return watch.isDown();
  }

  /** Any answer shows that Kafka is up. */
  private <T> CompletableFuture<T> heard(CompletableFuture<T> answer) {
    return answer.thenApply(
        given -> {
          watch.heard();
          return given;
        });
  }

  @Override
  public void close() {
    watch.close();
    client.close();
  }
}
