package dev.skillstream.topology;

import dev.skillstream.command.Chunk;
import dev.skillstream.command.Command;
import dev.skillstream.decider.Decider;
import dev.skillstream.decider.Decision;
import dev.skillstream.decider.Outcomes;
import dev.skillstream.event.Event;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.state.Entries;
import dev.skillstream.state.EventApplier;
import dev.skillstream.state.StateCodec;
import dev.skillstream.state.VaultState;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each record of the commands topic to the decider, and carries the decision out. */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before anything else.
final class CommandProcessor implements Processor<byte[], byte[], String, Output.Routed> {
  private static final Logger LOG = LoggerFactory.getLogger(CommandProcessor.class);

  private final Topics topics;
  private final Wire wire;
  private final StateCodec codec;
  private final int partitions;
  private final StreamObserver observer;

  private ProcessorContext<String, Output.Routed> context;
  private Entries entries;
  private Output output;
  private StagedChunks chunks;
  private FirstOutcomes firstOutcomes;

  CommandProcessor(
      Topics topics, Wire wire, StateCodec codec, int partitions, StreamObserver observer) {
    this.topics = topics;
    this.wire = wire;
    this.codec = codec;
    this.partitions = partitions;
    this.observer = observer;
  }

  @Override
  public void init(ProcessorContext<String, Output.Routed> context) {
    this.context = context;
    entries = new StoreEntries(context.getStateStore(LinkGraphTopology.STORE));
    output = new Output(context, topics, wire, observer);
    chunks = new StagedChunks(entries, codec);
    firstOutcomes = new FirstOutcomes(entries, codec);
    context.schedule(
        Duration.ofMinutes(1),
        PunctuationType.WALL_CLOCK_TIME,
        time -> {
          firstOutcomes.expire(Instant.ofEpochMilli(time));
          chunks.expire(
              Instant.ofEpochMilli(time), reason -> output.deadLetter(reason, null, null));
        });
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    String fault = accept(record.key(), record.value());
    if (fault != null) {
      output.deadLetter(fault, record.key(), record.value());
    }
    CommitPace.processed(context);
  }

  /** Returns what is wrong with a record that has no command to answer. */
  private @Nullable String accept(byte @Nullable [] key, byte[] value) {
    SpecificRecord decoded;
    try {
      decoded = wire.decodeUntrusted(value);
    } catch (SerializationException e) {
      return String.valueOf(e.getMessage());
    }
    if (decoded instanceof Chunk chunk) {
      String fault = Admission.faultOf(chunk, key);
      if (fault == null && !forwardIfMisplaced(chunk.getVaultId(), chunk)) {
        chunks.stage(chunk, now());
      }
      return fault;
    }
    if (!(decoded instanceof Command command)) {
      return "the value is a " + decoded.getSchema().getName() + ", not a Command or a Chunk";
    }
    if (!Admission.isCommandId(command.getCommandId())) {
      return Admission.COMMAND_ID_RULE;
    }
    Decision.Rejected refusal = Admission.refusalOf(command, key, value.length);
    if (refusal != null) {
      output.outcome(Outcomes.of(command, refusal, 0, now()));
    } else if (!forwardIfMisplaced(command.getVaultId(), command)) {
      if (!firstOutcomes.repeat(command, output)) {
        carryOut(command);
      }
      chunks.drop(command);
    }
    return null;
  }

  // Clients built on librdkafka hash keys differently, so this is no rare case.
  private boolean forwardIfMisplaced(String vaultId, SpecificRecord record) {
    boolean misplaced = Topics.partitionOf(vaultId, partitions) != context.taskId().partition();
    if (misplaced) {
      output.forward(vaultId, record);
    }
    return misplaced;
  }

  private void carryOut(Command command) {
    VaultState state = new VaultState(command.getVaultId(), entries, codec);
    Decision decision = decide(state, command);
    Command followUp = null;
    if (decision instanceof Decision.Accepted accepted && !command.getDryRun()) {
      EventApplier applier = new EventApplier(codec, entries::put);
      for (Event event : accepted.events()) {
        applier.apply(event);
        output.event(event);
      }
      followUp = accepted.followUp();
      Stream.concat(Stream.ofNullable(followUp), accepted.notices().stream())
          .forEach(next -> output.forward(next.getVaultId(), next));
    }
    Outcome outcome = Outcomes.of(command, decision, state.head().sequence(), now());
    if (!command.getDryRun()) {
      firstOutcomes.remember(outcome, followUp);
    }
    output.outcome(outcome);
  }

  private Decision decide(VaultState state, Command command) {
    try {
      return Decider.decide(state, command, now(), ref -> chunks.assemble(command, ref));
    } catch (KafkaException storeFailure) {
      throw storeFailure;
    } catch (RuntimeException | StackOverflowError bug) {
      // Deciding has no side effects, so one command that trips a bug need not stop its partition.
      LOG.error(
          "Deciding command {} of vault {} failed",
          command.getCommandId(),
          command.getVaultId(),
          bug);
      return Decision.Rejected.because(
          ProblemCode.INVALID, "the command could not be decided; the stream's log has the cause");
    }
  }

  private Instant now() {
    return Instant.ofEpochMilli(context.currentSystemTimeMs());
  }
}
