package dev.skillstream.frontmatter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.skillstream.finding.Finding;
import dev.skillstream.mentions.FrontmatterBlock;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Changes values in a frontmatter block, and no other byte: comments, order, quotes and line breaks
 * stay. Each edit is read back, and kept only if it means what was asked for.
 */
public final class HeaderEditor {
  /** A look at a block costs at least as much as reading this many characters. */
  private static final int LEAST_COST = 200;

  private long allowance;

  /** An editor gives up once it has read so many characters of YAML, over all its edits. */
  public HeaderEditor(long allowance) {
    this.allowance = allowance;
  }

  /** A block, what it means, and how many remarks reading it caused. */
  private record Block(String text, ObjectNode fields, int remarks) {}

  /**
   * Makes in a block the changes that lead from one set of fields to another. Null if the block
   * cannot be read, or if the changes cannot be made in place.
   */
  public @Nullable String edit(String header, ObjectNode before, ObjectNode after) {
    Block block = read(header);
    Set<String> keys = new LinkedHashSet<>();
    after.fieldNames().forEachRemaining(keys::add);
    before.fieldNames().forEachRemaining(keys::add);
    for (String key : keys) {
      if (block != null && !isSame(before.path(key), after.path(key))) {
        block = set(block, List.of(key), after.path(key));
      }
    }
    return block == null ? null : block.text;
  }

  /** A missing node removes the key. */
  private @Nullable Block set(Block block, List<String> path, JsonNode value) {
    ObjectNode wanted = block.fields.deepCopy();
    ObjectNode parent = wanted;
    String text = block.text;
    int from = text.indexOf('\n') + 1;
    int to = text.lastIndexOf('\n', text.stripTrailing().length() - 1) + 1;
    for (String outer : path.subList(0, path.size() - 1)) {
      HeaderEntry entry = HeaderEntry.between(text, from, to).get(outer);
      if (entry == null) {
        return null;
      }
      parent = parent.withObjectProperty(outer);
      from = text.indexOf('\n', entry.valueStart()) + 1;
      to = entry.next();
    }
    String key = path.get(path.size() - 1);
    JsonNode old = parent.path(key);
    if (isSame(old, value)) {
      return block;
    } else if (value.isMissingNode()) {
      parent.remove(key);
    } else {
      parent.set(key, value);
    }
    Map<String, HeaderEntry> siblings = HeaderEntry.between(text, from, to);
    if (siblings.isEmpty() && path.size() > 1) {
      return null;
    }
    Block inPlace = old.isObject() && value.isObject() ? setEach(block, path, old, value) : null;
    if (inPlace != null) {
      return inPlace;
    }
    for (String proposal : proposals(text, siblings, to, key, old, value)) {
      Block edited = read(proposal);
      if (edited != null && edited.remarks <= block.remarks && isSame(edited.fields, wanted)) {
        return edited;
      }
    }
    return null;
  }

  private @Nullable Block setEach(Block block, List<String> path, JsonNode old, JsonNode value) {
    Set<String> keys = new LinkedHashSet<>();
    value.fieldNames().forEachRemaining(keys::add);
    old.fieldNames().forEachRemaining(keys::add);
    Block edited = block;
    for (String key : keys) {
      if (edited != null && !isSame(old.path(key), value.path(key))) {
        edited =
            set(edited, Stream.concat(path.stream(), Stream.of(key)).toList(), value.path(key));
      }
    }
    return edited;
  }

  private static List<String> proposals(
      String text,
      Map<String, HeaderEntry> siblings,
      int to,
      String key,
      JsonNode old,
      JsonNode value) {
    String lineEnd = text.contains("\r\n") ? "\r\n" : "\n";
    String indent =
        " ".repeat(siblings.values().stream().findFirst().map(HeaderEntry::indent).orElse(0));
    HeaderEntry entry = siblings.get(key);
    if (entry == null) {
      String name =
          key.matches("[\\p{L}_][\\w.-]*+")
              ? HeaderWriter.scalar(key)
              : TextNode.valueOf(key).toString();
      return value.isMissingNode()
          ? List.of()
          : List.of(
              text.substring(0, to)
                  + indent
                  + name
                  + ":"
                  + ValueSpellings.fresh(value, lineEnd + indent)
                  + lineEnd
                  + text.substring(to));
    }
    return value.isMissingNode()
        ? List.of(text.substring(0, entry.start()) + text.substring(entry.next()))
        : ValueSpellings.of(entry.value(text), old, value, lineEnd + indent).stream()
            .map(spelling -> entry.withValue(text, spelling))
            .toList();
  }

  private @Nullable Block read(String header) {
    allowance -= Math.max(LEAST_COST, header.length());
    List<Finding> remarks = new ArrayList<>();
    ObjectNode fields =
        allowance < 0 || FrontmatterBlock.end(header) != header.length()
            ? null
            : HeaderReader.read(header, "", remarks);
    return fields == null ? null : new Block(header, fields, remarks.size());
  }

  /**
   * A block scalar ends in a line feed, which a stored field has lost, and 1 may be an int or a
   * long.
   */
  private static boolean isSame(JsonNode one, JsonNode other) {
    return one.equals(
        (left, right) ->
            left.isNumber() && right.isNumber()
                ? Double.compare(left.doubleValue(), right.doubleValue())
                : left.equals(right)
                        || (left.isTextual()
                            && right.isTextual()
                            && withoutLineEnds(left).equals(withoutLineEnds(right)))
                    ? 0
                    : 1,
        other);
  }

  private static String withoutLineEnds(JsonNode text) {
    return text.asText().endsWith("\n") ? text.asText().stripTrailing() : text.asText();
  }
}
