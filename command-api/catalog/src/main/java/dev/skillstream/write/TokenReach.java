package dev.skillstream.write;

import dev.skillstream.caller.Caller;
import dev.skillstream.command.Command;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ShareCreated;
import dev.skillstream.command.TokenIssued;
import dev.skillstream.command.TokenLimitSet;
import dev.skillstream.command.TokenScopeSet;
import dev.skillstream.command.TokenUsed;
import dev.skillstream.command.VaultUseAdded;
import dev.skillstream.message.Failure;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.util.Set;

/**
 * Keeps the commands of a token that is limited to some vaults within those. A command names its
 * actor and not a token, so the decider cannot. It does bound the tokens that such a token issues.
 */
final class TokenReach {
  private static final Set<Class<?>> ISSUING =
      Set.of(TokenIssued.class, TokenLimitSet.class, TokenScopeSet.class, TokenUsed.class);

  private TokenReach() {}

  static void check(Caller caller, Command command) {
    if (!caller.vaultLimited()) {
      return;
    }
    for (Object change : command.getChanges()) {
      if (change instanceof ShareCreated) {
        throw new Failure(
            Failure.Kind.FORBIDDEN,
            "A token that is limited to some vaults cannot make a share link, which could reach"
                + " others");
      }
      String second =
          change instanceof ManualLinkAdded link
              ? link.getSourceVaultId()
              : change instanceof VaultUseAdded use ? use.getUsingVaultId() : null;
      boolean within =
          command.getVaultId().equals(Reserved.DIRECTORY)
              ? ISSUING.contains(change.getClass())
              : caller.canRead(command.getVaultId())
                  && (second == null || caller.canRead(Ids.normal(second)));
      if (!within) {
        throw new Failure(
            Failure.Kind.FORBIDDEN, "This token is limited to some vaults, and cannot do that");
      }
    }
  }
}
