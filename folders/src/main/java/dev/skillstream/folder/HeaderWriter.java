package dev.skillstream.folder;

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
public final class HeaderWriter {
  private HeaderWriter() {}

  public static String write(String slug, String name, String description, JsonNode frontmatter) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("name", name);
    fields.put("description", description);
    if (!SkillNames.of(name).equals(slug) || frontmatter.has("slug")) {
      fields.put("slug", slug);
    }
    frontmatter.forEachEntry((key, value) -> fields.putIfAbsent(key, plain(value)));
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
