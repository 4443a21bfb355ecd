package dev.skillstream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What slugs and paths may be. The topology enforces it, and a sender can check it beforehand. */
public final class Constraints {
  public static final int SLUG_LENGTH = 64;
  public static final String SLUG_RULE = "must be 1-64 of a-z, 0-9 and single inner hyphens";

  private static final int SEGMENT_SIZE = 255;
  private static final Pattern SLUG = Pattern.compile("[a-z0-9]++(?:-[a-z0-9]++)*+");
  private static final Pattern DRIVE = Pattern.compile("[a-zA-Z]:(/.*)?");

  private Constraints() {}

  public static boolean isSlug(String slug) {
    return slug.length() <= SLUG_LENGTH && SLUG.matcher(slug).matches();
  }

  public static boolean isOneLine(String text) {
    return text.chars().noneMatch(Character::isISOControl);
  }

  /** What is wrong with a resource's path, worded to follow it; null if nothing is. */
  public static @Nullable String faultOfPath(String path) {
    int length = path.codePointCount(0, path.length());
    if (length > Limits.PATH_LENGTH) {
      return Limits.exceeded("is too long: it", length, Limits.PATH_LENGTH, "characters");
    }
    if (path.startsWith("/") || DRIVE.matcher(path).matches()) {
      return "must be relative";
    }
    if (path.contains("\\")) {
      return "must use forward slashes";
    }
    if (!isOneLine(path)) {
      return "must not hold control characters";
    }
    String[] segments = path.split("/", -1);
    if (segments[0].equalsIgnoreCase("SKILL.md")) {
      return "is the skill's own text, not a resource";
    }
    for (String segment : segments) {
      if (segment.isEmpty() || segment.equals(".") || segment.equals("..")) {
        return "must not have an empty, \".\" or \"..\" part";
      }
      if (segment.equalsIgnoreCase(".git")) {
        return "must not lie in .git, where an installed skill could run code";
      }
      if (segment.getBytes(UTF_8).length > SEGMENT_SIZE) {
        return "has a part of more than " + SEGMENT_SIZE + " bytes";
      }
    }
    return null;
  }

  /** Tells of each path that could not lie beside the others on every file system, and why. */
  public static void findClashes(
      Collection<String> paths, UnaryOperator<String> quote, BiConsumer<String, String> clashes) {
    NavigableMap<String, String> byFolded = new TreeMap<>();
    for (String path : paths) {
      String other =
          byFolded.put(
              Normalizer.normalize(path, Normalizer.Form.NFC).toLowerCase(Locale.ROOT), path);
      if (other != null) {
        clashes.accept(
            path,
            other.equals(path) ? "is taken" : "differs only in case from " + quote.apply(other));
      }
    }
    byFolded.forEach(
        (folded, path) -> {
          String inside = byFolded.ceilingKey(folded + "/");
          if (inside != null && inside.startsWith(folded + "/")) {
            clashes.accept(path, "is both a file and a folder");
          }
        });
  }
}
