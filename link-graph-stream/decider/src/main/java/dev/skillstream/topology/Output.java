package dev.skillstream.topology;

import dev.skillstream.event.Event;
import dev.skillstream.outcome.DeadLetter;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.streams.Routed;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.OutcomeHeader;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** The processor's way to its five topics. Each sink is named after its topic. */
final class Output {
  private static final int KEPT_KEY = Limits.KIB;
  private static final int KEPT_VALUE = 64 * Limits.KIB;

  private final ProcessorContext<String, Routed> context;
  private final Topics topics;
  private final Wire wire;
  private final StreamObserver observer;

  Output(
      ProcessorContext<String, Routed> context, Topics topics, Wire wire, StreamObserver observer) {
    this.context = context;
    this.topics = topics;
    this.wire = wire;
    this.observer = observer;
  }

  void event(Event event) {
    EventRecords.write(
        event,
        topics,
        wire,
        (topic, key, value, headers) ->
            context.forward(
                new Record<>(
                    key,
                    new Routed(event.getVaultId(), value),
                    context.currentSystemTimeMs(),
                    new RecordHeaders(headers)),
                topic));
  }

  void outcome(Outcome outcome, OutcomeDetails details) {
    reply(outcome, details);
    observer.decided(outcome);
  }

  /** An outcome that does not count as a decision. */
  void reply(Outcome outcome, OutcomeDetails details) {
    context.forward(
        new Record<>(
            outcome.getCommandId(),
            new Routed(outcome.getVaultId(), wire.encode(outcome)),
            context.currentSystemTimeMs(),
            new RecordHeaders(List.of(OutcomeHeader.of(wire, details)))),
        topics.outcomes());
  }

  /** Sends a command or a chunk to its vault's partition of the commands topic. */
  void forward(String vaultId, SpecificRecord record) {
    send(topics.commands(), vaultId, vaultId, wire.encode(record));
  }

  /** A negative offset is for a letter about no one record. */
  void deadLetter(String reason, long offset, byte @Nullable [] key, byte @Nullable [] value) {
    DeadLetter letter =
        new DeadLetter(
            Instant.ofEpochMilli(context.currentSystemTimeMs()),
            reason.substring(0, Math.min(reason.length(), KEPT_KEY)),
            offset < 0 ? null : context.taskId().partition(),
            offset < 0 ? null : offset,
            start(key, KEPT_KEY),
            start(value, KEPT_VALUE),
            value == null ? 0 : value.length);

    send(
        topics.deadLetters(), Reserved.DIRECTORY, context.taskId().toString(), wire.encode(letter));
    observer.deadLettered();
  }

  // A new record, so that the sender's headers and timestamp cannot make ours unacceptable.
  private void send(String topic, String vaultId, String key, byte @Nullable [] value) {
    context.forward(
        new Record<>(key, new Routed(vaultId, value), context.currentSystemTimeMs()), topic);
  }

  private static @Nullable ByteBuffer start(byte @Nullable [] bytes, int length) {
    return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, length));
  }
}
