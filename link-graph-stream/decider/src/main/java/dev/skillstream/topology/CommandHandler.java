package dev.skillstream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.command.ChangesSentAhead;
import dev.skillstream.command.Command;
import dev.skillstream.command.OutcomeAsked;
import dev.skillstream.decider.Decider;
import dev.skillstream.decider.Decision;
import dev.skillstream.decider.Outcomes;
import dev.skillstream.event.Event;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.state.EventApplier;
import dev.skillstream.state.StateCodec;
import dev.skillstream.state.VaultState;
import dev.skillstream.streams.Entries;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Wire;
import java.time.Instant;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a command to the decider, once, and carries the decision out. */
record CommandHandler(
    Entries entries,
    StateCodec codec,
    Wire wire,
    StagedChunks chunks,
    FirstOutcomes firstOutcomes,
    UserBroadcast users,
    Output output) {
  static final String SET_ASIDE = "an operator set this record aside";
  private static final Logger LOG = LoggerFactory.getLogger(CommandHandler.class);

  void handle(Command command, Instant now) {
    if (users.receive(command)) {
      return;
    }
    String fingerprint = Fingerprints.of(command, codec);
    if (command.getChanges().size() == 1
        && command.getChanges().get(0) instanceof OutcomeAsked asked) {
      firstOutcomes.repeat(
          command.getVaultId(), asked.getCommandId(), null, command.getActor()::equals, output);
      Decision decision = decide(command, now);
      output.reply(Outcomes.of(command, decision, 0, now), Outcomes.detailsOf(decision));
    } else if (!firstOutcomes.repeat(
        command.getVaultId(), command.getCommandId(), fingerprint, actor -> true, output)) {
      carryOut(command, fingerprint, decide(command, now), now);
    }
    chunks.drop(command);
  }

  /** The rejection is remembered, so the sender's retries do not stop the stream again. */
  void setAside(long offset, Command command, Instant now) {
    output.deadLetter(
        SET_ASIDE, offset, command.getVaultId().getBytes(UTF_8), wire.encode(command));
    String fingerprint = Fingerprints.of(command, codec);
    if (!firstOutcomes.repeat(
        command.getVaultId(), command.getCommandId(), fingerprint, actor -> true, output)) {
      carryOut(
          command,
          fingerprint,
          Decision.Rejected.because(
              ProblemCode.INVALID, "the command could not be decided, and " + SET_ASIDE),
          now);
    }
    chunks.drop(command);
  }

  private void carryOut(Command command, String fingerprint, Decision decision, Instant now) {
    Command followUp = null;
    if (decision instanceof Decision.Accepted accepted && !command.getDryRun()) {
      EventApplier applier = new EventApplier(codec, entries);
      for (Event event : accepted.events()) {
        applier.apply(event);
        output.event(event);
        users.after(event);
      }
      followUp = accepted.followUp();
      Stream.concat(Stream.ofNullable(followUp), accepted.notices().stream())
          .forEach(next -> output.forward(next.getVaultId(), next));
    }
    Outcome outcome = Outcomes.of(command, decision, stateOf(command).head().sequence(), now);
    OutcomeDetails details = Outcomes.detailsOf(decision);
    if (!command.getDryRun()) {
      firstOutcomes.remember(outcome, details, fingerprint, followUp, now);
    }
    output.outcome(outcome, details);
  }

  private Decision decide(Command command, Instant now) {
    try {
      Command whole = withChanges(command);
      return whole == null
          ? Decision.Rejected.because(
              ProblemCode.INVALID,
              "the changes that were sent ahead are missing, too large or not a Command; send them,"
                  + " then the command, under a new command id")
          : Decider.decide(stateOf(command), whole, now, ref -> chunks.assemble(command, ref));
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

  /** The command with the changes that it stands for; null if they did not arrive. */
  private @Nullable Command withChanges(Command command) {
    if (command.getChanges().size() != 1
        || !(command.getChanges().get(0) instanceof ChangesSentAhead ahead)) {
      return command;
    }
    byte[] bytes =
        ahead.getContent().getSize() > Limits.COMMAND_SIZE
            ? null
            : chunks.assemble(command, ahead.getContent());
    try {
      return bytes != null
              && Contents.refOf(bytes).equals(ahead.getContent())
              && wire.decodeUntrusted(bytes) instanceof Command inner
          ? Command.newBuilder(command).setChanges(inner.getChanges()).build()
          : null;
    } catch (SerializationException e) {
      return null;
    }
  }

  private VaultState stateOf(Command command) {
    return new VaultState(command.getVaultId(), entries, codec);
  }
}
