package dev.skillstream.caller;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.command.TokenUsed;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Membership;
import dev.skillstream.message.Token;
import dev.skillstream.message.User;
import dev.skillstream.projection.Progress;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Reserved;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Finds who a token stands for. A revoked token or a lost membership counts at once. */
public final class Callers {
  private final Database database;
  private final Progress progress;
  private final TableGate gate;

  // Kept only for a second, since a token may also just expire.
  private final Cache<String, Known> known =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(1_000)
          .expireAfterWrite(Duration.ofSeconds(1))
          .build();

  private record Known(Caller caller, long accessVersion) {}

  public Callers(Database database, Progress progress) {
    this.database = database;
    this.progress = progress;
    gate = new TableGate(progress.catchUp());
  }

  /** Every way to a caller passes it. What reads the tables without a caller must pass it too. */
  public TableGate gate() {
    return gate;
  }

  /** The one who syncs the default skills. No token stands for it. */
  public Caller system() {
    return database.read(
        sql ->
            callerOf(
                new AccessQueries(sql),
                new User(
                    Reserved.SYSTEM_ACTOR,
                    Reserved.SYSTEM_ACTOR,
                    "",
                    false,
                    Reserved.SYSTEM_VAULT,
                    "",
                    false),
                ""));
  }

  /** Someone who has proved who they are without a token of ours. Null if they are switched off. */
  public @Nullable Caller ofUser(String userId) {
    gate.admit();
    return database.<@Nullable Caller>read(
        sql -> {
          User user = new AccessQueries(sql).user(userId);
          return user == null || user.disabled()
              ? null
              : callerOf(new AccessQueries(sql), user, "");
        });
  }

  /** The holder of a token whose secret was checked earlier. Null if it has ended since. */
  public @Nullable Caller ofHash(String hash) {
    gate.admit();
    return database.<@Nullable Caller>read(sql -> lookUp(new AccessQueries(sql), hash, null));
  }

  /** Tells the decider which token the caller came with, so that it bounds those they issue. */
  public TokenUsed tokenOf(Caller caller, boolean forSession) {
    if (caller.tokenHash().isEmpty()) {
      return new TokenUsed(null, forSession);
    }
    Token token =
        database.<@Nullable Token>read(sql -> new AccessQueries(sql).token(caller.tokenHash()));
    if (token == null) {
      throw new Failure(Failure.Kind.UNAUTHORIZED, "Authentication required");
    }
    return new TokenUsed(token.id(), forSession);
  }

  /** As {@link #ofToken}, but refuses a stranger. */
  public Caller authenticate(@Nullable String token) {
    Caller caller = ofToken(token);
    if (caller == null) {
      throw new Failure(Failure.Kind.UNAUTHORIZED, "Authentication required");
    }
    return caller;
  }

  /** Null if the token is missing, unknown or has ended. */
  public @Nullable Caller ofToken(@Nullable String token) {
    if (token == null) {
      return null;
    }
    gate.admit();
    String hash = Secrets.hash(token);
    OptionalLong version = progress.accessVersion();
    Known cached = known.getIfPresent(hash);
    if (cached != null && version.equals(OptionalLong.of(cached.accessVersion))) {
      return cached.caller;
    }
    Caller caller =
        database.<@Nullable Caller>read(
            sql -> lookUp(new AccessQueries(sql), hash, Secrets.parentOf(token)));
    if (caller != null && version.isPresent()) {
      known.put(hash, new Known(caller, version.getAsLong()));
    }
    return caller;
  }

  private static @Nullable Caller lookUp(
      AccessQueries access, String hash, @Nullable String parentId) {
    User user = access.userOfToken(hash, Instant.now());
    return user == null || (parentId != null && !access.isValid(parentId, Instant.now()))
        ? null
        : callerOf(access, user, hash);
  }

  /** A token that is limited to some vaults is no administrator's, since their work spans all. */
  private static Caller callerOf(AccessQueries access, User user, String hash) {
    Token token = access.token(hash);
    List<String> only = token == null ? null : token.vaultIds();
    Map<String, Membership> vaults = new LinkedHashMap<>();
    access.memberships(user.id()).stream()
        .filter(
            vault ->
                only == null
                    || only.contains(vault.id())
                    || vault.id().equals(Reserved.SYSTEM_VAULT))
        .forEach(vault -> vaults.put(vault.id(), vault));
    return new Caller(
        only == null
            ? user
            : new User(
                user.id(),
                user.name(),
                user.email(),
                false,
                user.personalVaultId(),
                user.createdAt(),
                user.disabled()),
        hash,
        Collections.unmodifiableMap(vaults),
        token != null && token.readOnly(),
        token != null && token.proposeOnly(),
        only != null);
  }
}
