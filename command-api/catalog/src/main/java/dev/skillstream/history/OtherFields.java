package dev.skillstream.history;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.frontmatter.HeaderReader;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/**
 * What no file of a skill shows, as lines for a diff: its slug, its metadata, and the fields that
 * its frontmatter block lacks or has otherwise. A write can set those two apart, and a reviewer
 * must see both.
 */
public final class OtherFields {
  /** What a diff calls them. */
  public static final String PATH = "(fields)";

  private final StringBuilder text = new StringBuilder();

  /** {@code fields} are the frontmatter with the name and the description. */
  public OtherFields(String slug, String header, ObjectNode fields) {
    ObjectNode written =
        requireNonNullElse(
            HeaderReader.read(header, Drafts.MAIN_FILE, new ArrayList<>()), Json.object());
    text("slug", slug);
    fields.forEachEntry(
        (key, value) -> {
          boolean same =
              value.isTextual()
                  ? value.asText().strip().equals(written.path(key).asText().strip())
                  : value.toString().equals(written.path(key).toString());
          if (!same) {
            add(key, value);
          }
        });
  }

  /** Further lines of a value are indented, so that none can pass for another field. */
  public OtherFields text(String key, @Nullable String value) {
    if (value != null) {
      text.append((key + ": " + value).replace("\n", "\n  ")).append('\n');
    }
    return this;
  }

  /** A line for each value in a JSON object. */
  public OtherFields json(String key, String object) {
    Json.parse(object).forEachEntry((inner, value) -> add(key + " › " + inner, value));
    return this;
  }

  private void add(String key, JsonNode value) {
    if (!value.isContainerNode() || value.isEmpty()) {
      text(key, value.isContainerNode() ? "(empty)" : value.asText());
    } else if (value.isArray()) {
      for (int at = 0; at < value.size(); at++) {
        add(key + " › " + (at + 1), value.get(at));
      }
    } else {
      value.forEachEntry((inner, part) -> add(key + " › " + inner, part));
    }
  }

  public String lines() {
    return text.toString();
  }
}
