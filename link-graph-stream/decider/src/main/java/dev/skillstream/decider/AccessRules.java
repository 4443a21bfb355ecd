package dev.skillstream.decider;

import dev.skillstream.command.ChangesProposed;
import dev.skillstream.command.CommitNoted;
import dev.skillstream.command.InvitationRevoked;
import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.ProposalApproved;
import dev.skillstream.command.ProposalRejected;
import dev.skillstream.command.ShareRevoked;
import dev.skillstream.command.UserCopied;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.event.VaultOpened;
import dev.skillstream.value.Role;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.VaultSetting;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds each change of a command against its {@link ChangeKind}. It runs before any other rule, so
 * that a refusal reveals nothing about the vault.
 */
final class AccessRules {
  private static final String ONLY_SKILLS =
      "only changes to skills, files and links can be proposed";

  private final PendingDecision pending;
  private final Problems problems;
  private final String actor;
  private final boolean system;

  AccessRules(PendingDecision pending) {
    this.pending = pending;
    problems = pending.problems;
    actor = pending.command.getActor();
    system = actor.equals(Reserved.SYSTEM_ACTOR);
  }

  /** Whether the actor is an administrator. Only the directory can tell. */
  boolean isAdministrator() {
    UserRegistered user = pending.state.user(actor);
    return system || (user != null && user.getAdmin());
  }

  boolean allowsInDirectory() {
    boolean isUser =
        system || (pending.state.user(actor) != null && !pending.state.isDisabled(actor));
    if (ProposalWords.areProposed(pending.command.getChanges())) {
      problems.invalid("changes", ONLY_SKILLS);
      return false;
    }
    return allowsEach(
        (change, kind) -> {
          if (kind.scope() == ChangeKind.Scope.BOTH) {
            return;
          }
          if (!isUser) {
            problems.forbidden("actor " + Problems.quote(actor) + " is not a user");
          } else if (kind.scope() == ChangeKind.Scope.VAULT) {
            problems.invalid(
                "vaultId",
                "the directory takes only changes to users, tokens and the list of vaults");
          } else if (kind.right() == ChangeKind.Right.ADMINISTRATOR && !isAdministrator()) {
            problems.forbidden("Only an administrator can " + kind.action());
          }
        });
  }

  boolean allowsInVault() {
    VaultOpened vault = pending.state.vault();
    MemberWritten member = pending.state.member(actor);
    // Such a change covers its whole command: a repair of links comes with the skill's texts.
    for (Object change : pending.command.getChanges()) {
      ChangeKind kind = ChangeKind.of(change, pending.command);
      if (kind.right() == ChangeKind.Right.SYSTEM) {
        if (vault == null || !system) {
          problems.forbidden("Only " + kind.action());
        }
        return problems.isEmpty();
      }
    }
    UserCopied person = pending.state.person(actor);
    boolean proposed = ProposalWords.areProposed(pending.command.getChanges());
    return allowsEach(
        (change, kind) -> {
          if (proposed
              && !(change instanceof ChangesProposed)
              && !ProposalWords.isProposable(change)) {
            problems.invalid("changes", ONLY_SKILLS);
          } else if (kind.scope() == ChangeKind.Scope.DIRECTORY) {
            problems.invalid(
                "vaultId",
                kind.type().getSimpleName() + " goes to the directory, " + Reserved.DIRECTORY);
          } else if (change instanceof VaultForwarded) {
            if (vault != null) {
              problems.conflict("vaultId", "this vault already exists");
            }
          } else if (vault != null
              && system
              && (change instanceof InvitationRevoked || change instanceof ShareRevoked)) {
            // The server ends what an earlier version left open. That gives nobody anything.
            return;
          } else if (person != null
              && person.getDisabled()
              && kind.right() != ChangeKind.Right.GRANTED) {
            problems.forbidden("actor " + Problems.quote(actor) + " is disabled");
          } else if (vault == null
              || (member == null
                  && vault.getType() != VaultType.SYSTEM_DEFAULT
                  && kind.right() != ChangeKind.Right.GRANTED)) {
            problems.forbidden("Not a member of this vault");
          } else if (proposed) {
            // Any reader may propose, but to the system vault, which nobody could approve for.
            boolean closed =
                vault.getType() == VaultType.SYSTEM_DEFAULT
                    && kind.right() == ChangeKind.Right.WRITER;
            require(
                closed ? kind.right() : ChangeKind.Right.MEMBER,
                vault.getType(),
                Role.MEMBER,
                false);
          } else if ((change instanceof ProposalApproved || change instanceof ProposalRejected)
              && member != null
              && !manages(member.getRole())) {
            problems.forbidden(
                "Only the vault's owner and admins can approve or reject a proposal",
                "ask one of them; its author can withdraw it");
          } else {
            boolean leaves =
                change instanceof MemberRemoved removed
                    && removed.getUserId().equalsIgnoreCase(actor);
            require(
                kind.right(),
                vault.getType(),
                member == null ? Role.MEMBER : member.getRole(),
                leaves);
            requireNoReview(change, kind);
          }
        });
  }

  /**
   * The changes that are only conditions pass, so that a probe can still ask whether someone is a
   * writer.
   */
  private void requireNoReview(Object change, ChangeKind kind) {
    if (problems.isEmpty()
        && kind.right() == ChangeKind.Right.WRITER
        && (ProposalWords.isProposable(change) || change instanceof CommitNoted)
        && !UndoRules.changesNothing(change)
        && pending.state.setting(VaultSetting.REVIEW).equals(VaultSetting.REQUIRED)) {
      problems.forbidden(
          "This vault takes changes only by review",
          "send it as a proposal, with --propose or ?propose=true");
    }
  }

  private void require(ChangeKind.Right right, VaultType type, Role role, boolean leaves) {
    switch (right) {
      case MEMBER, GRANTED -> {}
      case SHARER -> {
        if (!mayShare(type, role)) {
          problems.forbidden("Only enterprise admins can share enterprise skills");
        }
      }
      case WRITER -> {
        if (type == VaultType.SYSTEM_DEFAULT && !system) {
          problems.forbidden(
              "System default vault is read-only", "duplicate the skill into a vault of your own");
        } else if (type != VaultType.SYSTEM_DEFAULT && role == Role.MEMBER) {
          problems.forbidden(
              "Enterprise vault members have read-only access",
              "send it as a proposal, with --propose or ?propose=true, or ask the vault's owner or"
                  + " an admin for the admin role, or duplicate the skill into a vault of your"
                  + " own");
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
      case ANY_OWNER -> {
        if (role != Role.OWNER) {
          problems.forbidden("Only the owner can change a vault's settings");
        }
      }
      case USER, ADMINISTRATOR, SYSTEM ->
          problems.forbidden("No role in a vault allows this change");
    }
  }

  /** A null role is that of someone who is no member. */
  static boolean mayShare(VaultType type, @Nullable Role role) {
    return type == VaultType.SYSTEM_DEFAULT || manages(role);
  }

  static boolean manages(@Nullable Role role) {
    return role == Role.OWNER || role == Role.ADMIN;
  }

  private boolean allowsEach(BiConsumer<Object, ChangeKind> check) {
    for (Object change : pending.command.getChanges()) {
      check.accept(change, ChangeKind.of(change, pending.command));
      if (!problems.isEmpty()) {
        return false;
      }
    }
    return true;
  }
}
