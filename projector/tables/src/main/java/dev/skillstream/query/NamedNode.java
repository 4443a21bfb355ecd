package dev.skillstream.query;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * A skill or a resource, with what it takes to name it.
 *
 * @param path null for a skill
 * @param title the one in a resource's metadata, cut to the length of a name
 */
public record NamedNode(
    String id,
    String skillId,
    String vaultId,
    String skillSlug,
    String skillName,
    @Nullable String path,
    @Nullable String title)
    implements Sql.LargeRow {
  private static final JsonFactory JSON = new JsonFactory();

  public String type() {
    return path == null ? "skill" : "resource";
  }

  /** A row holds the whole metadata in place of the title. */
  NamedNode withTitleAlone() {
    return title == null
        ? this
        : new NamedNode(id, skillId, vaultId, skillSlug, skillName, path, titleIn(title));
  }

  private static @Nullable String titleIn(String metadata) {
    String found = "";
    try (JsonParser fields = JSON.createParser(metadata)) {
      fields.nextToken();
      for (String name = fields.nextFieldName(); name != null; name = fields.nextFieldName()) {
        if (fields.nextToken() == JsonToken.VALUE_STRING && name.equals("title")) {
          found = fields.getText();
        }
        fields.skipChildren();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return found.isBlank()
        ? null
        : found.codePointCount(0, found.length()) <= Limits.NAME_LENGTH
            ? found
            : found.substring(0, found.offsetByCodePoints(0, Limits.NAME_LENGTH));
  }
}
