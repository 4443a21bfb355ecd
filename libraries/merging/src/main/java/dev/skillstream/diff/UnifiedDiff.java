package dev.skillstream.diff;

import static java.util.Objects.requireNonNullElse;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import com.github.difflib.patch.ChangeDelta;
import com.github.difflib.patch.Chunk;
import com.github.difflib.patch.Patch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Texts as unified diffs. Myers' algorithm is quadratic where texts have little in common, so all
 * the files of one diff share a budget of comparisons. Past it, what lies between a file's first
 * and last change is shown as replaced.
 */
public final class UnifiedDiff {
  private static final int CONTEXT = 3;
  private static final int MAX_LINES = 100_000;
  private static final String NO_NEWLINE = "\n\\ No newline at end of file";

  private long comparisons = 5_000_000;

  private static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1;

    Spent() {
      super(null, null, false, false);
    }
  }

  /** Empty if they are the same. Null is a file that does not exist. */
  public static String of(String path, @Nullable String before, @Nullable String after) {
    return new UnifiedDiff().next(path, before, after);
  }

  /** As {@link #of}, with what is left of the budget. */
  public String next(String path, @Nullable String before, @Nullable String after) {
    if (Objects.equals(before, after)) {
      return "";
    }
    String oldName = before == null ? "/dev/null" : "a/" + path;
    String newName = after == null ? "/dev/null" : "b/" + path;
    String oldText = requireNonNullElse(before, "");
    String newText = requireNonNullElse(after, "");
    if (Math.max(lineCount(oldText), lineCount(newText)) > MAX_LINES) {
      return "--- " + oldName + "\n+++ " + newName + "\n" + oneHunk(oldText, newText);
    }
    List<String> old = lines(oldText);
    List<String> diff =
        UnifiedDiffUtils.generateUnifiedDiff(
            oldName, newName, old, patch(old, lines(newText)), CONTEXT);
    return diff.isEmpty()
        ? "Empty file " + path + (before == null ? " added\n" : " removed\n")
        : String.join("\n", diff) + "\n";
  }

  /** What turns some lines into others, with what is left of the budget. */
  public Patch<String> patch(List<String> old, List<String> now) {
    int shared = Math.min(old.size(), now.size());
    int head = 0;
    while (head < shared && old.get(head).equals(now.get(head))) {
      head++;
    }
    int tail = 0;
    while (tail < shared - head
        && old.get(old.size() - 1 - tail).equals(now.get(now.size() - 1 - tail))) {
      tail++;
    }
    List<String> removed = old.subList(head, old.size() - tail);
    List<String> added = now.subList(head, now.size() - tail);
    if (!Collections.disjoint(new HashSet<>(removed), added)) {
      try {
        return DiffUtils.diff(old, now, this::compare);
      } catch (Spent spent) {
        comparisons = 0;
      }
    }
    Patch<String> whole = new Patch<>();
    whole.addDelta(new ChangeDelta<>(new Chunk<>(head, removed), new Chunk<>(head, added)));
    return removed.isEmpty() && added.isEmpty() ? new Patch<>() : whole;
  }

  private boolean compare(String one, String other) {
    if (--comparisons < 0) {
      throw new Spent();
    }
    return one.hashCode() == other.hashCode() && one.equals(other);
  }

  /** Works on the texts as they are, since a string for each of millions of lines would not fit. */
  private static String oneHunk(String old, String now) {
    int shared = Math.min(old.length(), now.length());
    int head = 0;
    while (head < shared && old.charAt(head) == now.charAt(head)) {
      head++;
    }
    head = old.lastIndexOf('\n', head - 1) + 1;
    int same = 0;
    while (same < shared - head
        && old.charAt(old.length() - 1 - same) == now.charAt(now.length() - 1 - same)) {
      same++;
    }
    int lineEnd = old.indexOf('\n', old.length() - same);
    int tail = lineEnd < 0 ? 0 : old.length() - lineEnd - 1;
    String removed = old.substring(head, old.length() - tail);
    String added = now.substring(head, now.length() - tail);
    long above = lineCount(old.substring(0, head));
    return "@@ -"
        + range(above, removed)
        + " +"
        + range(above, added)
        + " @@\n"
        + marked("-", removed)
        + marked("+", added);
  }

  private static String range(long above, String lines) {
    return (lines.isEmpty() ? above : above + 1) + "," + lineCount(lines);
  }

  private static String marked(String mark, String lines) {
    boolean ended = lines.endsWith("\n");
    return lines.isEmpty()
        ? ""
        : mark
            + lines.substring(0, lines.length() - (ended ? 1 : 0)).replace("\n", "\n" + mark)
            + (ended ? "" : NO_NEWLINE)
            + "\n";
  }

  private static long lineCount(String text) {
    long count = text.isEmpty() || text.endsWith("\n") ? 0 : 1;
    for (int at = 0; at < text.length(); at++) {
      count += text.charAt(at) == '\n' ? 1 : 0;
    }
    return count;
  }

  private static List<String> lines(String text) {
    List<String> lines = new ArrayList<>(List.of(text.split("\n", -1)));
    String last = lines.remove(lines.size() - 1);
    if (!last.isEmpty()) {
      lines.add(last + NO_NEWLINE);
    }
    return lines;
  }
}
