package dev.skillstream.write;

import static java.util.Objects.requireNonNullElse;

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
 * @param proposal null unless the change is proposed; then its title, or empty to have one made
 */
public record Intent(
    Caller caller,
    @Nullable String key,
    @Nullable String requestHash,
    boolean onlyChecks,
    @Nullable Integer expectedVersion,
    boolean minimal,
    @Nullable String proposal) {
  public Intent(
      Caller caller,
      @Nullable String key,
      @Nullable String requestHash,
      boolean dryRun,
      @Nullable Integer expectedVersion,
      boolean minimal) {
    this(caller, key, requestHash, dryRun, expectedVersion, minimal, null);
  }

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

  /**
   * The same request as a proposal. It gets a key if it has none, by which the proposal is then
   * found.
   */
  public Intent proposing(String title) {
    return new Intent(
        caller,
        requireNonNullElse(key, UUID.randomUUID().toString()),
        requestHash,
        onlyChecks,
        expectedVersion,
        false,
        title.strip());
  }

  /**
   * Whether the vault's skills and links stay as they are, so that there is nothing to read back.
   */
  public boolean dryRun() {
    return onlyChecks || proposal != null;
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
    if (proposal == null) {
      caller.requireWriter();
      return aboutAProposal(vaultId);
    }
    return aboutAProposal(vaultId).propose(proposal.isEmpty() ? null : proposal);
  }

  /** Starts a command that a propose-only token may send too. */
  public CommandBuilder aboutAProposal(String vaultId) {
    caller.requireProposer();
    // A dry run is not a retry of anything, and must not be answered as one.
    return new CommandBuilder(vaultId, caller.id())
        .id(commandId(caller, key == null || onlyChecks ? UUID.randomUUID().toString() : key))
        .requestHash(requestHash)
        .dryRun(onlyChecks);
  }
}
