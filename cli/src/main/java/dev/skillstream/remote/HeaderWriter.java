package dev.skillstream.remote;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Writes a frontmatter block for a skill that was made or changed through the API. */
final class HeaderWriter {
  private HeaderWriter() {}

  static String write(JsonNode skill) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    String name = skill.path("name").asText();
    String slug = skill.path("slug").asText();
    fields.put("name", name);
    fields.put("description", skill.path("description").asText());
    if (!Slugs.of(name).equals(slug) || skill.path("frontmatter").has("slug")) {
      fields.put("slug", slug);
    }
    skill.path("frontmatter").forEachEntry((key, value) -> fields.putIfAbsent(key, plain(value)));
    DumpSettings settings =
        DumpSettings.builder()
            .setSchema(new CoreSchema())
            .setDefaultFlowStyle(FlowStyle.BLOCK)
            .setSplitLines(false)
            .build();
    return "---\n" + new Dump(settings).dumpToString(fields) + "---\n";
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
