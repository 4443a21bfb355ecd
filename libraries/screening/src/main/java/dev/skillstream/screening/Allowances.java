package dev.skillstream.screening;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The fingerprints that a skill's author has declared harmless. They stand in its frontmatter, so
 * they go wherever the skill goes.
 */
public final class Allowances {
  /** Under {@code metadata}. Its value is a list, or one string with spaces or commas. */
  public static final String KEY = "allow-findings";

  private static final Pattern SEPARATOR = Pattern.compile("[\\s,]+");

  private Allowances() {}

  public static Set<String> in(JsonNode frontmatter) {
    JsonNode value = frontmatter.path("metadata").path(KEY);
    Set<String> allowed = new LinkedHashSet<>();
    (value.isArray() ? value.valueStream() : Stream.of(value))
        .flatMap(item -> SEPARATOR.splitAsStream(item.asText("")))
        .filter(word -> !word.isEmpty())
        .forEach(allowed::add);
    return allowed;
  }

  /** None if it is no JSON. */
  public static Set<String> in(String frontmatter) {
    try {
      return frontmatter.contains(KEY) ? in(new ObjectMapper().readTree(frontmatter)) : Set.of();
    } catch (JsonProcessingException invalid) {
      return Set.of();
    }
  }

  /** A copy that allows some more. The Agent Skills specification wants a string there. */
  public static ObjectNode with(ObjectNode frontmatter, Collection<String> more) {
    Set<String> allowed = in(frontmatter);
    allowed.addAll(more);
    ObjectNode copy = frontmatter.deepCopy();
    (copy.get("metadata") instanceof ObjectNode metadata ? metadata : copy.putObject("metadata"))
        .put(KEY, String.join(" ", allowed));
    return copy;
  }
}
