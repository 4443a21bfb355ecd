package dev.skillstream.mentions;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds and replaces mentions. Everything here takes time linear in the length of the text. */
public final class Mentions {
  private Mentions() {}

  /** Whether a resource at this path is searched for mentions. */
  public static boolean isScanned(String path) {
    String lower = path.toLowerCase(Locale.ROOT);
    return lower.endsWith(".md") || lower.endsWith(".mdx") || lower.endsWith(".txt");
  }

  /** The mentions outside code and frontmatter, and the escaped ones anywhere, in text order. */
  public static List<Mention> scan(String text) {
    List<Mention> found = new TokenFinder(text).findAll();
    // A text without mentions is never parsed as markdown.
    if (found.stream().anyMatch(mention -> mention.form() != Mention.Form.ESCAPED)) {
      CodeRegions code = new CodeRegions(text);
      found.removeIf(
          mention -> mention.form() != Mention.Form.ESCAPED && code.contains(mention.start()));
    }
    return found;
  }

  /** The mentions that are links, one for each occurrence. */
  public static List<Mention> persisted(String text) {
    return scan(text).stream().filter(mention -> mention.form() == Mention.Form.PERSISTED).toList();
  }

  /** The text with each of its scanned mentions replaced; null leaves one as it is. */
  public static String replace(
      String text, List<Mention> mentions, Function<Mention, @Nullable String> replacement) {
    List<Edit> edits = new ArrayList<>();
    for (Mention mention : mentions) {
      String written = replacement.apply(mention);
      if (written != null) {
        edits.add(new Edit(mention.start(), mention.end(), written));
      }
    }
    return Edit.apply(text, edits);
  }

  /**
   * Turns mentions of the given ids into drafts of their paths, so a copy links to its own files.
   */
  public static String toDrafts(String text, Map<String, String> pathsById) {
    return replace(
        text,
        persisted(text),
        mention -> {
          String path = pathsById.get(mention.value());
          return path == null ? null : Drafts.token(path);
        });
  }
}
