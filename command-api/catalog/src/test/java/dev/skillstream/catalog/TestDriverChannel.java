package dev.skillstream.catalog;

import static java.util.Objects.requireNonNull;

import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.ChangesSentAhead;
import dev.skillstream.command.Chunk;
import dev.skillstream.command.Command;
import dev.skillstream.command.OutcomeAsked;
import dev.skillstream.outcome.FollowUp;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.projection.Projection;
import dev.skillstream.projection.ReferenceWriter;
import dev.skillstream.tables.Database;
import dev.skillstream.topologies.Topologies;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.OutcomeHeader;
import dev.skillstream.wire.Wire;
import dev.skillstream.write.CommandChannel;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;

/**
 * Stands where Kafka does in a server. A command is decided by the real topology and written by the
 * real projection before {@link #submit} returns.
 */
final class TestDriverChannel implements CommandChannel {
  private final Wire wire = Wire.builtIn();
  private final Topologies topologies;
  private final Projection projection;
  private final Database database;
  private final Map<String, Outcome> byCommandId = new HashMap<>();
  private final Map<Outcome, OutcomeDetails> details = new IdentityHashMap<>();

  TestDriverChannel(Topologies topologies, Projection projection, Database database) {
    this.topologies = topologies;
    this.projection = projection;
    this.database = database;
  }

  @Override
  public synchronized CompletableFuture<Outcome> submit(CommandBuilder command) {
    return CompletableFuture.completedFuture(
        outcomeIn(decide(command), command.command().getVaultId(), command.command().getCommandId())
            .orElseThrow());
  }

  @Override
  public synchronized CompletableFuture<Optional<Outcome>> recall(
      String vaultId, String actor, String commandId) {
    CommandBuilder question =
        new CommandBuilder(vaultId, actor).dryRun(true).add(new OutcomeAsked(commandId));
    return CompletableFuture.completedFuture(outcomeIn(decide(question), vaultId, commandId));
  }

  @Override
  public CompletableFuture<Outcome> outcomeOf(FollowUp followUp) {
    return CompletableFuture.completedFuture(
        requireNonNull(recentOutcome(followUp.getCommandId())));
  }

  @Override
  public synchronized OutcomeDetails detailsOf(Outcome outcome) {
    return details.get(outcome);
  }

  @Override
  public synchronized Outcome recentOutcome(String commandId) {
    return byCommandId.get(commandId);
  }

  @Override
  public boolean isDown() {
    return false;
  }

  private List<Outcome> decide(CommandBuilder builder) {
    Command command = builder.command();
    builder.chunks().forEach(chunk -> topologies.send(command.getVaultId(), wire.encode(chunk)));
    Topologies.Written written = topologies.send(command.getVaultId(), recordOf(command));
    projection.apply(written.events());
    if (!written.graphChanges().isEmpty()) {
      database.write(
          sql -> {
            ReferenceWriter.write(sql, written.graphChanges());
            return true;
          });
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (ConsumerRecord<String, byte[]> record : written.outcomes()) {
      Outcome outcome = wire.decode(record.value(), Outcome.class);
      details.put(outcome, OutcomeHeader.read(wire, record));
      byCommandId.put(outcome.getCommandId(), outcome);
      outcomes.add(outcome);
    }
    return outcomes;
  }

  /** As every producer must, it sends ahead the changes that would not fit into one record. */
  private byte[] recordOf(Command command) {
    byte[] encoded = wire.encode(command);
    if (encoded.length > Limits.COMMAND_SIZE) {
      throw new RecordTooLargeException(
          Limits.exceeded("the command", encoded.length, Limits.COMMAND_SIZE, "bytes"));
    } else if (encoded.length <= Limits.RECORD_SIZE) {
      return encoded;
    }
    ContentRef ref = Contents.refOf(encoded);
    List<ByteBuffer> pieces = Contents.split(encoded);
    for (int index = 0; index < pieces.size(); index++) {
      topologies.send(
          command.getVaultId(),
          wire.encode(
              new Chunk(
                  command.getCommandId(),
                  command.getVaultId(),
                  ref.getHash(),
                  index,
                  pieces.size(),
                  pieces.get(index))));
    }
    return wire.encode(
        new Command(
            command.getCommandId(),
            command.getVaultId(),
            command.getActor(),
            List.of(new ChangesSentAhead(ref)),
            command.getDryRun(),
            command.getKeepBrokenMentions(),
            command.getRequestHash(),
            null));
  }

  private static Optional<Outcome> outcomeIn(
      List<Outcome> outcomes, String vaultId, String commandId) {
    return outcomes.stream()
        .filter(
            outcome ->
                outcome.getVaultId().equals(vaultId) && outcome.getCommandId().equals(commandId))
        .findFirst();
  }
}
