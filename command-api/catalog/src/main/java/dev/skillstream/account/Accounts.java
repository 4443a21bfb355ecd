package dev.skillstream.account;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.caller.Secrets;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.OnboardingCompleted;
import dev.skillstream.command.TokenIssued;
import dev.skillstream.command.TokenLimitSet;
import dev.skillstream.command.TokenRevoked;
import dev.skillstream.command.TokenScopeSet;
import dev.skillstream.command.UserCreated;
import dev.skillstream.command.UserDisabledSet;
import dev.skillstream.message.Failure;
import dev.skillstream.message.IssuedToken;
import dev.skillstream.message.Page;
import dev.skillstream.message.Token;
import dev.skillstream.message.User;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.read.Reads;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Users and their tokens. */
public record Accounts(Reads reads, Commands commands, Callers callers) {

  private static final String SESSION_LABEL = "console session";

  private enum Purpose {
    WRITING,
    READING,
    SESSION
  }

  public IssuedToken addUser(Intent intent, String name, String email, boolean admin) {
    return issue(
        intent,
        intent.command(Reserved.DIRECTORY).add(new UserCreated(name, email, admin)),
        null,
        Secrets.newToken(),
        "first token",
        null,
        Purpose.WRITING);
  }

  /** For the caller, or with {@code user} for someone else. */
  public IssuedToken issueToken(
      Intent intent,
      @Nullable String user,
      String label,
      @Nullable Instant expiry,
      boolean readOnly) {
    return issueToken(intent, user, label, expiry, readOnly, false, null);
  }

  /** With {@code vaults}, by slug or id, it reaches only those. */
  public IssuedToken issueToken(
      Intent intent,
      @Nullable String user,
      String label,
      @Nullable Instant expiry,
      boolean readOnly,
      boolean proposeOnly,
      @Nullable List<String> vaults) {
    if (readOnly && proposeOnly) {
      throw Failure.invalid("proposeOnly", "a token is read-only or propose-only, not both");
    }
    CommandBuilder command = intent.command(Reserved.DIRECTORY);
    if (proposeOnly || vaults != null) {
      command.add(
          new TokenScopeSet(
              proposeOnly,
              vaults == null
                  ? null
                  : vaults.stream().map(intent.caller()::vaultIdForWriting).toList()));
    }
    return issue(
        intent,
        command,
        userId(intent.caller(), user),
        Secrets.newToken(),
        label,
        expiry,
        readOnly ? Purpose.READING : Purpose.WRITING);
  }

  /** A token for a browser. It ends with the one that it was signed in with, and has its limit. */
  public String startSession(Caller caller, @Nullable String signedInWith, Instant expiry) {
    String token =
        signedInWith == null
            ? Secrets.newToken()
            : Secrets.newTokenUnder(
                Objects.requireNonNullElseGet(
                    Secrets.parentOf(signedInWith),
                    () -> String.valueOf(tokenId(caller, caller.tokenHash()))));
    return issue(
            Intent.of(caller),
            forOwnSession(caller).command(Reserved.DIRECTORY),
            caller.id(),
            token,
            SESSION_LABEL,
            expiry,
            Purpose.SESSION)
        .token();
  }

  public List<Token> tokens(Caller caller, @Nullable String user) {
    String userId = userId(caller, user);
    return reads.read(caller, reading -> reading.tables().access().tokens(userId, Instant.now()));
  }

  public static boolean isSession(Token token) {
    return token.label().equals(SESSION_LABEL) && token.expiresAt() != null;
  }

  /** The token that the caller came with. */
  public Optional<Token> present(Caller caller) {
    return reads.read(
        caller,
        reading -> Optional.ofNullable(reading.tables().access().token(caller.tokenHash())));
  }

  /**
   * The token whose end also ends the caller's, and those that they issue: for a session the one
   * that it was signed in with. A company's sign-in has none.
   */
  public Optional<Token> giver(Caller caller, String secret) {
    String parent = Secrets.parentOf(secret);
    return parent == null
        ? present(caller).filter(token -> !isSession(token))
        : tokens(caller, null).stream().filter(token -> token.id().equals(parent)).findAny();
  }

  public void revoke(Intent intent, String tokenId) {
    commands.run(intent, Reserved.DIRECTORY, new TokenRevoked(tokenId));
  }

  /** Revokes the token that the caller came with. */
  public void signOut(Caller caller) {
    String tokenId = tokenId(caller, caller.tokenHash());
    if (tokenId != null) {
      revoke(forOwnSession(caller), tokenId);
    }
  }

  /**
   * Switching a user off ends their tokens, and with them their sessions and feeds, and their
   * shares.
   */
  public void setDisabled(Intent intent, String user, boolean disabled) {
    intent.caller().requireAdmin();
    commands.run(
        intent, Reserved.DIRECTORY, new UserDisabledSet(userId(intent.caller(), user), disabled));
  }

  public Page<User> users(Caller caller, @Nullable String cursor, int limit) {
    caller.requireAdmin();
    return Page.of(
        reads.read(
            caller,
            reading -> reading.tables().access().users(requireNonNullElse(cursor, ""), limit + 1)),
        limit,
        User::name);
  }

  /** For an administrator. */
  public User user(Caller caller, String reference) {
    caller.requireAdmin();
    return reads
        .read(caller, reading -> Optional.ofNullable(reading.tables().access().user(reference)))
        .orElseThrow(() -> Failure.notFound("User"));
  }

  public boolean isOnboarded(Caller caller) {
    return reads.read(caller, reading -> reading.tables().access().isOnboarded(caller.id()));
  }

  public void completeOnboarding(Intent intent) {
    commands.run(intent, Reserved.DIRECTORY, new OnboardingCompleted());
  }

  /** Signing in and out is all that a read-only token may write. */
  private static Intent forOwnSession(Caller caller) {
    return Intent.of(new Caller(caller.user(), caller.tokenHash(), caller.vaults(), false));
  }

  private IssuedToken issue(
      Intent intent,
      CommandBuilder command,
      @Nullable String userId,
      String token,
      String label,
      @Nullable Instant expiry,
      Purpose purpose) {
    command.add(new TokenIssued(userId, Secrets.hash(token), label, expiry));
    if (purpose == Purpose.READING || intent.caller().readOnly()) {
      command.add(new TokenLimitSet());
    }
    Outcome outcome =
        commands.run(
            intent.caller(),
            command.add(callers.tokenOf(intent.caller(), purpose == Purpose.SESSION)));
    Token issued =
        reads.<@Nullable Token>read(
            intent.caller(), reading -> reading.tables().access().token(Secrets.hash(token)));
    if (issued == null) {
      throw new Failure(
          Failure.Kind.CONFLICT,
          "The first request with this key succeeded, and its token cannot be shown again; issue a"
              + " new one");
    }
    return new IssuedToken(
        userId == null ? outcome.getIds().get(0) : issued.id(), token, issued.expiresAt());
  }

  private @Nullable String tokenId(Caller caller, String hash) {
    return reads
        .read(caller, reading -> Optional.ofNullable(reading.tables().access().token(hash)))
        .map(Token::id)
        .orElse(null);
  }

  private String userId(Caller caller, @Nullable String reference) {
    User user =
        reference == null
            ? caller.user()
            : reads.<@Nullable User>read(
                caller, reading -> reading.tables().access().user(reference));
    if (user == null || !user.id().equals(caller.id())) {
      caller.requireAdmin();
    }
    if (user == null) {
      throw Failure.notFound("User");
    }
    return user.id();
  }
}
