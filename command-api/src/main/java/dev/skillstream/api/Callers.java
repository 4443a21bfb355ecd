package dev.skillstream.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.projection.Progress;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.query.AccessQueries.Membership;
import dev.skillstream.query.AccessQueries.User;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Reserved;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Finds who a token stands for. A revoked token or a lost membership counts at once. */
public final class Callers {
  private final Database database;
  private final Progress progress;
  private final String systemToken = Secrets.newToken();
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
  }

  /** Never stored: this process uses it to sync the default skills. */
  public String systemToken() {
    return systemToken;
  }

  @Nullable Caller of(String token) {
    String hash = Secrets.hash(token);
    OptionalLong version = progress.accessVersion();
    Known cached = known.getIfPresent(hash);
    if (cached != null && version.equals(OptionalLong.of(cached.accessVersion))) {
      return cached.caller;
    }
    boolean system = MessageDigest.isEqual(token.getBytes(UTF_8), systemToken.getBytes(UTF_8));
    String parentId = Secrets.parentOf(token);
    Caller caller =
        database.<@Nullable Caller>read(
            sql ->
                parentId != null && !new AccessQueries(sql).isValid(parentId, Instant.now())
                    ? null
                    : lookUp(new AccessQueries(sql), hash, system));
    if (caller != null && version.isPresent()) {
      known.put(hash, new Known(caller, version.getAsLong()));
    }
    return caller;
  }

  private static @Nullable Caller lookUp(AccessQueries access, String hash, boolean system) {
    User user =
        system
            ? new User(
                Reserved.SYSTEM_ACTOR, Reserved.SYSTEM_ACTOR, "", false, Reserved.SYSTEM_VAULT, "")
            : access.userOfToken(hash, Instant.now());
    if (user == null) {
      return null;
    }
    Map<String, Membership> vaults = new LinkedHashMap<>();
    access.memberships(user.id()).forEach(vault -> vaults.put(vault.id(), vault));
    return new Caller(user, hash, Collections.unmodifiableMap(vaults));
  }
}
