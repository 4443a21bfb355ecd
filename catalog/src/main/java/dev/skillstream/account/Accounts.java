package dev.skillstream.account;

import dev.skillstream.api.Caller;
import dev.skillstream.api.Failure;
import dev.skillstream.api.Intent;
import dev.skillstream.api.Secrets;
import dev.skillstream.api.Store;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.TokenIssued;
import dev.skillstream.command.TokenRevoked;
import dev.skillstream.command.UserCreated;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.query.AccessQueries.User;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Users and their tokens. */
public record Accounts(Store store) {
  /** The id of a new user or token, with the secret, which is shown only this once. */
  public record Issued(String id, String token) {}

  public Issued addUser(Intent intent, String name, String email, boolean admin) {
    return issue(
        intent,
        intent.command(Reserved.DIRECTORY).add(new UserCreated(name, email, admin)),
        null,
        Secrets.newToken(),
        "first token",
        null);
  }

  /** For the caller, or with {@code user} for someone else. */
  public Issued issueToken(
      Intent intent, @Nullable String user, String label, @Nullable Instant expiry) {
    return issue(
        intent,
        intent.command(Reserved.DIRECTORY),
        userId(intent.caller(), user),
        Secrets.newToken(),
        label,
        expiry);
  }

  /** A token for a browser. It ends when the one that it was signed in with does. */
  public String startSession(Caller caller, String signedInWith, Instant expiry) {
    String parent = Secrets.parentOf(signedInWith);
    String token =
        Secrets.newTokenUnder(
            parent != null ? parent : String.valueOf(tokenId(caller, caller.tokenHash())));
    Intent intent = Intent.of(caller);
    return issue(
            intent,
            intent.command(Reserved.DIRECTORY),
            caller.id(),
            token,
            "console session",
            expiry)
        .token();
  }

  public List<AccessQueries.Token> tokens(Caller caller, @Nullable String user) {
    String userId = userId(caller, user);
    return store.read(caller, reading -> reading.tables().access().tokens(userId));
  }

  public void revoke(Intent intent, String tokenId) {
    store
        .commands()
        .run(intent.caller(), intent.command(Reserved.DIRECTORY).add(new TokenRevoked(tokenId)));
  }

  /** Revokes the token that the caller came with. */
  public void signOut(Caller caller) {
    String tokenId = tokenId(caller, caller.tokenHash());
    if (tokenId != null) {
      revoke(Intent.of(caller), tokenId);
    }
  }

  private Issued issue(
      Intent intent,
      CommandBuilder command,
      @Nullable String userId,
      String token,
      String label,
      @Nullable Instant expiry) {
    Outcome outcome =
        store
            .commands()
            .run(
                intent.caller(),
                command.add(new TokenIssued(userId, Secrets.hash(token), label, expiry)));
    if (tokenId(intent.caller(), Secrets.hash(token)) == null) {
      throw new Failure(
          Failure.Kind.CONFLICT,
          "The first request with this key succeeded, and its token cannot be shown again; issue a"
              + " new one");
    }
    return new Issued(outcome.getIds().get(0), token);
  }

  private @Nullable String tokenId(Caller caller, String hash) {
    return store.<@Nullable String>read(caller, reading -> reading.tables().access().tokenId(hash));
  }

  private String userId(Caller caller, @Nullable String reference) {
    User user =
        reference == null
            ? caller.user()
            : store.<@Nullable User>read(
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
