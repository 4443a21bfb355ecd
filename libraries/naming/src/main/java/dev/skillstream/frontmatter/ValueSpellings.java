package dev.skillstream.frontmatter;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proposes ways to write a changed value where the old one stood, the least change first. Whether a
 * proposal means the new value, only reading it can tell.
 */
final class ValueSpellings {
  private static final int PLACES_TRIED = 4;
  private static final Pattern COMMENT = Pattern.compile("(?<![ \\t])[ \\t]++#[^\\r\\n]*+$");
  private static final Pattern FLOW_WORD = Pattern.compile("\\p{L}[\\p{L}\\p{N}_./-]*+");

  private ValueSpellings() {}

  /**
   * Each proposal is all that follows the key's colon.
   *
   * @param written what follows the colon now
   * @param lineBreak a line break with the key's indentation
   */
  static List<String> of(String written, JsonNode old, JsonNode value, String lineBreak) {
    List<String> proposals = new ArrayList<>();
    if (old.isTextual() && value.isTextual() && !wouldNeedQuotes(written, old, value)) {
      proposals.addAll(withWordsReplaced(written, old.asText().strip(), value.asText().strip()));
    }
    if (old.isArray() && value.isArray()) {
      proposals.addAll(
          withItemsKept(written, old, value, lineBreak + indentOfItems(written, lineBreak, value)));
    }
    String style = written.strip();
    List<String> whole = new ArrayList<>();
    if (value.isContainerNode() && (style.startsWith("[") || style.startsWith("{"))) {
      whole.add(" " + flow(value));
    } else if (value.isTextual() && style.startsWith("\"")) {
      whole.add(" " + value);
    } else if (value.isTextual() && style.startsWith("'")) {
      whole.add(" '" + value.asText().replace("'", "''") + "'");
    }
    whole.add(fresh(value, lineBreak + indentOfItems(written, lineBreak, value)));
    Matcher comment = COMMENT.matcher(written);
    if (comment.find()) {
      whole.forEach(text -> proposals.add(text + comment.group()));
    }
    proposals.addAll(whole);
    return proposals;
  }

  /** In a list with an item on each line, the items that stay keep their lines and comments. */
  private static List<String> withItemsKept(
      String written, JsonNode old, JsonNode value, String itemBreak) {
    List<String> parts = List.of(written.split("(?=" + Pattern.quote(itemBreak + "-") + ")", -1));
    List<String> items =
        new ArrayList<>(
            parts.subList(parts.get(0).startsWith(itemBreak + "-") ? 0 : 1, parts.size()));
    if (items.size() != old.size() || items.isEmpty() || value.isEmpty()) {
      return List.of();
    }
    StringBuilder text = new StringBuilder(items.size() < parts.size() ? parts.get(0) : "");
    Map<JsonNode, Deque<String>> lines = new HashMap<>();
    IntStream.range(0, items.size())
        .forEach(
            n -> lines.computeIfAbsent(old.get(n), same -> new ArrayDeque<>()).add(items.get(n)));
    for (JsonNode item : value) {
      String kept = lines.getOrDefault(item, new ArrayDeque<>()).poll();
      text.append(
          kept != null ? kept : fresh(JsonNodeFactory.instance.arrayNode().add(item), itemBreak));
    }
    return List.of(text.toString());
  }

  /** Such as "no", which is a text to us, and false to the many readers of YAML 1.1. */
  private static boolean wouldNeedQuotes(String written, JsonNode old, JsonNode value) {
    return !written.strip().matches("(?s)[\"'|>].*")
        && HeaderWriter.AMBIGUOUS.matcher(value.asText()).matches()
        && !HeaderWriter.AMBIGUOUS.matcher(old.asText()).matches();
  }

  /** As YAML's own writer puts a value after its key. */
  static String fresh(JsonNode value, String lineBreak) {
    String block = HeaderWriter.write(JsonNodeFactory.instance.objectNode().set("k", value));
    return block
        .substring("---\nk:".length(), block.length() - "\n---\n".length())
        .replace("\n", lineBreak);
  }

  /** A list's items stay as far in as they were. */
  private static String indentOfItems(String written, String lineBreak, JsonNode value) {
    int first = written.indexOf(lineBreak);
    String item =
        first < 0 || !value.isArray() ? "" : written.substring(first + lineBreak.length());
    return item.stripLeading().startsWith("- ") ? item.substring(0, item.indexOf('-')) : "";
  }

  private static String flow(JsonNode value) {
    if (value.isArray()) {
      return value
          .valueStream()
          .map(ValueSpellings::flow)
          .collect(Collectors.joining(", ", "[", "]"));
    } else if (value.isObject()) {
      return value
          .propertyStream()
          .map(entry -> flow(TextNode.valueOf(entry.getKey())) + ": " + flow(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return value.isTextual() && FLOW_WORD.matcher(value.asText()).matches()
        ? HeaderWriter.scalar(value.asText())
        : value.toString();
  }

  /**
   * Replaces only the words that differ, which keeps the quotes, the escapes and the line breaks.
   */
  private static List<String> withWordsReplaced(String written, String old, String text) {
    int from = 0;
    while (from < Math.min(old.length(), text.length()) && old.charAt(from) == text.charAt(from)) {
      from++;
    }
    int kept = 0;
    while (kept < Math.min(old.length(), text.length()) - from
        && old.charAt(old.length() - 1 - kept) == text.charAt(text.length() - 1 - kept)) {
      kept++;
    }
    // An insertion or a change of spaces is found by the letters beside it.
    while (old.substring(from, old.length() - kept).isBlank() && from + kept > 0) {
      if (from > 0) {
        from--;
      } else {
        kept--;
      }
    }
    from -= from > 0 && Character.isHighSurrogate(old.charAt(from - 1)) ? 1 : 0;
    kept -= kept > 0 && Character.isLowSurrogate(old.charAt(old.length() - kept)) ? 1 : 0;
    String gone = old.substring(from, old.length() - kept);
    String come = text.substring(from, text.length() - kept);
    UnaryOperator<String> escaped = escapesOf(written);
    List<MatchResult> places =
        gone.isBlank()
            ? List.of()
            : folded(escaped.apply(gone)).matcher(written).results().toList();
    long expected =
        places.isEmpty() ? 0 : folded(gone).matcher(old.substring(0, from)).results().count();
    return IntStream.range(0, places.size())
        .boxed()
        .sorted(Comparator.comparingLong(index -> Math.abs(index - expected)))
        .limit(PLACES_TRIED)
        .map(places::get)
        .map(
            place ->
                written.substring(0, place.start())
                    + withBreaksOf(place.group(), escaped.apply(come))
                    + written.substring(place.end()))
        .toList();
  }

  private static UnaryOperator<String> escapesOf(String written) {
    if (written.strip().startsWith("\"")) {
      return text -> new String(JsonStringEncoder.getInstance().quoteAsString(text));
    }
    return written.strip().startsWith("'") ? text -> text.replace("'", "''") : text -> text;
  }

  /** Finds a text even where its spaces have become line breaks. */
  private static Pattern folded(String text) {
    return Pattern.compile(
        Stream.of(text.split("\\s+", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining("(?<!\\s)\\s++")));
  }

  /** Gives new words the spaces and line breaks of the old ones, as far as there are any. */
  private static String withBreaksOf(String old, String words) {
    Matcher breaks = Pattern.compile("\\s+").matcher(old);
    return Pattern.compile("\\s+")
        .matcher(words)
        .replaceAll(
            space ->
                breaks.find() && breaks.group().contains("\n") ? breaks.group() : space.group());
  }
}
