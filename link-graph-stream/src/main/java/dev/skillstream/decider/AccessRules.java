package dev.skillstream.decider;

import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.event.VaultOpened;
import dev.skillstream.value.Role;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Reserved;
import java.util.function.BiConsumer;

/**
 * Holds each change of a command against its {@link ChangeKind}. It runs before any other rule, so
 * that a refusal reveals nothing about the vault.
 */
final class AccessRules {
  private final Proposal proposal;
  private final Problems problems;
  private final String actor;
  private final boolean system;

  AccessRules(Proposal proposal) {
    this.proposal = proposal;
    problems = proposal.problems;
    actor = proposal.command.getActor();
    system = actor.equals(Reserved.SYSTEM_ACTOR);
  }

  /** Whether the actor is an administrator. Only the directory can tell. */
  boolean isAdministrator() {
    UserRegistered user = proposal.state.user(actor);
    return system || (user != null && user.getAdmin());
  }

  boolean allowsInDirectory() {
    boolean isUser =
        system || (proposal.state.user(actor) != null && !proposal.state.isDisabled(actor));
    return allowsEach(
        (change, kind) -> {
          if (kind.place() == ChangeKind.Place.BOTH) {
            return;
          }
          if (!isUser) {
            problems.forbidden("actor " + Problems.quote(actor) + " is not a user");
          } else if (kind.place() == ChangeKind.Place.VAULT) {
            problems.invalid(
                "vaultId",
                "the directory takes only changes to users, tokens and the list of vaults");
          } else if (kind.right() == ChangeKind.Right.ADMINISTRATOR && !isAdministrator()) {
            problems.forbidden("Only an administrator can " + kind.action());
          }
        });
  }

  boolean allowsInVault() {
    VaultOpened vault = proposal.state.vault();
    MemberWritten member = proposal.state.member(actor);
    // A repair of links comes with the texts that the links are taken from, in any vault.
    if (proposal.command.getChanges().stream()
        .anyMatch(
            change -> ChangeKind.of(change, proposal.command).right() == ChangeKind.Right.SYSTEM)) {
      if (vault == null || !system) {
        problems.forbidden("Only rebuild mends links");
      }
      return problems.isEmpty();
    }
    return allowsEach(
        (change, kind) -> {
          if (kind.place() == ChangeKind.Place.DIRECTORY) {
            problems.invalid(
                "vaultId",
                kind.type().getSimpleName() + " goes to the directory, " + Reserved.DIRECTORY);
          } else if (change instanceof VaultForwarded) {
            if (vault != null) {
              problems.conflict("vaultId", "this vault already exists");
            }
          } else if (vault == null
              || (member == null
                  && vault.getType() != VaultType.SYSTEM_DEFAULT
                  && kind.right() != ChangeKind.Right.GRANTED)) {
            problems.forbidden("Not a member of this vault");
          } else {
            boolean leaves =
                change instanceof MemberRemoved removed
                    && removed.getUserId().equalsIgnoreCase(actor);
            require(
                kind.right(),
                vault.getType(),
                member == null ? Role.MEMBER : member.getRole(),
                leaves);
          }
        });
  }

  private void require(ChangeKind.Right right, VaultType type, Role role, boolean leaves) {
    switch (right) {
      case MEMBER, GRANTED -> {}
      case SHARER -> {
        if (type == VaultType.ENTERPRISE && role == Role.MEMBER) {
          problems.forbidden("Only enterprise admins can share enterprise skills");
        }
      }
      case WRITER -> {
        if (type == VaultType.SYSTEM_DEFAULT && !system) {
          problems.forbidden("System default vault is read-only");
        } else if (type != VaultType.SYSTEM_DEFAULT && role == Role.MEMBER) {
          problems.forbidden("Enterprise vault members have read-only access");
        }
      }
      case MANAGER, OWNER -> {
        if (type != VaultType.ENTERPRISE) {
          problems.invalid("vaultId", "Only enterprise vaults have members to manage");
        } else if (right == ChangeKind.Right.OWNER && role != Role.OWNER) {
          problems.forbidden("Only the owner can hand a vault over");
        } else if (role == Role.MEMBER && !leaves) {
          problems.forbidden("Only the owner and admins can manage members");
        }
      }
      case USER, ADMINISTRATOR, SYSTEM ->
          problems.forbidden("No role in a vault allows this change");
    }
  }

  private boolean allowsEach(BiConsumer<Object, ChangeKind> check) {
    for (Object change : proposal.command.getChanges()) {
      check.accept(change, ChangeKind.of(change, proposal.command));
      if (!problems.isEmpty()) {
        return false;
      }
    }
    return true;
  }
}
