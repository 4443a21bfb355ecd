package dev.skillstream.topology;

import dev.skillstream.streams.Unfit;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Set;

/**
 * What the topology's processors are given.
 *
 * @param partitions how many the commands topic has
 * @param setAside records, as {@code partition@offset}, to reject without deciding them
 * @param checkState throws {@link Unfit} if the local stores cannot be trusted
 */
public record StreamSetup(
    Topics topics,
    Wire wire,
    int partitions,
    String commandsTopicId,
    Set<String> setAside,
    Transactions transactions,
    Runnable checkState,
    StreamObserver observer) {
  /** One partition and nothing to watch, as for Kafka's test driver. */
  public static StreamSetup single() {
    return new StreamSetup(
        Topics.DEFAULT,
        Wire.builtIn(),
        1,
        "",
        Set.of(),
        new Transactions(Duration.ofDays(1), InstantSource.system()),
        () -> {},
        new StreamObserver() {});
  }
}
