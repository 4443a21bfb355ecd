package dev.skillstream.folder;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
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
  public static final String CLONE = "clone";
  public static final String SYNC = "sync ";
  private static final String FILE = ".skillstream.json";

  /** Apart, since it is slow to load and validating needs none. */
  private static final class Mapper {
    static final ObjectMapper JSON =
        new ObjectMapper()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .enable(com.fasterxml.jackson.databind.SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);
  }

  static boolean existsIn(Path folder) {
    return Files.isRegularFile(folder.resolve(FILE));
  }

  /** Null if the folder has none that can be read. */
  public static @Nullable Manifest in(Path folder) throws IOException {
    try {
      return existsIn(folder)
          ? Mapper.JSON.readValue(Files.readAllBytes(folder.resolve(FILE)), Manifest.class)
          : null;
    } catch (JsonProcessingException damaged) {
      return null;
    }
  }

  public void save(Path folder) throws IOException {

    if (!equals(in(folder))) {
      Files.deleteIfExists(folder.resolve(FILE));
      Files.write(
          folder.resolve(FILE),
          Mapper.JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(this));
    }
  }

  static void delete(Path folder) throws IOException {
    Files.deleteIfExists(folder.resolve(FILE));
  }
}
