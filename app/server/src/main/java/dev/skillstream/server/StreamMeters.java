package dev.skillstream.server;

import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Status;
import dev.skillstream.topology.StreamObserver;
import dev.skillstream.wire.Words;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.stream.Stream;

/** Counts the commands that the stream decides, by outcome, and the records it cannot read. */
final class StreamMeters implements StreamObserver {
  private final MeterRegistry meters;
  private final Counter deadLetters;

  StreamMeters(MeterRegistry meters) {
    this.meters = meters;
    deadLetters = meters.counter("skillstream.dead.letters");
    // Each series is there from the start, so that a rate over it includes the first command.
    Stream.of(Status.values()).forEach(this::commands);
  }

  @Override
  public void decided(Outcome outcome) {
    commands(outcome.getStatus()).increment();
  }

  @Override
  public void deadLettered() {
    deadLetters.increment();
  }

  private Counter commands(Status status) {
    return meters.counter("skillstream.commands", "outcome", Words.of(status));
  }
}
