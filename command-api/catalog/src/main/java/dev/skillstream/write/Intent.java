package dev.skillstream.write;

import dev.skillstream.caller.Caller;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.message.Failure;
import dev.skillstream.wire.Limits;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Who writes, and how.
 *
 * @param key the caller's idempotency key
 * @param requestHash tells a retry from another request under the same key
 * @param minimal whether the caller needs only the outcome, and not that the tables show it
 */
public record Intent(
    Caller caller,
    @Nullable String key,
    @Nullable String requestHash,
    boolean dryRun,
    @Nullable Integer expectedVersion,
    boolean minimal) {
  public Intent(
      Caller caller,
      @Nullable String key,
      @Nullable String requestHash,
      boolean dryRun,
      @Nullable Integer expectedVersion) {
    this(caller, key, requestHash, dryRun, expectedVersion, false);
  }

  public static Intent of(Caller caller) {
    return new Intent(caller, null, null, false, null);
  }

  /** The id that a key stands for. It begins with the user's, which scopes the key to them. */
  public static String commandId(Caller caller, String key) {
    String prefix = caller.id() + ":";
    String id = key.startsWith(prefix) ? key : prefix + key;
    if (id.length() > Limits.COMMAND_ID_LENGTH || id.chars().anyMatch(Character::isISOControl)) {
      throw Failure.invalid(
          "Idempotency-Key",
          "an idempotency key has at most "
              + (Limits.COMMAND_ID_LENGTH - prefix.length())
              + " characters, and no control character");
    }
    return id;
  }

  /** Starts a command. */
  public CommandBuilder command(String vaultId) {
    caller.requireWriter();
    // A dry run is not a retry of anything, and must not be answered as one.
    return new CommandBuilder(vaultId, caller.id())
        .id(commandId(caller, key == null || dryRun ? UUID.randomUUID().toString() : key))
        .requestHash(requestHash)
        .dryRun(dryRun);
  }
}
