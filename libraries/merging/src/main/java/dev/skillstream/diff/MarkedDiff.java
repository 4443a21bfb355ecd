package dev.skillstream.diff;

import com.github.difflib.patch.AbstractDelta;
import com.github.difflib.patch.Chunk;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A unified diff for a page: its lines with their numbers, and the words that changed.
 *
 * @param cut whether the diff goes on after these lines
 */
public record MarkedDiff(List<Row> rows, boolean cut) {
  public static final int MAX_ROWS = 3_000;
  private static final int MAX_WIDTH = 4_000;
  private static final Pattern HUNK =
      Pattern.compile("@@ -(\\d{1,9}),(\\d{1,9}) \\+(\\d{1,9}),(\\d{1,9}) @@");
  private static final Pattern WORD =
      Pattern.compile("(?s)[\\p{L}\\p{M}\\p{N}_&&[^\\p{IsHan}]]++|[ \\t]++|.");

  /** What a row is. A {@code GAP} stands for unchanged lines, and a {@code NOTE} for no line. */
  public enum Kind {
    FILE,
    GAP,
    NOTE,
    SAME,
    REMOVED,
    ADDED
  }

  /** A line's number is 0 on a side that lacks it. */
  public record Row(Kind kind, int before, int after, List<Piece> pieces) {
    private static Row of(Kind kind, int before, int after, String text) {
      String shown = text.length() > MAX_WIDTH ? text.substring(0, MAX_WIDTH) + "…" : text;
      return new Row(kind, before, after, List.of(new Piece(shown, false)));
    }

    public String text() {
      return pieces.stream().map(Piece::text).collect(Collectors.joining());
    }
  }

  /** A part of a line. */
  public record Piece(String text, boolean changed) {}

  public static MarkedDiff of(String unified) {
    String[] lines = unified.split("\n", MAX_ROWS + 1);
    List<Row> rows = new ArrayList<>();
    int before = 0;
    int after = 0;
    int left = 0;
    // The last element is empty, or else all that is left out.
    boolean cut = lines.length > MAX_ROWS && !lines[MAX_ROWS].isEmpty();
    int end = lines.length - (cut || lines[lines.length - 1].isEmpty() ? 1 : 0);
    for (int at = 0; at < end; at++) {
      String line = lines[at];
      Matcher hunk = HUNK.matcher(line);
      if (hunk.matches()) {
        before = Integer.parseInt(hunk.group(1));
        after = Integer.parseInt(hunk.group(3));
        left = Integer.parseInt(hunk.group(2)) + Integer.parseInt(hunk.group(4));
        if (before > 1) {
          rows.add(Row.of(Kind.GAP, 0, 0, ""));
        }
      } else if (left != 2 && startsFile(lines, at)) {
        // With two lines left in a hunk, these are a removed "-- a/" and an added "++ b/".
        rows.add(Row.of(Kind.FILE, 0, 0, title(line.substring(4), lines[++at].substring(4))));
        left = 0;
      } else if (line.startsWith("-")) {
        rows.add(Row.of(Kind.REMOVED, left-- > 0 ? before++ : 0, 0, line.substring(1)));
      } else if (line.startsWith("+")) {
        rows.add(Row.of(Kind.ADDED, 0, left-- > 0 ? after++ : 0, line.substring(1)));
      } else if (line.startsWith(" ") && left > 0) {
        rows.add(Row.of(Kind.SAME, before++, after++, line.substring(1)));
        left -= 2;
      } else if (!line.startsWith("\\")) {
        rows.add(Row.of(Kind.NOTE, 0, 0, line));
      } else if (!rows.isEmpty() && onlyOneSideEndsHere(lines, at)) {
        rows.add(Row.of(Kind.NOTE, 0, 0, "The file has no line end here"));
      }
    }
    markWords(rows);
    return new MarkedDiff(rows, cut);
  }

  /** That a text lacks its last line end is worth a row only where nothing else has changed. */
  private static boolean onlyOneSideEndsHere(String[] lines, int at) {
    String last = lines[at - 1];
    return last.startsWith("-")
        ? at + 1 < lines.length && lines[at + 1].equals("+" + last.substring(1))
        : last.startsWith("+") && at > 1 && lines[at - 2].equals("-" + last.substring(1));
  }

  private static boolean startsFile(String[] lines, int at) {
    return at + 2 < lines.length
        && (lines[at].startsWith("--- a/") || lines[at].equals("--- /dev/null"))
        && (lines[at + 1].startsWith("+++ b/") || lines[at + 1].equals("+++ /dev/null"))
        && lines[at + 2].startsWith("@@ -");
  }

  private static String title(String before, String after) {
    return before.startsWith("/")
        ? after.substring(2) + " (added)"
        : before.substring(2) + (after.startsWith("/") ? " (removed)" : "");
  }

  private static void markWords(List<Row> rows) {
    UnifiedDiff differ = new UnifiedDiff();
    for (int at = 0; at < rows.size(); ) {
      int middle = endOfRun(rows, at, Kind.REMOVED);
      int end = endOfRun(rows, middle, Kind.ADDED);
      if (at < middle && middle < end) {
        List<Row> removed = rows.subList(at, middle);
        List<Row> added = rows.subList(middle, end);
        List<String> old = wordsOf(removed);
        List<String> now = wordsOf(added);
        List<AbstractDelta<String>> deltas = differ.patch(old, now).getDeltas();
        mark(removed, old, deltas.stream().map(AbstractDelta::getSource).toList());
        mark(added, now, deltas.stream().map(AbstractDelta::getTarget).toList());
      }
      at = Math.max(end, at + 1);
    }
  }

  private static int endOfRun(List<Row> rows, int from, Kind kind) {
    int at = from;
    while (at < rows.size() && rows.get(at).kind == kind) {
      at++;
    }
    return at;
  }

  private static List<String> wordsOf(List<Row> rows) {
    return rows.stream()
        .flatMap(row -> WORD.matcher(row.text() + "\n").results())
        .map(MatchResult::group)
        .toList();
  }

  /** A line that keeps no word is left without marks, which would say nothing. */
  private static void mark(List<Row> rows, List<String> words, List<Chunk<String>> changes) {
    BitSet changed = new BitSet();
    changes.forEach(one -> changed.set(one.getPosition(), one.getPosition() + one.size()));
    int at = 0;
    for (int line = 0; line < rows.size(); line++, at++) {
      List<Piece> pieces = new ArrayList<>();
      StringBuilder run = new StringBuilder();
      boolean marking = false;
      boolean keeps = false;
      for (; !words.get(at).equals("\n"); at++) {
        String word = words.get(at);
        boolean marks = changed.get(at) || (marking && word.isBlank() && changed.get(at + 1));
        if (marks != marking && !run.isEmpty()) {
          pieces.add(new Piece(run.toString(), marking));
          run.setLength(0);
        }
        marking = marks;
        keeps |= !marks && !word.isBlank();
        run.append(word);
      }
      pieces.add(new Piece(run.toString(), marking));
      if (keeps) {
        Row row = rows.get(line);
        rows.set(line, new Row(row.kind, row.before, row.after, pieces));
      }
    }
  }
}
