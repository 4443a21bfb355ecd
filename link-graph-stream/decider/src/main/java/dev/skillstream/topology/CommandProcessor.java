package dev.skillstream.topology;

import dev.skillstream.command.Chunk;
import dev.skillstream.command.Command;
import dev.skillstream.decider.Decision;
import dev.skillstream.decider.Outcomes;
import dev.skillstream.state.StateCodec;
import dev.skillstream.state.UserCopies;
import dev.skillstream.streams.Routed;
import dev.skillstream.streams.StoreEntries;
import dev.skillstream.streams.Unfit;
import dev.skillstream.wire.Topics;
import java.time.Duration;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Reads the commands topic: stages chunks, refuses what is no command, and paces the rest. */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before anything else.
final class CommandProcessor implements Processor<byte[], byte[], String, Routed> {
  private final StreamSetup setup;
  private final StateCodec codec;
  private ProcessorContext<String, Routed> context;
  private Output output;
  private StagedChunks chunks;
  private CommandHandler handler;
  private Backlog backlog;
  private ReadMark mark;
  private Cancellable starting;
  private @Nullable Cancellable draining;

  CommandProcessor(StreamSetup setup, StateCodec codec) {
    this.setup = setup;
    this.codec = codec;
  }

  @Override
  public void init(ProcessorContext<String, Routed> context) {
    this.context = context;
    StoreEntries entries = new StoreEntries(context.getStateStore(LinkGraphTopology.STORE));
    setup.checkState().run();
    if (entries.get(LogRestorer.UNFINISHED) != null) {
      throw new Unfit(
          "a restore into this store was interrupted; start again with --restore and the same"
              + " backup, which finishes it");
    }

    output = new Output(context, setup.topics(), setup.wire(), setup.observer());
    chunks = new StagedChunks(entries, codec);
    mark = new ReadMark(entries, setup.commandsTopicId());
    FirstOutcomes firstOutcomes = new FirstOutcomes(entries, codec, mark);
    UserBroadcast users =
        new UserBroadcast(
            new UserCopies(entries, codec),
            Topics.vaultOfEachPartition(setup.partitions()),
            output);
    handler =
        new CommandHandler(entries, codec, setup.wire(), chunks, firstOutcomes, users, output);
    // Nothing can be forwarded during init, so this waits for the first punctuation.
    starting =
        context.schedule(
            Duration.ofMillis(1),
            PunctuationType.WALL_CLOCK_TIME,
            time -> {
              starting.cancel();
              users.sendUnsent();
              context.commit();
            });
    backlog = new Backlog(entries, codec);
    draining = null;
    drainSoon();
    context.schedule(
        Duration.ofMinutes(1),
        PunctuationType.WALL_CLOCK_TIME,
        time -> {
          firstOutcomes.sweep(Instant.ofEpochMilli(time));
          if (backlog.isEmpty()) {
            chunks.expire(
                Instant.ofEpochMilli(time), reason -> output.deadLetter(reason, -1, null, null));
          }
        });
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    long offset = context.recordMetadata().orElseThrow().offset();
    String fault = mark.advanceTo(offset) ? accept(offset, record.key(), record.value()) : null;
    if (fault != null) {
      output.deadLetter(fault, offset, record.key(), record.value());
    }
    CommitPace.processed(context);
  }

  @Override
  public void close() {
    if (context != null) {
      setup.transactions().leave(context.taskId().partition());
    }
  }

  /** Returns what is wrong with a record that has no command to answer. */
  private @Nullable String accept(long offset, byte @Nullable [] key, byte[] value) {
    SpecificRecord decoded;
    try {
      decoded = setup.wire().decodeUntrusted(value);
    } catch (SerializationException e) {
      return String.valueOf(e.getMessage());
    }
    if (decoded instanceof Chunk chunk) {
      String fault = isSetAside(offset) ? CommandHandler.SET_ASIDE : Admission.faultOf(chunk, key);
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
      output.outcome(Outcomes.of(command, refusal, 0, now()), Outcomes.detailsOf(refusal));
    } else if (!forwardIfMisplaced(command.getVaultId(), command)) {
      handleOrPostpone(offset, command);
    }
    return null;
  }

  // Clients built on librdkafka hash keys differently, so this is no rare case.
  private boolean forwardIfMisplaced(String vaultId, SpecificRecord record) {
    boolean misplaced =
        Topics.partitionOf(vaultId, setup.partitions()) != context.taskId().partition();
    if (misplaced) {
      output.forward(vaultId, record);
    }
    return misplaced;
  }

  private void handleOrPostpone(long offset, Command command) {
    if (backlog.isEmpty() && setup.transactions().haveRoom(context.taskId().partition())) {
      handle(offset, command);
    } else {
      backlog.add(offset, command);
      drainSoon();
      context.commit();
    }
  }

  private void drainSoon() {
    if (draining == null && !backlog.isEmpty()) {
      draining =
          context.schedule(Duration.ofMillis(1), PunctuationType.WALL_CLOCK_TIME, time -> drain());
    }
  }

  private void drain() {
    while (!backlog.isEmpty() && setup.transactions().haveRoom(context.taskId().partition())) {
      Backlog.Waiting next = backlog.take();
      handle(next.offset(), next.command());
    }
    context.commit();
    if (backlog.isEmpty() && draining != null) {
      draining.cancel();
      draining = null;
    }
  }

  private void handle(long offset, Command command) {
    setup.transactions().deciding(context.taskId().partition(), offset);
    try {
      if (isSetAside(offset)) {
        handler.setAside(offset, command, now());
      } else {
        handler.handle(command, now());
      }
    } finally {
      setup.transactions().decided();
    }
  }

  private boolean isSetAside(long offset) {
    return !setup.setAside().isEmpty()
        && setup.setAside().contains(context.taskId().partition() + "@" + offset);
  }

  private Instant now() {
    return Instant.ofEpochMilli(context.currentSystemTimeMs());
  }
}
