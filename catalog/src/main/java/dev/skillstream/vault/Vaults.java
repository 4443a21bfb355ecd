package dev.skillstream.vault;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.api.Caller;
import dev.skillstream.api.Failure;
import dev.skillstream.api.Intent;
import dev.skillstream.api.Store;
import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.VaultCreated;
import dev.skillstream.command.VaultEnabledSet;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.AccessQueries.Member;
import dev.skillstream.query.AccessQueries.Membership;
import dev.skillstream.query.AccessQueries.User;
import dev.skillstream.value.Role;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Team vaults and their members. */
public record Vaults(Store store) {
  /** Returns the new vault's id. The caller owns it. */
  public String create(Intent intent, String slug, @Nullable String name, @Nullable String color) {
    return run(
            intent,
            Reserved.DIRECTORY,
            new VaultCreated(slug, requireNonNullElse(name, slug), color))
        .getIds()
        .get(0);
  }

  public void setEnabled(Intent intent, String vault, boolean enabled) {
    run(intent, intent.caller().vault(vault).id(), new VaultEnabledSet(enabled));
  }

  /** The list holds email addresses, so it is for those who manage it. */
  public List<Member> members(Caller caller, String vaultId) {
    Membership vault = caller.vaults().get(vaultId);
    if (vault == null) {
      throw new Failure(Failure.Kind.FORBIDDEN, "Not a member of this vault");
    } else if (!vault.type().equals(Words.of(VaultType.ENTERPRISE))) {
      throw Failure.invalid("vault", "Only enterprise vaults have members to manage");
    } else if (VaultView.of(vault).isReadOnly()) {
      throw new Failure(Failure.Kind.FORBIDDEN, "Only the owner and admins can manage members");
    }
    return store.read(caller, reading -> reading.tables().access().members(vaultId));
  }

  /** Adds a member or changes their role. {@code user} is an id, a name or an email address. */
  public Member setMember(Intent intent, String vaultId, String user, Role role) {
    User found = userToManage(intent.caller(), vaultId, user);
    run(intent, vaultId, new MemberSet(found.id(), role));
    return store
        .read(intent.caller(), reading -> reading.tables().access().members(vaultId))
        .stream()
        .filter(member -> member.userId().equals(found.id()))
        .findAny()
        .orElseThrow(() -> Failure.notFound("Member"));
  }

  public void removeMember(Intent intent, String vaultId, String user) {
    run(intent, vaultId, new MemberRemoved(userToManage(intent.caller(), vaultId, user).id()));
  }

  /** Only someone who manages a vault learns whether a user exists. */
  private User userToManage(Caller caller, String vaultId, String reference) {
    User user =
        store.<@Nullable User>read(caller, reading -> reading.tables().access().user(reference));
    if (user == null) {
      members(caller, vaultId);
      throw Failure.notFound("User");
    }
    return user;
  }

  private Outcome run(Intent intent, String vaultId, Object change) {
    return store.commands().run(intent.caller(), intent.command(vaultId).add(change));
  }
}
