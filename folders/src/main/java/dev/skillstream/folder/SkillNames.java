package dev.skillstream.folder;

import java.util.Locale;

/** Makes slugs from names. Whether a slug is valid, the decider says. */
public final class SkillNames {
  private static final int LENGTH = 64;

  private SkillNames() {}

  /** Empty if the name has no Latin letter or digit. */
  public static String of(String name) {
    String slug =
        name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceFirst("^-", "");
    return slug.substring(0, Math.min(slug.length(), LENGTH)).replaceFirst("-$", "");
  }
}
