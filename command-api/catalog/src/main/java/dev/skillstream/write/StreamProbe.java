package dev.skillstream.write;

import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;

/**
 * Finds out whether commands are being decided, by asking each partition a question that changes
 * nothing. It asks only while someone wants to know, so an idle store stays idle.
 */
public final class StreamProbe {
  private static final Duration INTERVAL = Duration.ofSeconds(5);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final CommandChannel channel;
  private final Collection<String> vaultOfEachPartition;
  private CompletableFuture<?> latest = CompletableFuture.completedFuture(true);
  private Instant asked = Instant.EPOCH;
  private volatile boolean everAnswered;
  private boolean answering = true;

  public StreamProbe(CommandChannel channel, int partitions) {
    this.channel = channel;
    vaultOfEachPartition = Topics.vaultOfEachPartition(partitions);
  }

  /** Never waits: it gives the last finding, and starts the next. */
  public synchronized boolean isAnswered() {
    Instant now = Instant.now();
    if (!latest.isDone()) {
      answering &= asked.plus(PATIENCE).isAfter(now);
      return answering;
    }
    answering = !latest.isCompletedExceptionally();
    if (!answering || asked.plus(INTERVAL).isBefore(now)) {
      asked = now;
      latest =
          CompletableFuture.completedFuture(now)
              .thenComposeAsync(time -> ask())
              .thenRun(() -> everAnswered = true);
    }
    return answering;
  }

  /** Whether every partition has answered at some time. Until then each call asks again. */
  public boolean wasEverAnswered() {
    return everAnswered || (isAnswered() && everAnswered);
  }

  private CompletableFuture<Void> ask() {
    return CompletableFuture.allOf(
        vaultOfEachPartition.stream()
            .map(vaultId -> channel.recall(vaultId, Reserved.SYSTEM_ACTOR, "probe"))
            .toArray(CompletableFuture[]::new));
  }
}
