package dev.skillstream.frontmatter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.wire.Constraints;
import dev.skillstream.wire.Contents;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Makes slugs from names. */
public final class SkillNames {
  private static final int HASH = 6;
  private static final Pattern MEANINGFUL =
      Pattern.compile("[\\p{L}\\p{M}\\p{N}\\p{S}#&@%*&&[^a-z0-9]]");

  private SkillNames() {}

  /**
   * Empty if the name has no Latin letter or digit. One that loses letters or symbols gains a hash,
   * so that c++ and c# stay apart.
   */
  public static String of(String name) {
    String folded =
        Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT).strip();
    String slug = plain(folded);
    return slug.isEmpty() || !MEANINGFUL.matcher(folded).find() ? slug : hashed(slug, folded);
  }

  /** Only the Latin letters and digits, which is how format 1 derived every slug. */
  public static String plain(String name) {
    return cut(
        name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceFirst("^-", ""),
        Constraints.SLUG_LENGTH);
  }

  /** The slug, with a hash of {@code identity} at its end. */
  public static String hashed(String slug, String identity) {
    return cut(slug, Constraints.SLUG_LENGTH - HASH - 1)
        + "-"
        + Contents.hash(identity.getBytes(UTF_8)).substring(0, HASH);
  }

  private static String cut(String slug, int length) {
    return slug.substring(0, Math.min(slug.length(), length)).replaceFirst("-$", "");
  }
}
