package dev.skillstream.write;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.TokenIssued;
import dev.skillstream.message.Failure;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.read.Reads;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Wire;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Commands that a caller has written out in full, and the outcomes of a caller's earlier ones. */
public record Submissions(Reads reads, Commands commands, Callers callers, Wire wire) {
  /**
   * Refusing a command early that is too large, or past its token's vaults, keeps it from failing
   * the rest of its batch.
   */
  public void requireFits(Caller caller, CommandBuilder command) {
    TokenReach.check(caller, command.command());
    int size = wire.encode(command.command()).length;
    if (size > Limits.COMMAND_SIZE) {
      throw new Failure(
          Failure.Kind.TOO_LARGE,
          Limits.exceeded("the command", size, Limits.COMMAND_SIZE, "bytes"));
    }
  }

  /** Submits commands in order, and gives the outcomes of each one's steps. */
  public List<List<Outcome>> submit(Caller caller, List<CommandBuilder> batch) {
    if (batch.stream().anyMatch(command -> !command.command().getActor().equals(caller.id()))) {
      throw new Failure(Failure.Kind.FORBIDDEN, "A command's actor must be its sender");
    }
    batch.forEach(command -> TokenReach.check(caller, command.command()));
    // A command that issues a token also gets a TokenUsed, whose id is left out of the outcome.

    List<Integer> sizes =
        batch.stream().map(command -> command.command().getChanges().size()).toList();
    batch.stream()
        .filter(
            command ->
                command.command().getChanges().stream().anyMatch(TokenIssued.class::isInstance))
        .forEach(command -> command.add(callers.tokenOf(caller, false)));
    List<List<Outcome>> decided = commands.runAll(batch);
    for (int i = 0; i < decided.size(); i++) {
      Outcome first = decided.get(i).get(0);
      if (batch.get(i).command().getChanges().size() > sizes.get(i)
          && first.getIds().size() > sizes.get(i)) {
        first.setIds(first.getIds().subList(0, sizes.get(i)));
      }
    }
    return decided;
  }

  public OutcomeDetails detailsOf(Outcome outcome) {
    return commands.detailsOf(outcome);
  }

  /** The steps of the request that first used the intent's key; empty if there was none. */
  public List<Outcome> firstTry(Intent intent) {
    return commands.firstTry(intent);
  }

  /** The steps of the caller's command with this key; empty if no vault remembers it. */
  public List<Outcome> stepsOf(Caller caller, String key) {
    return commands.lookUp(caller, Intent.commandId(caller, key));
  }

  /** The id of the proposal that an intent's request has opened. */
  public String proposalOf(Intent intent) {
    List<Outcome> steps = stepsOf(intent.caller(), requireNonNull(intent.key()));
    if (steps.isEmpty()) {
      throw new Failure(
          Failure.Kind.CONFLICT, "This changes nothing, so there is nothing to propose");
    }
    List<String> ids = steps.get(steps.size() - 1).getIds();
    return ids.get(ids.size() - 1);
  }

  /** What the tables hold of the caller's command with this key, if it changed anything. */
  public HistoryQueries.@Nullable Logged logged(Caller caller, String key) {
    return reads.<HistoryQueries.@Nullable Logged>read(
        caller, reading -> reading.tables().history().command(Intent.commandId(caller, key)));
  }
}
