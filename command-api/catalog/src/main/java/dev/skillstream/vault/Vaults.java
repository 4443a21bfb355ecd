package dev.skillstream.vault;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.OwnerSet;
import dev.skillstream.command.VaultColorSet;
import dev.skillstream.command.VaultCreated;
import dev.skillstream.command.VaultEnabledSet;
import dev.skillstream.command.VaultReassigned;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Member;
import dev.skillstream.message.Membership;
import dev.skillstream.message.Page;
import dev.skillstream.message.User;
import dev.skillstream.message.VaultMessages.Owned;
import dev.skillstream.read.Reads;
import dev.skillstream.value.Role;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Words;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Team vaults and their members. */
public record Vaults(Reads reads, Commands commands) {
  /** Returns the new vault's id. The caller owns it. */
  public String create(Intent intent, String slug, @Nullable String name, @Nullable String color) {
    return commands
        .run(
            intent,
            Reserved.DIRECTORY,
            new VaultCreated(slug, requireNonNullElse(name, slug), color))
        .getIds()
        .get(0);
  }

  public void setEnabled(Intent intent, String vault, boolean enabled) {
    commands.run(intent, intent.caller().vault(vault).id(), new VaultEnabledSet(enabled));
  }

  /** The list holds email addresses, so it is for those who manage it. */
  public List<Member> members(Caller caller, String vaultId) {
    requireManager(caller, vaultId);
    return reads.read(caller, reading -> reading.tables().access().members(vaultId));
  }

  /** The ids of those whose user is disabled, among members that the caller was given. */
  public Set<String> disabledAmong(Caller caller, List<Member> members) {
    return reads.read(
        caller,
        reading ->
            members.stream()
                .map(Member::userId)
                .filter(id -> requireNonNull(reading.tables().access().user(id)).disabled())
                .collect(Collectors.toSet()));
  }

  /**
   * For reads. If the tables do not show the caller as a manager, the decider words the refusal.
   */
  void requireManager(Caller caller, String vaultId) {
    Membership vault = caller.vaults().get(vaultId);
    if (vault == null || !vault.manages() || !vault.type().equals(Words.of(VaultType.ENTERPRISE))) {
      commands.run(
          caller,
          new CommandBuilder(vaultId, caller.id()).dryRun(true).add(new VaultColorSet(null)));
    }
  }

  /** Adds a member or changes their role. {@code user} is an id, a name or an email address. */
  public Member setMember(Intent intent, String vaultId, String user, Role role) {
    User found = userToManage(intent.caller(), vaultId, user);
    boolean isNew = member(intent.caller(), vaultId, found.id()).isEmpty();
    commands.run(intent, vaultId, new MemberSet(found.id(), role));
    // The directory confirms that the sender is an administrator, in a step of its own.
    Instant deadline =
        Instant.now()
            .plusSeconds(isNew && intent.caller().user().admin() && !intent.dryRun() ? 20 : 0);
    while (Instant.now().isBefore(deadline)
        && member(intent.caller(), vaultId, found.id())
            .filter(member -> !member.isEnabled())
            .isPresent()) {
      LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
    return member(intent.caller(), vaultId, found.id())
        .orElseThrow(() -> Failure.notFound("Member"));
  }

  /**
   * The former owner stays as an admin. An administrator may also hand over a vault that is not
   * theirs, if its owner is disabled.
   *
   * @param vault an id or a slug
   */
  public void handOver(Intent intent, String vault, String user) {
    Caller caller = intent.caller();
    Owned team =
        !caller.user().admin()
            ? null
            : reads.<@Nullable Owned>read(
                caller,
                reading ->
                    reading.tables().access().teamVault(vault.strip().toLowerCase(Locale.ROOT)));
    if (team == null || team.ownerId().equals(caller.id())) {
      String vaultId = caller.vault(vault).id();
      commands.run(intent, vaultId, new OwnerSet(userToManage(caller, vaultId, user).id()));
    } else {
      commands.run(
          intent,
          Reserved.DIRECTORY,
          new VaultReassigned(team.id(), knownUser(caller, user).id(), team.ownerId()));
    }
  }

  /** For administrators: every team vault with its owner, or those of one user. */
  public Page<Owned> all(
      Caller caller, @Nullable String owner, @Nullable String cursor, int limit) {
    caller.requireAdmin();
    String ownerId = owner == null ? null : knownUser(caller, owner).id();
    return Page.of(
        reads.read(
            caller,
            reading ->
                reading
                    .tables()
                    .access()
                    .teamVaults(ownerId, requireNonNullElse(cursor, ""), limit + 1)),
        limit,
        Owned::slug);
  }

  private User knownUser(Caller admin, String reference) {
    return reads
        .read(admin, reading -> Optional.ofNullable(reading.tables().access().user(reference)))
        .orElseThrow(() -> Failure.notFound("User"));
  }

  public void setColor(Intent intent, String vaultId, @Nullable String color) {
    commands.run(intent, vaultId, new VaultColorSet(color));
  }

  private Optional<Member> member(Caller caller, String vaultId, String userId) {
    return reads.read(caller, reading -> reading.tables().access().members(vaultId)).stream()
        .filter(member -> member.userId().equals(userId))
        .findAny();
  }

  public void removeMember(Intent intent, String vaultId, String user) {
    commands.run(
        intent, vaultId, new MemberRemoved(userToManage(intent.caller(), vaultId, user).id()));
  }

  /** Only someone who manages a vault learns whether a user exists. */
  private User userToManage(Caller caller, String vaultId, String reference) {
    User user =
        reads.<@Nullable User>read(caller, reading -> reading.tables().access().user(reference));
    if (user == null) {
      requireManager(caller, vaultId);
      throw Failure.notFound("User");
    }
    return user;
  }
}
