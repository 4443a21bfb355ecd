package dev.skillstream.folder;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.remote.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The note that we leave in a folder we wrote. It tells our files from the user's, and ours from
 * their edits of them.
 *
 * @param owner the command that wrote it; for sync, followed by the server and the user
 * @param hashes of the files as written, by path
 * @param shown the version of each skill whose name or paths the files show, by id
 */
public record Manifest(
    String owner,
    String skillId,
    int version,
    Map<String, String> hashes,
    Map<String, String> shown) {
  private static final String FILE = ".skillstream.json";

  static boolean existsIn(Path folder) {
    return Files.isRegularFile(folder.resolve(FILE));
  }

  /** Null if the folder has none that can be read. */
  public static @Nullable Manifest in(Path folder) throws IOException {
    try {
      JsonNode json =
          existsIn(folder) ? Trees.parse(Files.readAllBytes(folder.resolve(FILE))) : null;
      return json == null
          ? null
          : new Manifest(
              json.path("owner").asText(),
              json.path("skillId").asText(),
              json.path("version").asInt(),
              map(json.path("hashes")),
              map(json.path("shown")));
    } catch (JsonProcessingException damaged) {
      return null;
    }
  }

  public void save(Path folder) throws IOException {
    ObjectNode json = Trees.of("owner", owner, "skillId", skillId).put("version", version);
    new TreeMap<>(hashes).forEach(json.putObject("hashes")::put);
    new TreeMap<>(shown).forEach(json.putObject("shown")::put);
    if (!equals(in(folder))) {
      Files.deleteIfExists(folder.resolve(FILE));
      Files.write(folder.resolve(FILE), Trees.bytes(json, true));
    }
  }

  static void delete(Path folder) throws IOException {
    Files.deleteIfExists(folder.resolve(FILE));
  }

  private static Map<String, String> map(JsonNode object) {
    Map<String, String> map = new HashMap<>();
    object.forEachEntry((key, value) -> map.put(key, value.asText()));
    return map;
  }
}
