package dev.skillstream.decider;

import dev.skillstream.command.TokenIssued;
import dev.skillstream.command.TokenLimitSet;
import dev.skillstream.command.TokenRevoked;
import dev.skillstream.command.TokenScopeSet;
import dev.skillstream.command.TokenUsed;
import dev.skillstream.event.TokenRegistered;
import dev.skillstream.event.TokenRemoved;
import dev.skillstream.fact.SessionOpened;
import dev.skillstream.fact.TokenLimited;
import dev.skillstream.fact.TokenScoped;
import dev.skillstream.state.Claim;
import dev.skillstream.state.VaultState;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Issuing and ending tokens, of which a console session is one. */
final class TokenRules {
  private final PendingDecision pending;
  private final Problems problems;
  private final VaultState state;
  private final String actor;
  private final boolean admin;
  private final Set<String> hashes = new HashSet<>();
  private final Set<String> readOnly = new HashSet<>();
  private final Map<String, TokenRegistered> removed = new LinkedHashMap<>();
  private @Nullable TokenUsed used;

  /** What the issued tokens reach: no more than their giver, and no more than was asked for. */
  private @Nullable TokenScoped scope;

  /** The token whose expiry bounds those that are issued, and with which a new session ends. */
  private @Nullable TokenRegistered giver;

  TokenRules(PendingDecision pending, boolean admin) {
    this.pending = pending;
    this.admin = admin;
    problems = pending.problems;
    state = pending.state;
    actor = pending.command.getActor();
  }

  /** {@code newUserId} is the user that this command creates, if any. */
  void decide(@Nullable String newUserId) {
    pending.each(TokenUsed.class, this::findGiver);
    pending.each(TokenScopeSet.class, this::narrow);
    pending.each(TokenIssued.class, (token, position) -> issue(token, position, newUserId));
    pending.each(TokenRevoked.class, this::revoke);
    pending.each(TokenLimitSet.class, this::limit);
    removeSessionsOfRemoved();
  }

  /** Ends a user's tokens, and those that they issued for others, whose secrets they have seen. */
  void removeAllOf(String userId) {
    state.tokens().stream()
        .filter(
            token ->
                token.getUserId().equals(userId)
                    || userId.equals(state.issuerOf(token.getTokenId())))
        .forEach(this::remove);
    removeSessionsOfRemoved();
  }

  private void findGiver(TokenUsed change, int position) {
    if (used != null) {
      problems.invalid("changes", "a command has one TokenUsed, and over HTTP the server adds it");
    }
    used = change;
    if (change.getTokenId() == null) {
      return;
    }
    TokenRegistered token = state.token(Ids.normal(change.getTokenId()));
    if (token == null
        || !token.getUserId().equals(actor)
        || (token.getExpiresAt() != null && !pending.time.isBefore(token.getExpiresAt()))) {
      problems.forbidden("The token that this command was sent with has ended");
      return;
    }
    // A session stands for what it was signed in with, so its own few days bound nothing.
    SessionOpened session = state.session(token.getTokenId());
    if (session == null) {
      giver = token;
    } else if (session.getParentId() != null) {
      giver = state.token(session.getParentId());
    }
    scope = state.scope(token.getTokenId());
  }

  private void narrow(TokenScopeSet wanted, int position) {
    List<String> given = scope == null ? null : scope.getVaultIds();
    List<String> vaultIds =
        wanted.getVaultIds() == null
            ? given
            : wanted.getVaultIds().stream().map(Ids::normal).distinct().sorted().toList();
    if (vaultIds != null
        && (vaultIds.isEmpty()
            || vaultIds.size() > Limits.TOKEN_VAULTS
            || !vaultIds.stream().allMatch(Ids::isUuid))) {
      problems.invalid(
          "vaultIds", "vaultIds must be the ids of 1 to " + Limits.TOKEN_VAULTS + " vaults");
    } else if (given != null && vaultIds != null && !given.containsAll(vaultIds)) {
      problems.forbidden("A token cannot reach a vault that the one which issues it does not");
    }
    scope =
        new TokenScoped(
            "", wanted.getProposeOnly() || (scope != null && scope.getProposeOnly()), vaultIds);
  }

  private void issue(TokenIssued token, int position, @Nullable String newUserId) {
    String userId = token.getUserId() == null ? newUserId : Ids.normal(token.getUserId());
    if (!admin && !actor.equals(userId)) {
      problems.forbidden("Only an administrator can issue tokens for other users");
    } else if (!actor.equals(userId) && giver != null && state.scope(giver.getTokenId()) != null) {
      problems.forbidden("A limited token cannot issue tokens for other users");
    } else if (userId == null || (!userId.equals(newUserId) && state.user(userId) == null)) {
      problems.notFound("userId", "User not found");
    } else if (state.isDisabled(userId)) {
      problems.invalid("userId", "This user is disabled; enable them first");
    } else {
      Fields.hash(problems, token.getHash());
      Fields.optional(problems, "label", token.getLabel(), Limits.NAME_LENGTH);
      Fields.time(problems, "expiresAt", token.getExpiresAt());
      if (state.isTaken(Claim.TOKEN_HASH, token.getHash()) || !hashes.add(token.getHash())) {
        problems.conflict("hash", "hash " + Problems.quote(token.getHash()) + " is taken");
      }
      Instant expiry =
          Stream.of(token.getExpiresAt(), giver == null ? null : giver.getExpiresAt())
              .filter(Objects::nonNull)
              .min(Comparator.naturalOrder())
              .orElse(null);
      String id = pending.report(position, pending.derive("token", position));
      pending.add(new TokenRegistered(id, userId, token.getHash(), token.getLabel(), expiry));
      if (scope != null) {
        pending.establish(TokenScoped.newBuilder(scope).setTokenId(id).build());
        if (scope.getProposeOnly()) {
          makeReadOnly(id);
        }
      }
      if (used != null && used.getForSession()) {
        pending.establish(new SessionOpened(id, giver == null ? null : giver.getTokenId()));
      }
    }
  }

  private void limit(TokenLimitSet limit, int position) {
    if (position > 0 && pending.command.getChanges().get(position - 1) instanceof TokenIssued) {
      makeReadOnly(pending.report(position, pending.reported(position - 1)));
    } else {
      problems.invalid("changes", "a TokenLimitSet must follow the TokenIssued that it limits");
    }
  }

  private void makeReadOnly(String tokenId) {
    if (readOnly.add(tokenId)) {
      pending.establish(new TokenLimited(tokenId));
    }
  }

  private void revoke(TokenRevoked revoked, int position) {
    TokenRegistered token = state.token(Ids.normal(revoked.getTokenId()));
    if (token == null || !(admin || token.getUserId().equals(actor))) {
      problems.notFound("tokenId", "Token not found");
    } else {
      pending.report(position, token.getTokenId());
      remove(token);
    }
  }

  private void removeSessionsOfRemoved() {
    if (!removed.isEmpty()) {
      state.sessions().stream()
          .filter(
              session ->
                  session.getParentId() != null && removed.containsKey(session.getParentId()))
          .flatMap(session -> Stream.ofNullable(state.token(session.getTokenId())))
          .forEach(this::remove);
    }
  }

  private void remove(TokenRegistered token) {
    if (removed.put(token.getTokenId(), token) == null) {
      pending.add(new TokenRemoved(token.getTokenId(), token.getHash()));
    }
  }
}
