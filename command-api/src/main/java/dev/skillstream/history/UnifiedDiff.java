package dev.skillstream.history;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import com.github.difflib.patch.ChangeDelta;
import com.github.difflib.patch.Chunk;
import com.github.difflib.patch.Patch;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Two texts as a unified diff. */
public final class UnifiedDiff {
  private static final int CONTEXT = 3;
  // Myers' algorithm is quadratic where texts have little in common.
  private static final int MAX_COMPARED_LINES = 8_000;

  private UnifiedDiff() {}

  /** Empty if they are the same. Null is a file that does not exist. */
  public static String of(String path, @Nullable String before, @Nullable String after) {
    if (Objects.equals(before, after)) {
      return "";
    }
    List<String> old = lines(before);
    List<String> now = lines(after);
    List<String> diff =
        UnifiedDiffUtils.generateUnifiedDiff(
            before == null ? null : "a/" + path,
            after == null ? null : "b/" + path,
            old,
            patch(old, now),
            CONTEXT);
    return diff.isEmpty()
        ? "Empty file " + path + (before == null ? " added\n" : " removed\n")
        : String.join("\n", diff) + "\n";
  }

  private static Patch<String> patch(List<String> old, List<String> now) {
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
    if (old.size() + now.size() - 2 * (head + tail) <= MAX_COMPARED_LINES) {
      return DiffUtils.diff(old, now);
    }
    Patch<String> whole = new Patch<>();
    whole.addDelta(
        new ChangeDelta<>(
            new Chunk<>(head, old.subList(head, old.size() - tail)),
            new Chunk<>(head, now.subList(head, now.size() - tail))));
    return whole;
  }

  private static List<String> lines(@Nullable String text) {
    if (text == null || text.isEmpty()) {
      return List.of();
    }
    List<String> lines = new ArrayList<>(List.of(text.split("\n", -1)));
    String last = lines.remove(lines.size() - 1);
    if (!last.isEmpty()) {
      lines.add(last + "\n\\ No newline at end of file");
    }
    return lines;
  }
}
