package dev.skillstream.caller;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.wire.Contents;
import java.security.SecureRandom;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Makes tokens, and the hashes that are all the store ever sees of them. */
public final class Secrets {
  private static final String PARENT = ".";
  private static final SecureRandom RANDOM = new SecureRandom();

  private Secrets() {}

  public static String newToken() {
    return "sks_" + random(30);
  }

  /** A token that ends with another. The hash covers the parent's id, so it cannot be taken off. */
  public static String newTokenUnder(String parentId) {
    return newToken() + PARENT + parentId;
  }

  /** The id of the token that this one ends with, if any. */
  public static @Nullable String parentOf(String token) {
    int at = token.indexOf(PARENT);
    return at < 0 || !token.startsWith("sks_") ? null : token.substring(at + PARENT.length());
  }

  /** URL-safe text of four characters for every three random bytes. */
  public static String random(int bytes) {
    byte[] secret = new byte[bytes];
    RANDOM.nextBytes(secret);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(secret);
  }

  /** Tokens are random and long, so a plain SHA-256 is enough. */
  public static String hash(String token) {
    return Contents.hash(token.getBytes(UTF_8));
  }
}
