package dev.skillstream.merge;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.skillstream.diff.UnifiedDiff;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Joins two changes to the same value. Each method gives null where they conflict. All the merges
 * of one instance share a budget of comparisons; past it, changes to the same text mostly conflict.
 */
public final class ThreeWay {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);
  private static final Pattern LINE_START = Pattern.compile("(?<=\n)");

  private final UnifiedDiff differ = new UnifiedDiff();

  /** Some lines of the base, from {@code start} up to {@code end}, and what replaces them. */
  private record Hunk(int start, int end, List<String> lines) {
    boolean collidesWith(Hunk other) {
      return (start < other.end && other.start < end) || (end == other.start && start == other.end);
    }
  }

  /** For a value that has no parts. */
  public static <T> @Nullable T whole(@Nullable T base, T mine, @Nullable T theirs) {
    if (mine.equals(base)) {
      return theirs;
    }
    return mine.equals(theirs) || Objects.equals(base, theirs) ? mine : null;
  }

  /**
   * Changes to different lines are joined, also to neighbouring ones. Two insertions at one place
   * conflict.
   */
  public @Nullable String text(String base, String mine, String theirs) {
    String simple = whole(base, mine, theirs);
    if (simple != null) {
      return simple;
    }
    List<String> lines = linesOf(base);
    return joined(lines, Stream.concat(hunks(lines, mine), hunks(lines, theirs)));
  }

  /** As {@link #text}, but where the two conflict the first one wins. */
  public String preferring(String base, String winner, String other) {
    List<String> lines = linesOf(base);
    List<Hunk> won = hunks(lines, winner).toList();
    return Objects.requireNonNullElse(
        joined(
            lines,
            Stream.concat(
                won.stream(),
                hunks(lines, other).filter(hunk -> won.stream().noneMatch(hunk::collidesWith)))),
        winner);
  }

  private Stream<Hunk> hunks(List<String> base, String side) {
    return differ.patch(base, linesOf(side)).getDeltas().stream()
        .map(
            delta ->
                new Hunk(
                    delta.getSource().getPosition(),
                    delta.getSource().getPosition() + delta.getSource().size(),
                    List.copyOf(delta.getTarget().getLines())));
  }

  private static @Nullable String joined(List<String> lines, Stream<Hunk> hunks) {
    List<String> merged = new ArrayList<>();
    Hunk last = null;
    for (Hunk hunk :
        hunks
            .distinct()
            .sorted(Comparator.comparingInt(Hunk::start).thenComparingInt(Hunk::end))
            .toList()) {
      if (last != null && hunk.collidesWith(last)) {
        return null;
      }
      merged.addAll(lines.subList(last == null ? 0 : last.end, hunk.start));
      merged.addAll(hunk.lines);
      last = hunk;
    }
    merged.addAll(lines.subList(last == null ? 0 : last.end, lines.size()));
    // One side may have taken the last line's end away, while the other added a line after it.
    return merged.stream()
            .limit(Math.max(0, merged.size() - 1))
            .allMatch(line -> line.endsWith("\n"))
        ? String.join("", merged)
        : null;
  }

  /** For JSON objects, key by key and at any depth. */
  public @Nullable String json(String base, String mine, String theirs) {
    String simple = whole(base, mine, theirs);
    try {
      JsonNode merged =
          simple != null
              ? null
              : node(JSON.readTree(base), JSON.readTree(mine), JSON.readTree(theirs));
      return merged == null ? simple : merged.toString();
    } catch (JsonProcessingException e) {
      return null;
    }
  }

  /** A missing node is a key that is not there. */
  private @Nullable JsonNode node(JsonNode base, JsonNode mine, JsonNode theirs) {
    JsonNode simple = whole(base, mine, theirs);
    if (simple != null) {
      return simple;
    } else if (base.isTextual() && mine.isTextual() && theirs.isTextual()) {
      return TextNode.valueOf(text(base.asText(), mine.asText(), theirs.asText()));
    } else if (!mine.isObject()
        || !theirs.isObject()
        || !(base.isObject() || base.isMissingNode())) {
      return null;
    }
    ObjectNode merged = JSON.createObjectNode();
    for (String key :
        Stream.of(theirs, mine)
            .flatMap(JsonNode::propertyStream)
            .map(Map.Entry::getKey)
            .distinct()
            .toList()) {
      JsonNode value = node(base.path(key), mine.path(key), theirs.path(key));
      if (value == null) {
        return null;
      } else if (!value.isMissingNode()) {
        merged.set(key, value);
      }
    }
    return merged;
  }

  private static List<String> linesOf(String text) {
    return text.isEmpty() ? List.of() : List.of(LINE_START.split(text));
  }
}
