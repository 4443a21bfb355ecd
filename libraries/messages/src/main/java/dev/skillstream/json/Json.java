package dev.skillstream.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.message.Failure;
import dev.skillstream.wire.Limits;
import java.io.ByteArrayInputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;

/** JSON as the server reads it: bounded in depth and size, with numbers kept exactly. */
public final class Json {
  /** The largest request body: the largest skill in Base64, with room to spare. */
  public static final int BODY_SIZE = 72 * Limits.MIB;

  private static final int MAX_DEPTH = 2 * Limits.JSON_DEPTH;
  private static final int MAX_TOKENS = 1_000_000;

  public static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(MAX_DEPTH)
                          .maxTokenCount(MAX_TOKENS)
                          .maxStringLength(64 * Limits.MIB)
                          .build())
                  .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
                  .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                  .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
                  .build())
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false)
          .configure(EnumFeature.WRITE_ENUMS_TO_LOWERCASE, true);

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static JsonNode parse(String text) {
    try {
      return parse(new ByteArrayInputStream(text.getBytes(UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A missing node for an empty stream. The failure never repeats what was sent. */
  public static JsonNode parse(InputStream in) throws IOException {
    try {
      return MAPPER.readTree(in);
    } catch (StreamConstraintsException e) {
      throw Failure.invalid(
          "body",
          String.format(
              Locale.ROOT,
              "the JSON is nested more than %d levels deep, has more than %,d tokens, or holds an"
                  + " overlong value",
              MAX_DEPTH,
              MAX_TOKENS));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw Failure.invalid(
          "body",
          "the JSON is not valid"
              + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()));
    } catch (CharConversionException | NumberFormatException e) {
      throw Failure.invalid("body", "the JSON is not valid");
    }
  }
}
