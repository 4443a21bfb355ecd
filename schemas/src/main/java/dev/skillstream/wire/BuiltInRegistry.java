package dev.skillstream.wire;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/**
 * The schemas that ship with the program. Schema {@code n} is the resource {@code registry/n.avsc};
 * files are only ever added, which keeps ids the same across restarts and upgrades.
 */
public final class BuiltInRegistry implements SchemaRegistry {
  private final List<Schema> schemas = new ArrayList<>();

  public BuiltInRegistry() {
    for (int id = 1; ; id++) {
      try (InputStream file =
          BuiltInRegistry.class.getResourceAsStream("registry/" + id + ".avsc")) {
        if (file == null) {
          return;
        }
        schemas.add(new Schema.Parser().parse(file));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Every schema, in the order of their ids, which start at 1. */
  public List<Schema> all() {
    return Collections.unmodifiableList(schemas);
  }

  /** The id of the schema that encodes as this one does, whatever its docs and properties. */
  public OptionalInt find(Schema schema) {
    String form = SchemaNormalization.toParsingForm(schema);
    return IntStream.rangeClosed(1, schemas.size())
        .filter(id -> SchemaNormalization.toParsingForm(schemas.get(id - 1)).equals(form))
        .max();
  }

  @Override
  public int idOf(Schema schema) {
    return find(schema)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    schema.getFullName() + " has no file in the registry folder"));
  }

  @Override
  public @Nullable Schema schemaOf(int id) {
    return id >= 1 && id <= schemas.size() ? schemas.get(id - 1) : null;
  }

  /** The subject of a schema: its topic's by Confluent's default rule, or else its own name. */
  public static String subjectOf(Schema schema, Topics topics) {
    return switch (schema.getName()) {
      case "Command" -> topics.commands() + "-value";
      case "Event" -> topics.events() + "-value";
      case "LinkDelta" -> topics.linkDeltas() + "-value";
      case "Outcome" -> topics.outcomes() + "-value";
      case "DeadLetter" -> topics.deadLetters() + "-value";
      case "GraphEntry" -> topics.graph() + "-value";
      case "GraphChange" -> topics.graphChanges() + "-value";
      case "SkillUsed" -> topics.usage() + "-value";
      default -> schema.getFullName();
    };
  }
}
