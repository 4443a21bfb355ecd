package dev.skillstream.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.projection.Progress;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.query.AccessQueries.Membership;
import dev.skillstream.query.AccessQueries.User;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Reserved;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What every service works with: the tables to read, and the one way to write.
 *
 * @param scratchFolder where checks and rebuilds put their replay
 * @param systemToken never stored; the process uses it to sync the default skills
 */
public record Store(
    Cluster cluster,
    Database database,
    Progress progress,
    Commands commands,
    Path scratchFolder,
    String systemToken) {
  /** Reads one snapshot on a caller's behalf. */
  public <T extends @Nullable Object> T read(Caller caller, Function<Reading, T> queries) {
    return database.read(sql -> queries.apply(new Reading(new Tables(sql), caller)));
  }

  /** Looked up on every request, so a revoked token or a lost membership counts at once. */
  public @Nullable Caller callerOf(@Nullable String token) {
    if (token == null) {
      return null;
    }
    String hash = Secrets.hash(token);
    boolean system = MessageDigest.isEqual(token.getBytes(UTF_8), systemToken.getBytes(UTF_8));
    return database.<@Nullable Caller>read(
        sql -> {
          AccessQueries access = new AccessQueries(sql);
          User user =
              system
                  ? new User(
                      Reserved.SYSTEM_ACTOR,
                      Reserved.SYSTEM_ACTOR,
                      "",
                      false,
                      Reserved.SYSTEM_VAULT,
                      "")
                  : access.userOfToken(hash, Instant.now());
          if (user == null) {
            return null;
          }
          Map<String, Membership> vaults = new LinkedHashMap<>();
          access.memberships(user.id()).forEach(vault -> vaults.put(vault.id(), vault));
          return new Caller(user, hash, vaults);
        });
  }

  public Caller authenticate(@Nullable String token) {
    Caller caller = callerOf(token);
    if (caller == null) {
      throw new Failure(Failure.Kind.UNAUTHORIZED, "Authentication required");
    }
    return caller;
  }
}
