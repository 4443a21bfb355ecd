package dev.skillstream.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.skillstream.command.Command;
import dev.skillstream.message.Failure;
import dev.skillstream.wire.AvroModel;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Times;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Avro records as the JSON that people would write: no wrappers around unions, times in ISO form,
 * symbols in lower case, bytes in Base64, and a {@code type} field to say which change is meant.
 */
public final class AvroJson {
  private static final SpecificData MODEL = AvroModel.create();

  private AvroJson() {}

  public static ObjectNode write(SpecificRecord record) {
    ObjectNode json = Json.object();
    record
        .getSchema()
        .getFields()
        .forEach(field -> json.set(field.name(), toJson(record.get(field.pos()))));
    return json;
  }

  /** One change of a command. Content is a string, or {@code {"base64": "..."}}. */
  public static Object readChange(JsonNode json, String path) {
    List<Schema> changes =
        Command.getClassSchema().getField("changes").schema().getElementType().getTypes();
    Schema schema =
        changes.stream()
            .filter(change -> change.getName().equals(json.path("type").asText()))
            .findAny()
            .orElseThrow(() -> fault(path + ".type", "must name a change, such as SkillUpdated"));
    json.properties().stream()
        .map(Map.Entry::getKey)
        .filter(name -> !name.equals("type") && schema.getField(name) == null)
        .findAny()
        .ifPresent(
            name -> {
              throw fault(
                  path + "." + name.substring(0, Math.min(name.length(), 64)),
                  "is not a field of " + schema.getName());
            });
    SpecificRecord change = (SpecificRecord) MODEL.newRecord(null, schema);
    for (Schema.Field field : schema.getFields()) {
      JsonNode given = json.get(field.name());
      if (given == null && !field.hasDefaultValue()) {
        throw fault(path + "." + field.name(), "is required");
      }
      change.put(
          field.pos(),
          given == null
              ? MODEL.deepCopy(field.schema(), MODEL.getDefaultValue(field))
              : fromJson(given, field.schema(), path + "." + field.name()));
    }
    return change;
  }

  private static JsonNode toJson(@Nullable Object value) {
    if (value instanceof SpecificRecord record) {
      return write(record);
    } else if (value instanceof List<?> list) {
      return Json.MAPPER.createArrayNode().addAll(list.stream().map(AvroJson::toJson).toList());
    } else if (value instanceof Instant time) {
      return TextNode.valueOf(Times.text(time));
    } else if (value instanceof ByteBuffer bytes) {
      return BinaryNode.valueOf(Contents.join(List.of(bytes)));
    } else if (value instanceof String text) {
      return TextNode.valueOf(text);
    }
    return value == null ? NullNode.getInstance() : Json.MAPPER.valueToTree(value);
  }

  private static @Nullable Object fromJson(JsonNode json, Schema schema, String path) {
    try {
      return switch (schema.getType()) {
        case UNION -> {
          if (json.isNull() && schema.isNullable()) {
            yield null;
          }
          List<Schema> choices =
              schema.getTypes().stream().filter(type -> !type.isNullable()).toList();
          yield choices.size() > 1 && json.isObject()
              ? Base64.getDecoder()
                  .decode(
                      expect(
                          json.path("base64").textValue(), path, "a string or {\"base64\": ...}"))
              : fromJson(json, choices.get(0), path);
        }
        case ARRAY ->
            expect(json.isArray() ? json : null, path, "an array")
                .valueStream()
                .map(item -> fromJson(item, schema.getElementType(), path))
                .collect(Collectors.toList());
        case STRING -> {
          // Frontmatter and metadata are JSON in a string; here they may be written as objects.
          String text =
              json.isObject() && (path.endsWith(".metadata") || path.endsWith(".frontmatter"))
                  ? json.toString()
                  : json.textValue();
          yield expect(text != null && Binder.isWellFormed(text) ? text : null, path, "a string");
        }
        case ENUM -> {
          String symbol = json.asText().toUpperCase(Locale.ROOT);
          yield MODEL.createEnum(
              expect(
                  schema.hasEnumSymbol(symbol) ? symbol : null,
                  path,
                  "one of " + schema.getEnumSymbols()),
              schema);
        }
        case INT -> expect(json.isInt() ? json : null, path, "a whole number").intValue();
        case BOOLEAN ->
            expect(json.isBoolean() ? json : null, path, "true or false").booleanValue();
        case LONG -> Instant.ofEpochMilli(Instant.parse(json.asText()).toEpochMilli());
        default -> throw fault(path, "is set only by the topology");
      };
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
      throw fault(
          path, schema.getType() == Schema.Type.LONG ? "must be an ISO time" : "must be Base64");
    }
  }

  private static <T> T expect(@Nullable T value, String path, String what) {
    if (value == null) {
      throw fault(path, "must be " + what);
    }
    return value;
  }

  private static Failure fault(String path, String complaint) {
    return Failure.invalid(path, path + " " + complaint);
  }
}
