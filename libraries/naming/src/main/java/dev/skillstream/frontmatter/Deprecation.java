package dev.skillstream.frontmatter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.mentions.Name;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a skill's frontmatter says of its retirement. No field for that is standard, so the usual
 * spellings are read, under {@code metadata} and at the top.
 *
 * @param replacedBy as {@code slug} or {@code vault:slug}; null if none is given, or it is no name
 */
public record Deprecation(@Nullable String reason, @Nullable String replacedBy) {
  /** Every frontmatter that deprecates its skill holds this word, in some case. */
  public static final String WORD = "deprecated";

  private static final String REPLACED_BY = "replaced-by";
  private static final String STATUS = "status";
  private static final List<String> SUCCESSOR_KEYS =
      List.of(REPLACED_BY, "replaced_by", "superseded-by", "superseded_by");
  private static final Pattern HAS_WORD = Pattern.compile(WORD, Pattern.CASE_INSENSITIVE);
  private static final Pattern NO = Pattern.compile("(?i)|false|no|off|0|null");
  private static final Pattern YES = Pattern.compile("(?i)true|yes|on|1");
  private static final Pattern NAME = Pattern.compile("(?:[a-z0-9-]{1,64}:)?[a-z0-9-]{1,64}");
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Of a stored frontmatter, which is JSON. Null if the skill is not deprecated. */
  public static @Nullable Deprecation in(String frontmatter) {
    try {
      return HAS_WORD.matcher(frontmatter).find() ? in(JSON.readTree(frontmatter)) : null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static @Nullable Deprecation in(JsonNode fields) {
    List<JsonNode> places = List.of(fields.path("metadata"), fields);
    String said =
        places.stream()
            .map(place -> place.path(WORD).asText("").strip())
            .filter(text -> !NO.matcher(text).matches())
            .findFirst()
            .orElse(null);
    if (said == null && places.stream().noneMatch(Deprecation::hasStatus)) {
      return null;
    }
    return new Deprecation(
        said == null || YES.matcher(said).matches() ? null : said,
        places.stream()
            .flatMap(place -> SUCCESSOR_KEYS.stream().map(place::path))
            .map(
                value ->
                    Name.keyOf((value.isArray() ? value.path(0) : value).asText(""))
                        .replace('/', ':'))
            .filter(NAME.asMatchPredicate())
            .findFirst()
            .orElse(null));
  }

  /**
   * A copy of a frontmatter that says this, and nothing else of the kind. Its {@code metadata} must
   * be a map, if it has one.
   */
  public ObjectNode into(ObjectNode fields) {
    ObjectNode edited = fields.deepCopy();
    strip(edited);
    ObjectNode metadata =
        edited.path("metadata") instanceof ObjectNode map ? map : edited.putObject("metadata");
    strip(metadata);
    // The Agent Skills specification allows only strings here.
    metadata.put(WORD, reason == null || NO.matcher(reason).matches() ? "true" : reason);
    if (replacedBy != null) {
      metadata.put(REPLACED_BY, replacedBy);
    }
    return edited;
  }

  /** A copy of a frontmatter that no longer deprecates its skill. */
  public static ObjectNode removedFrom(ObjectNode fields) {
    ObjectNode edited = fields.deepCopy();
    strip(edited);
    if (edited.path("metadata") instanceof ObjectNode metadata && !metadata.isEmpty()) {
      strip(metadata);
      if (metadata.isEmpty()) {
        edited.remove("metadata");
      }
    }
    return edited;
  }

  private static void strip(ObjectNode place) {
    place.remove(WORD);
    place.remove(SUCCESSOR_KEYS);
    if (hasStatus(place)) {
      place.remove(STATUS);
    }
  }

  private static boolean hasStatus(JsonNode place) {
    return place.path(STATUS).asText("").strip().equalsIgnoreCase(WORD);
  }
}
