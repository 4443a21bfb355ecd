package dev.skillstream.message;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.outcome.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the routes for raw commands take and give. */
public final class CommandMessages {
  private CommandMessages() {}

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
   * changed. The last four fields are those of {@code OutcomeDetails}.
   */
  public record Result(
      @Nullable String commandId,
      Status status,
      @Nullable String code,
      long sequence,
      boolean changed,
      List<String> ids,
      List<Failure.Detail> problems,
      boolean repeat,
      List<Written> versions,
      List<Integer> refusedChanges,
      List<Warning> warnings) {
    /** One with no details. */
    public Result(
        @Nullable String commandId,
        Status status,
        @Nullable String code,
        long sequence,
        boolean changed,
        List<String> ids,
        List<Failure.Detail> problems) {
      this(
          commandId, status, code, sequence, changed, ids, problems, false, List.of(), List.of(),
          List.of());
    }

    public Result with(OutcomeDetails details) {
      return new Result(
          commandId,
          status,
          code,
          sequence,
          changed,
          ids,
          problems,
          details.getRepeat(),
          details.getVersions().stream()
              .map(skill -> new Written(skill.getSkillId(), skill.getVersion()))
              .toList(),
          details.getRefusedChanges(),
          details.getWarnings().stream()
              .map(
                  warning ->
                      new Warning(warning.getCode(), warning.getMessage(), warning.getSkillId()))
              .toList());
    }
  }

  /** A skill's version after a command. */
  public record Written(String skillId, int version) {}

  /** Something that the sender of an accepted command may not have meant. */
  public record Warning(String code, String message, @Nullable String skillId) {}
}
