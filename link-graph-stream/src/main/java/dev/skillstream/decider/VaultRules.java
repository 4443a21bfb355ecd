package dev.skillstream.decider;

import dev.skillstream.command.DeletionForwarded;
import dev.skillstream.command.LinksMended;
import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.SettlingForwarded;
import dev.skillstream.command.VaultEnabledSet;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.command.WatchForwarded;
import dev.skillstream.event.MemberLeft;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.VaultOpened;
import dev.skillstream.value.Role;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Who may do what in a vault, and changes to its members. */
final class VaultRules {
  private final Proposal proposal;
  private final Problems problems;
  private final String actor;
  private final Map<String, Optional<MemberWritten>> members = new HashMap<>();

  VaultRules(Proposal proposal) {
    this.proposal = proposal;
    problems = proposal.problems;
    actor = proposal.command.getActor();
  }

  /** Runs before any other rule, so that a refusal reveals nothing about the vault. */
  boolean authorize() {
    VaultOpened vault = proposal.state.vault();
    MemberWritten member = proposal.state.member(actor);
    if (proposal.command.getChanges().stream().anyMatch(LinksMended.class::isInstance)) {
      if (vault == null || !actor.equals(Reserved.SYSTEM_ACTOR)) {
        problems.forbidden("Only rebuild mends links");
      }
      return problems.isEmpty();
    }
    for (Object change : proposal.command.getChanges()) {
      if (DirectoryRules.owns(change)) {
        problems.invalid(
            "vaultId",
            change.getClass().getSimpleName() + " goes to the directory, " + Reserved.DIRECTORY);
      } else if (change instanceof VaultForwarded) {
        if (vault != null) {
          problems.conflict("vaultId", "this vault already exists");
        }
      } else if (vault == null
          || (member == null && vault.getType() != VaultType.SYSTEM_DEFAULT && !isNotice(change))) {
        problems.forbidden("Not a member of this vault");
      } else {
        authorize(change, vault.getType(), member == null ? Role.MEMBER : member.getRole());
      }
      if (!problems.isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private void authorize(Object change, VaultType type, Role role) {
    if (change instanceof VaultEnabledSet
        || isNotice(change)
        || ManualLinkRules.crossesVaults(change, proposal.command)) {
      return;
    }
    if (change instanceof MemberSet || change instanceof MemberRemoved) {
      if (type != VaultType.ENTERPRISE) {
        problems.invalid("vaultId", "Only enterprise vaults have members to manage");
      } else if (role == Role.MEMBER) {
        problems.forbidden("Only the owner and admins can manage members");
      }
    } else if (type == VaultType.SYSTEM_DEFAULT) {
      if (!actor.equals(Reserved.SYSTEM_ACTOR)) {
        problems.forbidden("System default vault is read-only");
      }
    } else if (role == Role.MEMBER) {
      problems.forbidden("Enterprise vault members have read-only access");
    }
  }

  /** A notice finishes work that was allowed when it began. */
  private static boolean isNotice(Object change) {
    return change instanceof DeletionForwarded
        || change instanceof WatchForwarded
        || change instanceof SettlingForwarded;
  }

  void decide() {
    proposal.each(
        Object.class,
        (change, position) -> {
          if (change instanceof VaultForwarded vault) {
            open(vault);
          } else if (change instanceof MemberSet set) {
            setRole(Ids.normal(set.getUserId()), set.getRole(), position);
          } else if (change instanceof MemberRemoved removed) {
            setRole(Ids.normal(removed.getUserId()), null, position);
          } else if (change instanceof VaultEnabledSet set) {
            // Everyone is a member of the system vault, with or without an entry.
            MemberWritten own = member(actor).orElse(new MemberWritten(actor, Role.MEMBER, true));
            if (own.getEnabled() != set.getEnabled() && !hasLeft(actor)) {
              write(new MemberWritten(actor, own.getRole(), set.getEnabled()));
            }
          }
        });
  }

  private void open(VaultForwarded vault) {
    Fields.slug(problems, vault.getSlug());
    Fields.line(problems, "name", vault.getName(), Limits.NAME_LENGTH);
    Fields.optional(problems, "color", vault.getColor(), Limits.NAME_LENGTH);
    Fields.optional(problems, "ownerId", vault.getOwnerId(), Limits.NAME_LENGTH);
    if ((vault.getType() == VaultType.SYSTEM_DEFAULT)
        != proposal.vaultId.equals(Reserved.SYSTEM_VAULT)) {
      problems.invalid("type", "there is one system vault, " + Reserved.SYSTEM_VAULT);
    }
    proposal.add(
        new VaultOpened(vault.getSlug(), vault.getName(), vault.getType(), vault.getColor()));
    if (vault.getOwnerId() != null) {
      write(new MemberWritten(vault.getOwnerId(), Role.OWNER, true));
    }
  }

  /** A null role ends the membership. */
  private void setRole(String userId, @Nullable Role role, int position) {
    if (!Ids.isUuid(userId)) {
      problems.invalid("userId", "userId must be a UUID");
      return;
    }
    MemberWritten old = member(proposal.report(position, userId)).orElse(null);
    if (role == Role.OWNER || (old != null && old.getRole() == Role.OWNER)) {
      problems.invalid("role", "A vault keeps its one owner");
    } else if (role == null && old == null) {
      problems.notFound("userId", "Member not found");
    } else if (role == null) {
      members.put(userId, Optional.empty());
      proposal.add(new MemberLeft(userId));
    } else if (old == null || old.getRole() != role) {
      write(new MemberWritten(userId, role, old == null || old.getEnabled()));
    }
  }

  private Optional<MemberWritten> member(String userId) {
    return members.getOrDefault(userId, Optional.ofNullable(proposal.state.member(userId)));
  }

  private boolean hasLeft(String userId) {
    return members.containsKey(userId) && member(userId).isEmpty();
  }

  private void write(MemberWritten member) {
    members.put(member.getUserId(), Optional.of(member));
    proposal.add(member);
  }
}
