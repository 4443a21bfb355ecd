package dev.skillstream.remote;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.skillstream.json.Controls;
import dev.skillstream.message.Page;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The API's records to JSON and back, as a client needs it. */
public final class Codec {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxStringLength(Integer.MAX_VALUE)
                          .maxNestingDepth(200)
                          .build())
                  .build())
          // A later server may say more.
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
          .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false)
          .configure(EnumFeature.WRITE_ENUMS_TO_LOWERCASE, true)
          .addModule(new SimpleModule().addSerializer(Instant.class, ToStringSerializer.instance))
          .annotationIntrospector(new RawValues())
          .build();

  private static final ObjectMapper REQUESTS =
      MAPPER.copy().setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);

  private Codec() {}

  /** A string that is written as raw JSON is read back as the text of that JSON. */
  private static final class RawValues extends JacksonAnnotationIntrospector {
    private static final long serialVersionUID = 1;

    @Override
    public @Nullable Object findDeserializer(Annotated member) {
      return !member.hasAnnotation(JsonRawValue.class)
          ? super.findDeserializer(member)
          : new JsonDeserializer<String>() {
            @Override
            public String deserialize(JsonParser parser, DeserializationContext context)
                throws IOException {
              StringWriter text = new StringWriter();
              try (JsonGenerator out = parser.getCodec().getFactory().createGenerator(text)) {
                parser.getCodec().writeTree(out, context.readTree(parser));
              }
              return text.toString();
            }
          };
    }
  }

  public static <T> T read(byte[] json, Class<T> type) throws IOException {
    return MAPPER.readValue(json, type);
  }

  static <T> Page<T> readPage(byte[] json, Class<T> type) throws IOException {
    return MAPPER.readValue(
        json, MAPPER.getTypeFactory().constructParametricType(Page.class, type));
  }

  /** For printing: it holds nothing that a terminal would obey. */
  public static String text(Object value) {
    try {
      return Controls.escaped(MAPPER.writeValueAsString(value));
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** For a file that people read and compare. */
  public static String indented(Object value) throws IOException {
    return MAPPER
            .writerWithDefaultPrettyPrinter()
            .writeValueAsString(value)
            .replace("\r\n", "\n")
            .replace("\" : ", "\": ")
        + "\n";
  }

  /** In a request, a null field is one that is left out. */
  static byte[] request(Object body) {
    try {
      return REQUESTS.writeValueAsBytes(body);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }
}
