package dev.skillstream.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.wire.Contents;
import java.security.SecureRandom;
import java.util.Base64;

/** Makes tokens, and the hashes that are all the store ever sees of them. */
public final class Secrets {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Secrets() {}

  public static String newToken() {
    return "sks_" + random(30);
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
