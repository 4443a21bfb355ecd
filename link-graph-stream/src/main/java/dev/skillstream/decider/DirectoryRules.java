package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.MemberVouched;
import dev.skillstream.command.TokenIssued;
import dev.skillstream.command.TokenLimitSet;
import dev.skillstream.command.TokenRevoked;
import dev.skillstream.command.UserCreated;
import dev.skillstream.command.VaultCreated;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.event.TokenRegistered;
import dev.skillstream.event.TokenRemoved;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.event.VaultRegistered;
import dev.skillstream.fact.TokenLimited;
import dev.skillstream.state.Claim;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Users, tokens and vault slugs: what is decided under the reserved key. */
final class DirectoryRules {

  private final Proposal proposal;
  private final Problems problems;
  private final VaultState state;
  private final String actor;
  private final boolean system;
  private final boolean admin;
  private final Set<String> claimed = new HashSet<>();
  private @Nullable String newUserId;

  DirectoryRules(Proposal proposal, boolean admin) {
    this.proposal = proposal;
    problems = proposal.problems;
    state = proposal.state;
    actor = proposal.command.getActor();
    system = actor.equals(Reserved.SYSTEM_ACTOR);
    this.admin = admin;
  }

  void decide() {
    List<Object> changes = proposal.command.getChanges();
    proposal.each(
        MemberVouched.class,
        (member, position) -> {
          if (admin) {
            proposal.tell(requireNonNull(proposal.command.getForwardedFrom()), member);
          }
        });
    if (changes.stream()
            .filter(change -> change instanceof UserCreated || change instanceof VaultCreated)
            .count()
        > 1) {
      problems.invalid("changes", "a command can create one user or one vault");
    } else {
      proposal.each(UserCreated.class, this::createUser);
      proposal.each(VaultCreated.class, this::createVault);
      proposal.each(TokenIssued.class, this::issueToken);
      proposal.each(TokenRevoked.class, this::revokeToken);
      proposal.each(TokenLimitSet.class, this::limitToken);
      new PersonRules(proposal, newUserId).decide();
    }
  }

  private void createUser(UserCreated user, int position) {
    newUserId = proposal.report(position, proposal.derive("user", position));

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
    String vaultId = proposal.derive("vault", position);
    proposal.add(new UserRegistered(newUserId, user.getName(), email, user.getAdmin(), vaultId));
    proposal.continueIn(vaultId, personalVaultOf(newUserId, user.getName()));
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
        proposal.report(
            position, system ? Reserved.SYSTEM_VAULT : proposal.derive("vault", position));
    proposal.add(new VaultRegistered(vaultId, slug));
    proposal.continueIn(
        vaultId,
        new VaultForwarded(
            slug,
            vault.getName(),
            system ? VaultType.SYSTEM_DEFAULT : VaultType.ENTERPRISE,
            vault.getColor(),
            system ? null : actor));
  }

  private void issueToken(TokenIssued token, int position) {
    String userId = token.getUserId() == null ? newUserId : Ids.normal(token.getUserId());
    if (!admin && !actor.equals(userId)) {
      problems.forbidden("Only an administrator can issue tokens for other users");
    } else if (userId == null || (!userId.equals(newUserId) && state.user(userId) == null)) {
      problems.notFound("userId", "User not found");
    } else if (state.isDisabled(userId)) {
      problems.invalid("userId", "This user is disabled; enable them first");
    } else {
      Fields.hash(problems, token.getHash());
      Fields.optional(problems, "label", token.getLabel(), Limits.NAME_LENGTH);
      claim(Claim.TOKEN_HASH, "hash", token.getHash());
      Instant expiry = token.getExpiresAt();
      Fields.expiry(problems, expiry);
      proposal.add(
          new TokenRegistered(
              proposal.report(position, proposal.derive("token", position)),
              userId,
              token.getHash(),
              token.getLabel(),
              expiry));
    }
  }

  private void limitToken(TokenLimitSet limit, int position) {
    if (position > 0 && proposal.command.getChanges().get(position - 1) instanceof TokenIssued) {
      proposal.establish(
          new TokenLimited(proposal.report(position, proposal.reported(position - 1))));
    } else {
      problems.invalid("changes", "a TokenLimitSet must follow the TokenIssued that it limits");
    }
  }

  private void revokeToken(TokenRevoked revoked, int position) {
    TokenRegistered token = state.token(Ids.normal(revoked.getTokenId()));
    if (token == null || !(admin || token.getUserId().equals(actor))) {
      problems.notFound("tokenId", "Token not found");
    } else {
      proposal.add(
          new TokenRemoved(proposal.report(position, token.getTokenId()), token.getHash()));
    }
  }

  private void claim(Claim claim, String field, String value) {
    if (state.isTaken(claim, value) || !claimed.add(claim + value)) {
      problems.conflict(field, field + " " + Problems.quote(value) + " is taken");
    }
  }
}
