package dev.skillstream.merge;

import com.github.difflib.patch.AbstractDelta;
import dev.skillstream.diff.UnifiedDiff;
import java.util.List;
import java.util.regex.Pattern;

/** Gives back what a text box forgets: how each line that was not edited is stored. */
public final class UneditedLines {
  private static final Pattern LINE = Pattern.compile("[^\\r\\n]++(?:\\r\\n?|\\n)?|\\r\\n?|\\n");

  private UneditedLines() {}

  /** With line feeds, as a browser has every text. */
  public static String plain(String text) {
    return text.replace("\r\n", "\n").replace('\r', '\n');
  }

  /**
   * The edited text, in which each unedited line has its stored bytes. Any other line ends as the
   * one that it replaces, or as the one above it.
   *
   * @param unedited what the box would have sent without an edit, line for line as {@code stored}
   */
  public static String restore(String stored, String unedited, String edited) {
    List<String> old = linesOf(stored);
    List<String> shown = linesOf(plain(unedited));
    if (shown.size() != old.size()) {
      return edited;
    }
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (AbstractDelta<String> delta :
        new UnifiedDiff().patch(shown, linesOf(edited)).getDeltas()) {
      int start = delta.getSource().getPosition();
      old.subList(copied, start).forEach(line -> append(text, line));
      copied = start + delta.getSource().size();
      int at = start;
      for (String line : delta.getTarget().getLines()) {
        append(text, line.replace("\n", endNear(old, Math.min(at++, copied - 1))));
      }
    }
    old.subList(copied, old.size()).forEach(line -> append(text, line));
    return text.toString();
  }

  /** An empty line after a lone carriage return must not join it to one line end. */
  private static void append(StringBuilder text, String line) {
    boolean joins = line.equals("\n") && !text.isEmpty() && text.charAt(text.length() - 1) == '\r';
    text.append(joins ? "\r" : line);
  }

  private static String endNear(List<String> lines, int index) {
    for (int at = Math.min(Math.max(0, index), lines.size() - 1); at >= 0; at--) {
      for (String end : List.of("\r\n", "\n", "\r")) {
        if (lines.get(at).endsWith(end)) {
          return end;
        }
      }
    }
    return "\n";
  }

  private static List<String> linesOf(String text) {
    return LINE.matcher(text).results().map(java.util.regex.MatchResult::group).toList();
  }
}
