package dev.skillstream.folder;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.skillstream.finding.Finding;
import dev.skillstream.frontmatter.HeaderReader;
import dev.skillstream.frontmatter.HeaderWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A frontmatter block that is valid by the Agent Skills specification, in YAML that strict readers
 * take. One that is so already stays as it was written.
 *
 * @param fields what any reader gets from {@code text}
 */
public record AgentHeader(String text, ObjectNode fields) {
  private static final int DESCRIPTION = 1_024;
  private static final int COMPATIBILITY = 500;
  private static final Pattern ANCHOR_OR_TAG =
      Pattern.compile("(?m)(?:[:,\\[{-]|^)[ \\t]*+[&*!][^\\s*]");

  /**
   * Valid YAML that the small readers in agents refuse: a quote or bracket left open, and so on.
   */
  private static final Pattern RARE =
      Pattern.compile(
          "(?m)(?::|^[ \\t]*+-|^)[ \\t]*+(?:\"(?:[^\"\\\\\\r"
              + "\\n"
              + "]|\\\\.)*+\\\\?|'(?:[^'\\r"
              + "\\n"
              + "]|'')*+|[\\[{][^\\]}\\r"
              + "\\n"
              + "]*+|[>|][+-]?\\d.*+)$|^[ \\t]*+(?:\\? |\\d++:)|^ *+\\t");

  public static AgentHeader of(StoredSkill skill, String name) {
    ObjectNode fields =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", name)
            .put("description", cut(skill.description().strip(), DESCRIPTION));
    skill
        .frontmatter()
        .forEachEntry(
            (key, value) ->
                Optional.ofNullable(valid(key, value))
                    .ifPresent(kept -> fields.putIfAbsent(key, kept)));
    String written = skill.header();
    List<Finding> findings = new ArrayList<>();
    ObjectNode read =
        written.matches("(?s)---\\r?\\n.*")
                && !ANCHOR_OR_TAG.matcher(written).find()
                && !RARE.matcher(written).find()
                && !HeaderWriter.AMBIGUOUS.matcher(name).matches()
            ? HeaderReader.read(written, "", findings)
            : null;
    return read != null && findings.isEmpty() && isSame(read, fields)
        ? new AgentHeader(written, read)
        : new AgentHeader(HeaderWriter.write(fields), fields);
  }

  /** A block scalar ends in a line feed, which the stored description has lost. */
  private static boolean isSame(ObjectNode read, ObjectNode wanted) {
    String description = read.path("description").asText();
    return description.length() <= DESCRIPTION
        && !HeaderWriter.AMBIGUOUS.matcher(description).matches()
        && read.deepCopy()
            .put("description", description.strip())
            .equals(
                (one, other) ->
                    one.isNumber() && other.isNumber()
                        ? one.decimalValue().compareTo(other.decimalValue())
                        : one.equals(other) ? 0 : 1,
                wanted);
  }

  /**
   * Null for a field that is left out. Fields that the specification does not know are kept, since
   * agents have their own.
   */
  private static @Nullable JsonNode valid(String key, JsonNode value) {
    return switch (key) {
      case "slug" -> null;
      case "license", "allowed-tools" ->
          value.isNull()
              ? null
              : TextNode.valueOf(
                  value.isArray()
                      ? value.valueStream().map(AgentHeader::text).collect(Collectors.joining(" "))
                      : text(value));
      case "compatibility" ->
          value.isNull() || text(value).isBlank()
              ? null
              : TextNode.valueOf(cut(text(value), COMPATIBILITY));
      case "metadata" -> value.isNull() ? null : strings(value);
      default -> value;
    };
  }

  private static ObjectNode strings(JsonNode metadata) {
    ObjectNode strings = JsonNodeFactory.instance.objectNode();
    if (metadata.isObject()) {
      metadata.forEachEntry((key, value) -> strings.put(key, text(value)));
    } else {
      strings.put("value", text(metadata));
    }
    return strings;
  }

  private static String text(JsonNode value) {
    return value.isContainerNode() ? value.toString() : value.asText("");
  }

  /** Some readers count UTF-16 units, which is the stricter way. */
  private static String cut(String text, int length) {
    return text.length() <= length
        ? text
        : text.substring(0, length - (Character.isHighSurrogate(text.charAt(length - 2)) ? 2 : 1))
                .stripTrailing()
            + "…";
  }
}
