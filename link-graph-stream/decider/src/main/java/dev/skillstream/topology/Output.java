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
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/** The processor's way to its five topics. Each sink is named after its topic. */
record Output(
    ProcessorContext<String, Routed> context, Topics topics, Wire wire, StreamObserver observer) {
  private static final int KEPT_KEY = Limits.KIB;
  private static final int KEPT_VALUE = 64 * Limits.KIB;

  void event(Event event) {
    EventRecords.write(
        event,
        topics,
        wire,
        (topic, key, value, headers) ->
            new Routed(event.getVaultId(), value).send(context, topic, key, headers));
  }

  void outcome(Outcome outcome, OutcomeDetails details) {
    reply(outcome, details);
    observer.decided(outcome);
  }

  /** An outcome that does not count as a decision. */
  void reply(Outcome outcome, OutcomeDetails details) {
    List<Header> headers = List.of(OutcomeHeader.of(wire, details));
    new Routed(outcome.getVaultId(), wire.encode(outcome))
        .send(context, topics.outcomes(), outcome.getCommandId(), headers);
  }

  /** Sends a command or a chunk to its vault's partition of the commands topic. */
  void forward(String vaultId, SpecificRecord record) {
    new Routed(vaultId, wire.encode(record)).send(context, topics.commands(), vaultId, List.of());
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

    new Routed(Reserved.DIRECTORY, wire.encode(letter))
        .send(context, topics.deadLetters(), context.taskId().toString(), List.of());
    observer.deadLettered();
  }

  private static @Nullable ByteBuffer start(byte @Nullable [] bytes, int length) {
    return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, length));
  }
}
