package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.MemberVouched;
import dev.skillstream.command.OwnerSet;
import dev.skillstream.command.UserCopied;
import dev.skillstream.command.VaultColorSet;
import dev.skillstream.command.VaultEnabledSet;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.command.VaultReassigned;
import dev.skillstream.event.MemberLeft;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.VaultOpened;
import dev.skillstream.fact.MembershipChanged;
import dev.skillstream.fact.SharesEnded;
import dev.skillstream.fact.VaultRecoloured;
import dev.skillstream.value.Role;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opening a vault, and changes to its members. */
final class VaultRules {
  static final String DISABLED_HEIR = "A disabled user cannot become a vault's owner";

  private final PendingDecision pending;
  private final Problems problems;
  private final String actor;
  private final Map<String, Optional<MemberWritten>> members = new HashMap<>();

  /** Those whom this command removes or demotes, each with the lowest role it gives them. */
  private final Map<String, Role> lowered = new HashMap<>();

  VaultRules(PendingDecision pending) {
    this.pending = pending;
    problems = pending.problems;
    actor = pending.command.getActor();
  }

  void decide() {
    pending.inOrder(
        Set.of(
            VaultForwarded.class,
            MemberSet.class,
            MemberRemoved.class,
            OwnerSet.class,
            VaultReassigned.class,
            VaultColorSet.class,
            MemberVouched.class,
            VaultEnabledSet.class),
        (change, position) -> {
          if (change instanceof VaultForwarded vault) {
            open(vault);
          } else if (change instanceof MemberSet set) {
            setRole(Ids.normal(set.getUserId()), set.getRole(), position);
          } else if (change instanceof MemberRemoved removed) {
            setRole(Ids.normal(removed.getUserId()), null, position);
          } else if (change instanceof OwnerSet set) {
            handOver(pending.report(position, Ids.normal(set.getUserId())));
          } else if (change instanceof VaultReassigned reassigned) {
            reassign(reassigned.getOwnerId(), pending.report(position, reassigned.getUserId()));
          } else if (change instanceof VaultColorSet set) {
            Fields.optional(problems, "color", set.getColor(), Limits.NAME_LENGTH);
            pending.establish(new VaultRecoloured(set.getColor()));
          } else if (change instanceof MemberVouched confirmed) {
            member(confirmed.getUserId())
                .filter(old -> !old.getEnabled())
                .ifPresent(old -> write(new MemberWritten(old.getUserId(), old.getRole(), true)));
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
        != pending.vaultId.equals(Reserved.SYSTEM_VAULT)) {
      problems.invalid("type", "there is one system vault, " + Reserved.SYSTEM_VAULT);
    }
    pending.add(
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
    MemberWritten old = member(pending.report(position, userId)).orElse(null);
    if (role == Role.OWNER || (old != null && old.getRole() == Role.OWNER)) {
      problems.invalid(
          "role",
          "A vault keeps its one owner"
              + (role == null && userId.equals(actor) ? "; hand it over before you leave" : ""));
    } else if (role == null && old == null) {
      problems.notFound("userId", "Member not found");
    } else if (role == null) {
      members.put(userId, Optional.empty());
      lowered.put(userId, Role.MEMBER);
      pending.add(new MemberLeft(userId));
      note(userId, userId.equals(actor) ? "left" : "removed", Role.MEMBER);
    } else if (old == null) {
      // Skills are code, so nobody gets a vault's without agreeing, unless an administrator says
      // so.
      write(new MemberWritten(userId, role, false));
      note(userId, "added", role);
      pending.tell(Reserved.DIRECTORY, new MemberVouched(userId));
    } else if (old.getRole() != role) {
      change(userId, role, old.getEnabled());
    }
  }

  private void handOver(String userId) {
    MemberWritten heir = member(userId).orElse(null);
    UserCopied person = pending.state.person(userId);
    if (heir == null) {
      problems.notFound("userId", "Member not found");
    } else if (person != null && person.getDisabled()) {
      problems.invalid("userId", DISABLED_HEIR);
    } else if (!heir.getEnabled()) {
      problems.invalid("userId", "A vault can be handed only to a member who has enabled it");
    } else if (!userId.equals(actor)) {
      change(actor, Role.ADMIN, member(actor).orElseThrow().getEnabled());
      change(userId, Role.OWNER, true);
    }
  }

  /** An administrator's hand-over, which makes them no member unless they name themselves. */
  private void reassign(String ownerId, String heirId) {
    if (requireNonNull(pending.state.vault()).getType() != VaultType.ENTERPRISE) {
      problems.invalid("vaultId", "Only enterprise vaults have members to manage");
    } else if (roleOf(ownerId) != Role.OWNER) {
      problems.conflict("ownerId", "The vault has another owner by now");
    } else {
      change(ownerId, Role.ADMIN, member(ownerId).orElseThrow().getEnabled());
      change(heirId, Role.OWNER, true);
    }
  }

  /**
   * Lets the actor in by invitation. That never lowers a role, and only an owner passes theirs on.
   */
  void admit(Role offered, String inviter) {
    boolean succeeds =
        offered == Role.OWNER && roleOf(inviter) == Role.OWNER && !inviter.equals(actor);
    if (succeeds) {
      change(inviter, Role.ADMIN, member(inviter).orElseThrow().getEnabled());
    }
    Role held = roleOf(actor);
    Role role = Role.MEMBER;
    if (succeeds || held == Role.OWNER) {
      role = Role.OWNER;
    } else if (held == Role.ADMIN || offered != Role.MEMBER) {
      role = Role.ADMIN;
    }
    write(new MemberWritten(actor, role, true));
  }

  @Nullable Role roleOf(String userId) {
    return member(userId).map(MemberWritten::getRole).orElse(null);
  }

  /** The owner and the admins, once this command has been applied. */
  List<String> managers() {
    return Stream.concat(
            pending.state.memberships().stream().map(MemberWritten::getUserId),
            members.keySet().stream())
        .distinct()
        .filter(userId -> AccessRules.manages(roleOf(userId)))
        .sorted()
        .toList();
  }

  Map<String, Role> lowered() {
    return lowered;
  }

  private void change(String userId, Role role, boolean enabled) {
    if (role == Role.MEMBER) {
      lowered.put(userId, role);
    } else if (roleOf(userId) == Role.OWNER) {
      lowered.putIfAbsent(userId, role);
    }
    write(new MemberWritten(userId, role, enabled));
    note(userId, "made " + Words.of(role), role);
  }

  private void note(String userId, String action, Role role) {
    pending.establish(new MembershipChanged(userId, action));
    if (role == Role.MEMBER && pending.state.hasShared(userId)) {
      pending.establish(new SharesEnded(userId));
    }
  }

  private Optional<MemberWritten> member(String userId) {
    return members.getOrDefault(userId, Optional.ofNullable(pending.state.member(userId)));
  }

  private boolean hasLeft(String userId) {
    return members.containsKey(userId) && member(userId).isEmpty();
  }

  private void write(MemberWritten member) {
    members.put(member.getUserId(), Optional.of(member));
    pending.add(member);
  }
}
