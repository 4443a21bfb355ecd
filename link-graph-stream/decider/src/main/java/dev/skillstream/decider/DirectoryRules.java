package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.MemberVouched;
import dev.skillstream.command.UserCreated;
import dev.skillstream.command.VaultCreated;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.event.VaultRegistered;
import dev.skillstream.state.Claim;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is decided under the reserved key: new users and vaults here, and the rest by delegation.
 */
final class DirectoryRules {

  private final PendingDecision pending;
  private final Problems problems;
  private final VaultState state;
  private final String actor;
  private final boolean system;
  private final boolean admin;

  private @Nullable String newUserId;

  DirectoryRules(PendingDecision pending, boolean admin) {
    this.pending = pending;
    problems = pending.problems;
    state = pending.state;
    actor = pending.command.getActor();
    system = actor.equals(Reserved.SYSTEM_ACTOR);
    this.admin = admin;
  }

  void decide() {
    List<Object> changes = pending.command.getChanges();
    pending.each(
        MemberVouched.class,
        (member, position) -> {
          if (admin) {
            pending.tell(requireNonNull(pending.command.getForwardedFrom()), member);
          }
        });
    if (changes.stream()
            .filter(change -> change instanceof UserCreated || change instanceof VaultCreated)
            .count()
        > 1) {
      problems.invalid("changes", "a command can create one user or one vault");
    } else {
      pending.each(UserCreated.class, this::createUser);
      pending.each(VaultCreated.class, this::createVault);
      TokenRules tokens = new TokenRules(pending, admin);
      tokens.decide(newUserId);
      new PersonRules(pending, tokens, newUserId).decide();
    }
  }

  private void createUser(UserCreated user, int position) {
    newUserId = pending.report(position, pending.derive("user", position));

    Fields.line(problems, "name", user.getName(), Limits.NAME_LENGTH / 2);
    String email = Fields.email(problems, user.getEmail());
    if (user.getName().contains("@")
        || Ids.isUuid(user.getName())
        || user.getName().equalsIgnoreCase(Reserved.SYSTEM_ACTOR)) {
      problems.invalid(
          "name", "a name must not be \"system\" or look like an id or an email address");
    }

    claim(Claim.USER_NAME, "name", user.getName());
    claim(Claim.EMAIL, "email", email);
    String vaultId = pending.derive("vault", position);
    pending.add(new UserRegistered(newUserId, user.getName(), email, user.getAdmin(), vaultId));
    pending.continueIn(vaultId, personalVaultOf(newUserId, user.getName()));
  }

  static VaultForwarded personalVaultOf(String userId, String name) {
    return new VaultForwarded(
        Reserved.PERSONAL_VAULT_SLUG, name + "'s Vault", VaultType.PERSONAL, null, userId);
  }

  private void createVault(VaultCreated vault, int position) {
    String slug = vault.getSlug();
    Fields.line(problems, "name", vault.getName(), Limits.NAME_LENGTH);
    Fields.optional(problems, "color", vault.getColor(), Limits.NAME_LENGTH);
    if (system != slug.equals(Reserved.SYSTEM_VAULT_SLUG)
        || slug.equals(Reserved.PERSONAL_VAULT_SLUG)) {
      problems.invalid(
          "slug",
          system
              ? "a vault needs a user as its owner"
              : "slug " + Problems.quote(slug) + " is reserved");
    } else if (Fields.slug(problems, slug)) {
      claim(Claim.VAULT_SLUG, "slug", slug);
    }
    String vaultId =
        pending.report(
            position, system ? Reserved.SYSTEM_VAULT : pending.derive("vault", position));
    pending.add(new VaultRegistered(vaultId, slug));
    pending.continueIn(
        vaultId,
        new VaultForwarded(
            slug,
            vault.getName(),
            system ? VaultType.SYSTEM_DEFAULT : VaultType.ENTERPRISE,
            vault.getColor(),
            system ? null : actor));
  }

  private void claim(Claim claim, String field, String value) {
    if (state.isTaken(claim, value)) {
      problems.conflict(field, field + " " + Problems.quote(value) + " is taken");
    }
  }
}
