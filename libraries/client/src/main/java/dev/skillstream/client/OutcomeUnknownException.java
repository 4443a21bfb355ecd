package dev.skillstream.client;

import org.jspecify.annotations.Nullable;

/** No outcome came in time. The command may still be applied; submitting it again is safe. */
public final class OutcomeUnknownException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String commandId;

  OutcomeUnknownException(String commandId, @Nullable Throwable cause) {
    super(
        "The outcome of command "
            + commandId
            + " is unknown; submit it again under the same id to learn it",
        cause);
    this.commandId = commandId;
  }

  public String commandId() {
    return commandId;
  }
}
