package dev.skillstream.rest;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.ChangesProposed;
import dev.skillstream.json.AvroJson;
import dev.skillstream.json.Binder;
import dev.skillstream.message.CommandMessages.Batch;
import dev.skillstream.message.CommandMessages.Result;
import dev.skillstream.message.CommandMessages.Submitted;
import dev.skillstream.message.Failure;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.outcome.OutcomeWarning;
import dev.skillstream.outcome.Status;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.wire.OutcomeHeader;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Intent;
import dev.skillstream.write.Rejections;
import dev.skillstream.write.Submissions;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Commands as they go on the topic, written as JSON, and their outcomes. */
public record CommandRoutes(Submissions submissions) {

  List<Route> routes() {
    return List.of(
        Route.post("/commands", "Submit commands in order, without waiting between them")
            .body(Batch.class)
            .givesAll(Result.class, this::submit),
        Route.get("/commands/{command}", "The outcome of one of the caller's commands")
            .gives(Result.class, this::lookUp));
  }

  private List<Result> submit(Call call) {
    List<@Nullable Result> results = new ArrayList<>();
    List<CommandBuilder> commands = new ArrayList<>();
    for (ObjectNode json : call.body(Batch.class).commands()) {
      try {
        commands.add(build(call.caller, Binder.bind(json, Submitted.class, Binder.Mode.STRICT)));
        results.add(null);
      } catch (Failure unreadable) {
        results.add(rejected(json.path("commandId").textValue(), unreadable));
      }
    }
    Iterator<List<Outcome>> outcomes = submissions.submit(call.caller, commands).iterator();
    return results.stream()
        .map(result -> result != null ? result : resultOf(call, outcomes.next()))
        .toList();
  }

  private CommandBuilder build(Caller caller, Submitted given) {
    List<Object> changes =
        IntStream.range(0, given.changes().size())
            .mapToObj(at -> AvroJson.readChange(given.changes().get(at), "changes." + at))
            .toList();
    Intent intent =
        new Intent(
            caller, given.commandId(), null, requireNonNullElse(given.dryRun(), false), null);
    String vaultId = caller.vaultIdForWriting(given.vaultId());
    CommandBuilder command =
        ProposalWords.areProposed(changes)
            ? intent.aboutAProposal(vaultId)
            : intent.command(vaultId);
    if (changes.stream()
        .limit(Math.max(0, changes.size() - 1))
        .anyMatch(ChangesProposed.class::isInstance)) {
      throw Failure.invalid("changes", "a ChangesProposed must be the last change of its command");
    }
    changes.forEach(command::add);
    submissions.requireFits(caller, command);
    return command;
  }

  private Result lookUp(Call call) {
    String id = Intent.commandId(call.caller, call.path("command"));
    List<Outcome> steps = submissions.stepsOf(call.caller, id);
    if (!steps.isEmpty()) {
      // Being asked for is what makes this outcome come again, so it is neither a repeat nor a
      // reuse.
      OutcomeDetails details = submissions.detailsOf(steps.get(steps.size() - 1));
      return plainResultOf(call, steps)
          .with(
              new OutcomeDetails(
                  false,
                  details.getVersions(),
                  details.getRefusedChanges(),
                  details.getWarnings().stream()
                      .filter(warning -> !warning.getCode().equals(OutcomeHeader.ID_REUSED))
                      .toList()));
    }
    HistoryQueries.Logged logged = submissions.logged(call.caller, id);
    if (logged == null) {
      throw new Failure(
          Failure.Kind.NOT_FOUND,
          "No outcome of this command is at hand; send it again under the same key to learn it");
    }
    return new Result(id, Status.ACCEPTED, null, logged.sequence(), true, List.of(), List.of());
  }

  private Result resultOf(Call call, List<Outcome> steps) {
    OutcomeDetails last = submissions.detailsOf(steps.get(steps.size() - 1));
    // Only the first step can tell that a command id was used for something else.
    List<OutcomeWarning> warnings =
        steps.stream().flatMap(step -> submissions.detailsOf(step).getWarnings().stream()).toList();
    return plainResultOf(call, steps)
        .with(
            new OutcomeDetails(
                last.getRepeat(), last.getVersions(), last.getRefusedChanges(), warnings));
  }

  private static Result plainResultOf(Call call, List<Outcome> steps) {
    Outcome first = steps.get(0);
    Outcome last = steps.get(steps.size() - 1);
    return last.getStatus() == Status.REJECTED
        ? rejected(first.getCommandId(), call.read(reading -> Rejections.of(last, reading)))
        : new Result(
            first.getCommandId(),
            Status.ACCEPTED,
            null,
            first.getSequence(),
            first.getChanged() || last.getChanged(),
            (first.getVaultId().equals(Reserved.DIRECTORY) ? first : last).getIds(),
            List.of());
  }

  private static Result rejected(@Nullable String commandId, Failure failure) {
    return new Result(
        commandId,
        Status.REJECTED,
        failure.kind().name(),
        0,
        false,
        List.of(),
        failure.details().isEmpty()
            ? List.of(Failure.Detail.of("changes", failure.getMessage()))
            : failure.details());
  }
}
