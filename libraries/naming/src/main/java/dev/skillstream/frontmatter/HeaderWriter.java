package dev.skillstream.frontmatter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.representer.StandardRepresenter;
import org.snakeyaml.engine.v2.resolver.ScalarResolver;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Writes a frontmatter block for a skill that was made or changed through the API. */
public final class HeaderWriter {
  // Plain, these are strings to YAML 1.2, but booleans, numbers or dates to the many readers of
  // 1.1.
  public static final Pattern AMBIGUOUS =
      Pattern.compile(
          "(?is)y|n|yes|no|on|off|true|false|null|~|=|<<|[-+]?\\.?\\d[\\d\\s:._+xobetz-]*|0x[\\da-f_]+|[-+]?\\.(inf|nan)");

  private static final Pattern WORDS = Pattern.compile("[A-Za-z][A-Za-z0-9 ,.;()/'_-]*+");
  private static final int SHORT_KEY = 64;

  private static final ScalarResolver RESOLVER = new CoreSchema().getScalarResolver();

  private static final DumpSettings SETTINGS =
      DumpSettings.builder()
          .setSchema(
              new CoreSchema() {
                // The library would build a new one for every key and value.
                @Override
                public ScalarResolver getScalarResolver() {
                  return RESOLVER;
                }
              })
          .setDefaultFlowStyle(FlowStyle.BLOCK)
          .setSplitLines(false)
          .build();

  private HeaderWriter() {}

  public static String write(String slug, String name, String description, JsonNode frontmatter) {
    ObjectNode fields =
        JsonNodeFactory.instance.objectNode().put("name", name).put("description", description);
    if (!SkillNames.of(name).equals(slug) || frontmatter.has("slug")) {
      fields.put("slug", slug);
    }
    frontmatter.forEachEntry(fields::putIfAbsent);
    return write(fields);
  }

  /** A header that ended its file needs a line end once a body follows it. */
  public static String beforeBody(String header, String body) {
    return body.isEmpty() || header.endsWith("\n") || header.endsWith("\r")
        ? header
        : header + "\n";
  }

  /** A slug as a value that every reader takes for a string. */
  public static String scalar(String slug) {
    return AMBIGUOUS.matcher(slug).matches() ? "\"" + slug + "\"" : slug;
  }

  public static String write(ObjectNode fields) {
    // Each write of a skill without a header of its own comes here, and the library is slow.
    StringBuilder block = new StringBuilder("---\n");
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      String value = field.getValue().textValue();
      if (value == null
          || field.getKey().length() > SHORT_KEY
          || !needsNoQuotes(field.getKey())
          || !needsNoQuotes(value)) {
        return dump(fields);
      }
      block.append(field.getKey()).append(": ").append(value).append('\n');
    }
    return fields.isEmpty() ? dump(fields) : block.append("---\n").toString();
  }

  private static boolean needsNoQuotes(String text) {
    return WORDS.matcher(text).matches()
        && !text.endsWith(" ")
        && !text.contains("---")
        && !AMBIGUOUS.matcher(text).matches();
  }

  static String dump(ObjectNode fields) {
    StandardRepresenter quoting =
        new StandardRepresenter(SETTINGS) {
          @Override
          protected Node representScalar(Tag tag, String value, ScalarStyle style) {
            return super.representScalar(
                tag,
                value,
                tag.equals(Tag.STR)
                        && (AMBIGUOUS.matcher(value).matches()
                            || value.contains("---")
                            || (value.contains("\n") && Character.isWhitespace(value.charAt(0))))
                    ? ScalarStyle.DOUBLE_QUOTED
                    : style);
          }
        };
    return "---\n" + new Dump(SETTINGS, quoting).dumpToString(plain(fields)) + "---\n";
  }

  private static @Nullable Object plain(JsonNode value) {
    if (value.isObject()) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      value.forEachEntry((key, inner) -> map.put(key, plain(inner)));
      return map;
    } else if (value.isArray()) {
      List<@Nullable Object> list = new ArrayList<>();
      value.forEach(item -> list.add(plain(item)));
      return list;
    } else if (value.isBoolean()) {
      return value.booleanValue();
    }
    return value.isNumber() ? value.numberValue() : value.textValue();
  }
}
