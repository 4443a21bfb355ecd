package dev.skillstream.rest;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.api.Caller;
import dev.skillstream.api.Failure;
import dev.skillstream.api.Intent;
import dev.skillstream.api.Rejections;
import dev.skillstream.api.Store;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.json.AvroJson;
import dev.skillstream.json.Binder;
import dev.skillstream.json.Range;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Status;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Commands as they go on the topic, written as JSON, and their outcomes. */
public record CommandRoutes(Store store) {
  public record Batch(@Range(max = 500) List<ObjectNode> commands) {}

  /** The actor is always the caller, so one that is given is not used. */
  public record Submitted(
      @Nullable String commandId,
      @Nullable String vaultId,
      @Nullable String actor,
      List<ObjectNode> changes,
      @Nullable Boolean dryRun) {}

  /**
   * The outcome of a command. {@code ids} holds, for each change, the id of what it made or
   * changed.
   */
  public record Result(
      @Nullable String commandId,
      Status status,
      @Nullable String code,
      long sequence,
      boolean changed,
      List<String> ids,
      List<Failure.Detail> problems) {}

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
    for (ObjectNode json : call.body(Batch.class).commands) {
      try {
        commands.add(build(call.caller, Binder.bind(json, Submitted.class, Binder.Mode.STRICT)));
        results.add(null);
      } catch (Failure unreadable) {
        results.add(rejected(json.path("commandId").textValue(), unreadable));
      }
    }
    Iterator<List<Outcome>> outcomes = store.commands().settle(commands).iterator();
    return results.stream()
        .map(result -> result != null ? result : resultOf(call, outcomes.next()))
        .toList();
  }

  private CommandBuilder build(Caller caller, Submitted given) {
    CommandBuilder command =
        new Intent(caller, given.commandId, null, requireNonNullElse(given.dryRun, false), null)
            .command(caller.vaultIdForWriting(given.vaultId));
    for (int i = 0; i < given.changes.size(); i++) {
      command.add(AvroJson.readChange(given.changes.get(i), "changes." + i));
    }
    // Refused here, one oversized command does not take the rest of its batch with it.
    int size = store.cluster().wire().encode(command.command()).length;
    if (size > Limits.COMMAND_SIZE) {
      throw new Failure(
          Failure.Kind.TOO_LARGE,
          Limits.exceeded("the command", size, Limits.COMMAND_SIZE, "bytes"));
    }
    return command;
  }

  private Result lookUp(Call call) {
    String id = Intent.commandId(call.caller, call.path("command"));
    List<Outcome> steps = store.commands().lookUp(call.caller, id);
    if (!steps.isEmpty()) {
      return resultOf(call, steps);
    }
    HistoryQueries.Logged logged =
        store.<HistoryQueries.@Nullable Logged>read(
            call.caller, reading -> reading.tables().history().command(id));
    if (logged == null) {
      throw new Failure(
          Failure.Kind.NOT_FOUND,
          "No outcome of this command is at hand; send it again under the same key to learn it");
    }
    return new Result(id, Status.ACCEPTED, null, logged.sequence(), true, List.of(), List.of());
  }

  private static Result resultOf(Call call, List<Outcome> steps) {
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
