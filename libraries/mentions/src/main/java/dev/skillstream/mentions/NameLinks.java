package dev.skillstream.mentions;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns named references in prose into markdown links. */
public final class NameLinks {
  private NameLinks() {}

  /**
   * Leaves alone what a link would damage: code blocks, parts of code spans, frontmatter, paths,
   * and the labels of other links.
   *
   * @param pathOf for a name's key, the path to link to from the skill's root, or null
   */
  public static String link(String text, String file, Function<String, @Nullable String> pathOf) {
    return linkEach(text, file, name -> pathOf.apply(name.key()));
  }

  /** As {@link #link}, where the target may depend on a name's prefix too. */
  public static String linkEach(String text, String file, Function<Name, @Nullable String> pathOf) {
    Map<Integer, Integer> spanStarts = new HashMap<>();
    BitSet prose = new BitSet();
    CodeSpans spans =
        new CodeSpans(
            text,
            (start, end) -> {
              spanStarts.put(end, start);
              prose.clear(start, end);
            });
    Blocks.scan(
        text,
        CodeRegions.bodyStart(text),
        (kind, start, end) -> {
          if (kind == Blocks.Kind.PARAGRAPH) {
            prose.set(start, end);
            spans.find(start, end);
          }
        });
    List<Edit> edits = new ArrayList<>();
    for (Name name : Names.find(text, file)) {
      String path =
          name.form() == Name.Form.PATH || name.form() == Name.Form.CALL
              ? null
              : pathOf.apply(name);
      int start = withPrefix(text, name);
      boolean span = spanStarts.getOrDefault(name.end() + 1, -2) == start - 1;
      int from = span ? start - 1 : start;
      int to = span ? name.end() + 1 : name.end();
      if (path != null
          && (span || prose.get(start))
          && !isInBrackets(text, from)
          && (edits.isEmpty() || edits.get(edits.size() - 1).end() <= from)) {
        edits.add(
            new Edit(
                from,
                to,
                "["
                    + text.substring(from, to)
                    + "]("
                    + "../".repeat(file.split("/", -1).length - 1)
                    + FilePaths.readable(path)
                    + ")"));
      }
    }
    return Edit.apply(text, edits);
  }

  private static int withPrefix(String text, Name name) {
    int start = name.start();
    boolean prefixed =
        name.form() == Name.Form.PLUGIN
            || name.form() == Name.Form.SLASH
            || name.form() == Name.Form.DOLLAR;
    while (prefixed
        && start > 0
        && (Spot.isWordPart(text.charAt(start - 1))
            || "/$:".indexOf(text.charAt(start - 1)) >= 0)) {
      start--;
    }
    return start;
  }

  /**
   * Also right after a bracket or a bang, where the new link would become part of something else.
   */
  private static boolean isInBrackets(String text, int index) {
    String before = text.substring(Math.max(0, index - 300), index);
    return before.lastIndexOf('[') > before.lastIndexOf(']')
        || before.lastIndexOf("](") > before.lastIndexOf(')')
        || before.endsWith("]")
        || before.endsWith("!");
  }
}
