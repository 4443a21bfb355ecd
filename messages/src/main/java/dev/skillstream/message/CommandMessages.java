package dev.skillstream.message;

import com.fasterxml.jackson.databind.node.ObjectNode;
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
}
