package dev.skillstream.vault;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.catalog.Store;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.OwnerSet;
import dev.skillstream.command.VaultColorSet;
import dev.skillstream.command.VaultCreated;
import dev.skillstream.command.VaultEnabledSet;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Member;
import dev.skillstream.message.Membership;
import dev.skillstream.message.User;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.value.Role;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Words;
import dev.skillstream.write.Intent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Team vaults and their members. */
public record Vaults(Store store) {
  /** All that a vault's log holds while {@link #createFor} has not finished. */
  private static final Set<String> FOUNDING_STEPS = Set.of("added", "made admin", "made owner");

  /** Returns the new vault's id. The caller owns it. */
  public String create(Intent intent, String slug, @Nullable String name, @Nullable String color) {
    return run(
            intent,
            Reserved.DIRECTORY,
            new VaultCreated(slug, requireNonNullElse(name, slug), color))
        .getIds()
        .get(0);
  }

  /** A vault that was made for someone else, who has an invitation to it unless they are a user. */
  public record Founded(String id, String slug, @Nullable String invitationId) {}

  /**
   * The administrator who makes it owns it until it is taken, so a lapsed invitation orphans
   * nothing. It takes up to four commands; a call that failed between them can be repeated.
   */
  public Founded createFor(
      Caller admin, String slugOrName, String name, @Nullable String color, String email) {
    String slug = SkillNames.plain(slugOrName);
    if (!email.matches("[^@\\s]++@[^@\\s]++")) {
      throw Failure.invalid("defaultAdminEmail", "defaultAdminEmail is not an email address");
    }
    // Under this key a repeat gets the first call's vault, and never one that just has the slug.
    // A vault for oneself takes one command, so there is nothing to go on with.
    String key =
        email.equals(admin.user().email())
            ? null
            : "found-" + Ids.derive(slug, name, String.valueOf(color), email);
    String id = create(new Intent(admin, key, null, false, null), slug, name, color);
    Intent intent = Intent.of(requireNonNull(store.callers().ofUser(admin.id())));
    User owner =
        store.<@Nullable User>read(admin, reading -> reading.tables().access().user(email));
    Membership own = intent.caller().vaults().get(id);
    if (own == null
        || !store
            .read(
                admin,
                reading -> reading.tables().teams().accessChanges(id, null, Long.MAX_VALUE, 10))
            .stream()
            .allMatch(
                change ->
                    change.actor().equals(admin.id())
                        && FOUNDING_STEPS.contains(change.action()))) {
      throw Failure.of(
          Failure.Kind.CONFLICT,
          List.of(Failure.Detail.of("slug", "slug \"" + slug + "\" is taken")),
          null);
    }
    if (owner == null) {
      return new Founded(
          id, slug, new Invitations(store).invite(intent, id, email, Role.OWNER).id());
    } else if (!owner.id().equals(admin.id())) {
      if (own.role().equals(Words.of(Role.OWNER))) {
        setMember(intent, id, owner.id(), Role.ADMIN);
        handOver(intent, id, owner.id());
      }
      removeMember(intent, id, admin.id());
    }
    return new Founded(id, slug, null);
  }

  public void setEnabled(Intent intent, String vault, boolean enabled) {
    run(intent, intent.caller().vault(vault).id(), new VaultEnabledSet(enabled));
  }

  /** The list holds email addresses, so it is for those who manage it. */
  public List<Member> members(Caller caller, String vaultId) {
    requireManager(caller, vaultId);
    return store.read(caller, reading -> reading.tables().access().members(vaultId));
  }

  /**
   * For reads. If the tables do not show the caller as a manager, the decider words the refusal.
   */
  void requireManager(Caller caller, String vaultId) {
    Membership vault = caller.vaults().get(vaultId);
    if (vault == null || !vault.manages() || !vault.type().equals(Words.of(VaultType.ENTERPRISE))) {
      store
          .commands()
          .run(
              caller,
              new CommandBuilder(vaultId, caller.id()).dryRun(true).add(new VaultColorSet(null)));
    }
  }

  /** Adds a member or changes their role. {@code user} is an id, a name or an email address. */
  public Member setMember(Intent intent, String vaultId, String user, Role role) {
    User found = userToManage(intent.caller(), vaultId, user);
    boolean isNew = member(intent.caller(), vaultId, found.id()).isEmpty();
    run(intent, vaultId, new MemberSet(found.id(), role));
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

  /** The caller stays as an admin. */
  public void handOver(Intent intent, String vaultId, String user) {
    run(intent, vaultId, new OwnerSet(userToManage(intent.caller(), vaultId, user).id()));
  }

  public void setColor(Intent intent, String vaultId, @Nullable String color) {
    run(intent, vaultId, new VaultColorSet(color));
  }

  private Optional<Member> member(Caller caller, String vaultId, String userId) {
    return store.read(caller, reading -> reading.tables().access().members(vaultId)).stream()
        .filter(member -> member.userId().equals(userId))
        .findAny();
  }

  public void removeMember(Intent intent, String vaultId, String user) {
    run(intent, vaultId, new MemberRemoved(userToManage(intent.caller(), vaultId, user).id()));
  }

  /** Only someone who manages a vault learns whether a user exists. */
  private User userToManage(Caller caller, String vaultId, String reference) {
    User user =
        store.<@Nullable User>read(caller, reading -> reading.tables().access().user(reference));
    if (user == null) {
      requireManager(caller, vaultId);
      throw Failure.notFound("User");
    }
    return user;
  }

  private Outcome run(Intent intent, String vaultId, Object change) {
    return store.commands().run(intent.caller(), intent.command(vaultId).add(change));
  }
}
