package dev.skillstream.console;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.caller.Secrets;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One-time sign-in links, as {@code serve} prints them. They end with the process, or after an
 * hour.
 */
public final class SignInLinks {
  private final Map<String, String> tokens =
      Caffeine.newBuilder().expireAfterWrite(Duration.ofHours(1)).<String, String>build().asMap();

  /** The path of a new link that signs in as the owner of this token. */
  public String create(String token) {
    String code = Secrets.random(18);
    tokens.put(code, token);
    return "/sign-in/" + code;
  }

  @Nullable String redeem(String code) {
    return tokens.remove(code);
  }
}
