package dev.skillstream.screening;

import dev.skillstream.wire.Contents;
import java.util.Locale;

/**
 * A secret or a hidden text at one place. It never holds what was seen.
 *
 * @param code {@link #SECRET} or {@link #HIDDEN_TEXT}
 * @param kind such as "GitHub token"
 * @param fingerprint the same wherever the same thing stands. It is the kind and 48 bits of a hash,
 *     and every secret that is recognised has too many random bits to be guessed from that
 * @param line from 1
 */
public record Sighting(String code, String kind, String fingerprint, int line) {
  public static final String SECRET = "secret";
  public static final String HIDDEN_TEXT = "hidden-text";

  private static final int HASH_DIGITS = 12;

  static Sighting of(String code, String kind, byte[] seen, int line) {
    // The kind in front also keeps YAML from reading an allowance as a number.
    String prefix = kind.toLowerCase(Locale.ROOT).replace(' ', '-');
    return new Sighting(
        code, kind, prefix + "-" + Contents.hash(seen).substring(0, HASH_DIGITS), line);
  }

  public static boolean isCode(String code) {
    return code.equals(SECRET) || code.equals(HIDDEN_TEXT);
  }

  /** Such as "a secret (GitHub token)". */
  public String what() {
    return (code.equals(SECRET) ? "a secret (" : "hidden text (") + kind + ")";
  }

  public String remedy() {
    return code.equals(SECRET) ? "remove it and revoke it" : "remove the invisible characters";
  }

  /** The remedy, or else the allowance. */
  public String fix() {
    return remedy()
        + "; if it is harmless, list "
        + fingerprint
        + " under metadata."
        + Allowances.KEY
        + " in the skill's frontmatter";
  }
}
