package dev.skillstream.decider;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.ResourceKind;
import dev.skillstream.wire.Limits;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a resource's path may be, alone and among the other paths of its skill. */
final class PathRules {
  private static final int SEGMENT_SIZE = 255;
  private static final Pattern DRIVE = Pattern.compile("[a-zA-Z]:(/.*)?");

  private PathRules() {}

  static boolean check(Problems problems, String path) {
    String fault = faultOf(path);
    if (fault != null) {
      problems.inFile(
          ProblemCode.INVALID,
          "path",
          Problems.shorten(path),
          "path " + Problems.quote(path) + " " + fault);
    }
    return fault == null;
  }

  /** Refuses paths that could not lie side by side on every file system. */
  static void checkTogether(Problems problems, Collection<String> paths) {
    NavigableMap<String, String> byFolded = new TreeMap<>();
    for (String path : paths) {
      String other = byFolded.put(fold(path), path);
      if (other != null) {
        String fault =
            other.equals(path)
                ? " is taken"
                : " differs only in case from " + Problems.quote(other);
        problems.inFile(ProblemCode.CONFLICT, "path", path, "path " + Problems.quote(path) + fault);
      }
    }
    byFolded.forEach(
        (folded, path) -> {
          String inside = byFolded.ceilingKey(folded + "/");
          if (inside != null && inside.startsWith(folded + "/")) {
            problems.inFile(
                ProblemCode.CONFLICT,
                "path",
                path,
                "path " + Problems.quote(path) + " is both a file and a folder");
          }
        });
  }

  static ResourceKind kindOf(String path) {
    return switch (path.substring(0, path.indexOf('/') + 1)) {
      case "references/" -> ResourceKind.REFERENCE;
      case "scripts/" -> ResourceKind.SCRIPT;
      case "assets/" -> ResourceKind.ASSET;
      default -> ResourceKind.OTHER;
    };
  }

  private static @Nullable String faultOf(String path) {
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
    if (path.chars().anyMatch(Character::isISOControl)) {
      return "must not hold control characters";
    }
    String[] segments = path.split("/", -1);
    if (segments[0].equalsIgnoreCase(Drafts.MAIN_FILE)) {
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

  private static String fold(String path) {
    return Normalizer.normalize(path, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }
}
