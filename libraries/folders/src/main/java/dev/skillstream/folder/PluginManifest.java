package dev.skillstream.folder;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.skillstream.mentions.FilePaths;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plugin's {@code plugin.json}, or a {@code marketplace.json} that lists several.
 *
 * @param faultLine where it stops being JSON, in which case it has no entries; null if it is JSON
 */
public record PluginManifest(List<Entry> entries, @Nullable Integer faultLine) {
  /** Where agents look for manifests, from the folder that a manifest's paths start at. */
  static final List<String> PLACES =
      List.of(
          ".claude-plugin/plugin.json",
          ".codex-plugin/plugin.json",
          ".cursor-plugin/plugin.json",
          ".github/plugin/plugin.json",
          "plugin.json",
          ".claude-plugin/marketplace.json",
          ".cursor-plugin/marketplace.json",
          ".github/plugin/marketplace.json");

  private static final Set<String> LISTS = Set.of("skills", "agents", "commands");
  private static final JsonFactory JSON = new JsonFactory();

  /**
   * One plugin.
   *
   * @param source where a marketplace has it; null in the plugin's own manifest
   * @param lists the paths under each of the keys skills, agents and commands
   */
  public record Entry(String name, @Nullable Listed source, Map<String, List<Listed>> lists) {}

  /**
   * A path in the manifest.
   *
   * @param start where it stands, inside its quotes
   * @param base the folder that it starts at, from the manifest's {@link #homeOf home}
   */
  public record Listed(int start, String written, String base) {
    /** From the manifest's home. */
    public String path() {
      return FilePaths.normalize(base + "/" + written);
    }

    private Listed from(String folder) {
      return new Listed(start, written, folder);
    }
  }

  /** The folder that the paths of a manifest at this path start at; null if it is no manifest. */
  public static @Nullable String homeOf(String path) {
    return !path.endsWith(".json")
        ? null
        : PLACES.stream()
            .filter(place -> ("/" + path).endsWith("/" + place))
            .findFirst()
            .map(place -> FilePaths.normalize(path.substring(0, path.length() - place.length())))
            .orElse(null);
  }

  public static PluginManifest parse(String text) {
    try (JsonParser parser = JSON.createParser(text.replaceFirst("^\uFEFF", " "))) {
      parser.nextToken();
      Fields top = new Fields(parser);
      return new PluginManifest(
          top.plugins.isEmpty()
              ? List.of(new Entry(top.name, null, top.lists))
              : top.plugins.stream()
                  .flatMap(one -> Stream.ofNullable(one.in(top.pluginRoot)))
                  .toList(),
          null);
    } catch (IOException notJson) {
      return new PluginManifest(
          List.of(),
          notJson instanceof JsonProcessingException fault && fault.getLocation() != null
              ? Math.max(1, fault.getLocation().getLineNr())
              : 1);
    }
  }

  /** What matters of one JSON object. It is read as a stream, since a tree has no positions. */
  private static final class Fields {
    private final Map<String, List<Listed>> lists = new LinkedHashMap<>();
    private final List<Fields> plugins = new ArrayList<>();
    private String name = "";
    private String pluginRoot = "";
    private @Nullable Listed source;

    Fields(JsonParser parser) throws IOException {
      if (!parser.isExpectedStartObjectToken()) {
        parser.skipChildren();
        return;
      }
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        JsonToken value = parser.nextToken();
        if (value == JsonToken.START_ARRAY) {
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            read(key, parser);
          }
        } else {
          read(key, parser);
        }
      }
    }

    private void read(String key, JsonParser parser) throws IOException {
      if (key.equals("plugins")) {
        plugins.add(new Fields(parser));
      } else if (key.equals("metadata")) {
        pluginRoot = new Fields(parser).pluginRoot;
      } else if (parser.currentToken() != JsonToken.VALUE_STRING) {
        parser.skipChildren();
      } else {
        Listed text =
            new Listed(
                (int) parser.currentTokenLocation().getCharOffset() + 1, parser.getText(), "");
        name = key.equals("name") ? text.written : name;
        pluginRoot = key.equals("pluginRoot") ? text.written : pluginRoot;
        boolean local = !text.written.contains(":") && !text.written.startsWith("/");
        source = key.equals("source") && local ? text : source;
        if (LISTS.contains(key) && local) {
          lists.computeIfAbsent(key, same -> new ArrayList<>()).add(text);
        }
      }
    }

    /** As an entry of a marketplace; null if the plugin lies in another repository. */
    @Nullable Entry in(String pluginRoot) {
      if (source == null) {
        return null;
      }
      Listed folder = source.from(source.written.startsWith(".") ? "" : pluginRoot);
      lists.values().forEach(paths -> paths.replaceAll(path -> path.from(folder.path())));
      return new Entry(name, folder, lists);
    }
  }
}
