package dev.skillstream.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.json.Controls;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON text to trees and back, without the ObjectMapper, which would double a command's start-up.
 */
public final class Trees {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(Integer.MAX_VALUE)
                  .maxNestingDepth(200)
                  .build())
          .build();
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private Trees() {}

  public static ObjectNode object() {
    return NODES.objectNode();
  }

  public static ArrayNode array(Collection<? extends JsonNode> items) {
    return NODES.arrayNode().addAll(items);
  }

  /** An object of names and string values, in turn. A null value leaves its field out. */
  public static ObjectNode of(@Nullable String... namesAndValues) {
    ObjectNode object = object();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      if (namesAndValues[i + 1] != null) {
        object.put(namesAndValues[i], namesAndValues[i + 1]);
      }
    }
    return object;
  }

  /** Throws {@link JsonProcessingException} unless the bytes are exactly one JSON value. */
  public static JsonNode parse(byte[] json) throws IOException {
    try (JsonParser parser = FACTORY.createParser(json)) {
      parser.nextToken();
      JsonNode tree = read(parser);
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "text follows the JSON value");
      }
      return tree;
    }
  }

  public static byte[] bytes(JsonNode tree, boolean pretty) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (JsonGenerator generator = FACTORY.createGenerator(out)) {
      write(tree, pretty ? generator.useDefaultPrettyPrinter() : generator);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  public static String text(JsonNode tree) {
    return Controls.escaped(new String(bytes(tree, false), UTF_8));
  }

  private static JsonNode read(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == null) {
      throw new JsonParseException(parser, "the JSON is empty");
    } else if (token == JsonToken.START_OBJECT) {
      ObjectNode object = object();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        object.set(name, read(parser));
      }
      return object;
    } else if (token == JsonToken.START_ARRAY) {
      ArrayNode array = NODES.arrayNode();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(read(parser));
      }
      return array;
    } else if (token.isNumeric()) {
      return token == JsonToken.VALUE_NUMBER_INT
          ? NODES.numberNode(parser.getBigIntegerValue())
          : DecimalNode.valueOf(parser.getDecimalValue());
    }
    return token.isBoolean()
        ? NODES.booleanNode(parser.getBooleanValue())
        : token == JsonToken.VALUE_NULL ? NODES.nullNode() : NODES.textNode(parser.getText());
  }

  private static void write(JsonNode tree, JsonGenerator out) throws IOException {
    if (tree.isObject()) {
      out.writeStartObject();
      for (Map.Entry<String, JsonNode> field : tree.properties()) {
        out.writeFieldName(field.getKey());
        write(field.getValue(), out);
      }
      out.writeEndObject();
    } else if (tree.isArray()) {
      out.writeStartArray();
      for (JsonNode item : tree) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (tree.isBinary()) {
      out.writeBinary(tree.binaryValue());
    } else if (tree.isTextual()) {
      out.writeString(tree.textValue());
    } else {
      out.writeRawValue(tree.asText());
    }
  }
}
