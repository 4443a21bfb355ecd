package dev.skillstream.screening;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.skillstream.wire.Contents;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Tells what a person typed, or a provider documented, from what a random generator made. Each sign
 * is one that a real token shows less than once in a thousand times.
 */
final class Placeholders {
  private static final List<String> WORDS =
      List.of(
          "example", "sample", "placeholder", "redacted", "dummy", "secret", "change", "replace");

  /** Random text spells these in mixed case too often, so they count only in one case. */
  private static final List<String> SHORT_WORDS =
      List.of("your", "YOUR", "Your", "fake", "FAKE", "xxxx", "XXXX");

  private static final int RUN = 6;
  private static final int HASH_DIGITS = 16;

  /** The keys in providers' manuals and emulators, by hash, so that no scanner finds them here. */
  private static final Set<String> DOCUMENTED =
      Set.of(
          "900e6c2bf8ce6c14", // Azure's storage emulator
          "a28c56ecb012bfd0", // Azure's Cosmos DB emulator
          "446674f5a8b258e7", // Tenor's key for trying its API
          "bd2822d7ae901a66"); // The usual example of a UUID

  private Placeholders() {}

  static boolean isOne(String token, int prefixLength) {
    String body = token.substring(prefixLength);
    String lower = body.toLowerCase(Locale.ROOT);
    return WORDS.stream().anyMatch(lower::contains)
        || SHORT_WORDS.stream().anyMatch(body::contains)
        || hasRun(lower, 1, 0)
        || hasRun(lower, 1, 1)
        || hasRun(lower, 2, 1)
        || DOCUMENTED.contains(Contents.hash(token.getBytes(ISO_8859_1)).substring(0, HASH_DIGITS));
  }

  /** Such as glpat-put-the-token-in-here: a format that is this short also fits a phrase. */
  static boolean isWords(String token) {
    String body = token.substring(token.indexOf('-') + 1);
    return body.matches("[a-z_-]+|[A-Z_-]+");
  }

  /** Characters that each equal, or follow, the one a stride before: 000000, abcdef or a1b2c3d. */
  private static boolean hasRun(String text, int stride, int step) {
    int length = 1;
    for (int at = stride; at < text.length(); at++) {
      length = text.charAt(at) - text.charAt(at - stride) == step ? length + 1 : 1;
      if (length == RUN) {
        return true;
      }
    }
    return false;
  }
}
