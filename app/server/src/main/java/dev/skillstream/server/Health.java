package dev.skillstream.server;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Judges whether a process is alive and ready, from the parts that it was told to watch. */
final class Health {
  private static final Duration UNREADY_AFTER = Duration.ofSeconds(10);
  private static final Duration DEAD_AFTER = Duration.ofSeconds(30);

  private final Map<String, BooleanSupplier> conditions = new LinkedHashMap<>();
  private Supplier<Optional<String>> failure = Optional::empty;
  private Function<Duration, Optional<String>> stuck = patience -> Optional.empty();
  private Supplier<Optional<String>> graphObstacle = Optional::empty;
  private Supplier<Optional<String>> graphFault = Optional::empty;
  private BooleanSupplier deciding = () -> true;
  private volatile boolean setUp;
  private volatile boolean stopping;

  /** The process is not ready unless this holds. {@code awaited} completes "waiting for". */
  void require(String awaited, BooleanSupplier condition) {
    conditions.merge(
        awaited, condition, (one, other) -> () -> one.getAsBoolean() && other.getAsBoolean());
  }

  /**
   * Watches the decider's stream.
   *
   * @param failure why it has stopped for good
   * @param stuck the record that it has been unable to commit for the given time
   */
  void watchStream(Supplier<Optional<String>> failure, Function<Duration, Optional<String>> stuck) {
    this.failure = failure;
    this.stuck = stuck;
  }

  /**
   * Watches the graph stream.
   *
   * @param obstacle what the process waits for, if the graph is its only job
   * @param fault why the stream has stopped, which a process with other jobs only reports
   */
  void watchGraph(Supplier<Optional<String>> obstacle, Supplier<Optional<String>> fault) {
    graphFault = fault;
    graphObstacle = obstacle;
  }

  /** The probe sends commands, so it is asked only when nothing else is missing. */
  void watchDecisions(BooleanSupplier probe) {
    deciding = probe;
  }

  void markSetUp() {
    setUp = true;
  }

  void markStopping() {
    stopping = true;
  }

  boolean isStopping() {
    return stopping;
  }

  boolean meetsConditions() {
    return conditions.values().stream().allMatch(BooleanSupplier::getAsBoolean);
  }

  /** Why a part has failed for good. */
  Optional<String> failure() {
    return failure.get();
  }

  /** The record that keeps the decider's stream from going on. */
  Optional<String> obstacle() {
    return stuck.apply(UNREADY_AFTER);
  }

  boolean isAlive() {
    return failure().or(() -> stuck.apply(DEAD_AFTER)).isEmpty();
  }

  /** What is wrong, but does not keep the process from being ready. */
  List<String> warnings() {
    return graphFault.get().map(fault -> "the graph stream is not running: " + fault).stream()
        .toList();
  }

  /** What keeps the process from being ready; empty once it is. */
  List<String> waitingFor() {
    if (stopping) {
      return List.of("nothing: it is stopping");
    }
    List<String> waiting =
        conditions.entrySet().stream()
            .filter(condition -> !condition.getValue().getAsBoolean())
            .map(Map.Entry::getKey)
            .collect(Collectors.toCollection(ArrayList::new));
    obstacle().ifPresent(waiting::add);
    graphObstacle.get().ifPresent(waiting::add);
    if (!waiting.isEmpty()) {
      return waiting;
    } else if (!setUp) {
      return List.of("the first commands to be decided");
    }
    return deciding.getAsBoolean() ? List.of() : List.of("commands to be decided");
  }
}
