package dev.skillstream.folder;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The note that we leave in a folder we wrote. It tells our files from the user's, and ours from
 * their edits of them.
 *
 * @param owner the command that wrote it; for sync, followed by the server and the user
 * @param hashes of the files as written, by path
 * @param shown the version and the folder of each skill whose paths the files show, by id
 * @param forAgents whether its folder is named as agents need it
 */
public record Manifest(
    String owner,
    String skillId,
    int version,
    Map<String, String> hashes,
    Map<String, String> shown,
    boolean forAgents) {
  public static final String CLONE = "clone";
  public static final String SYNC = "sync ";
  public static final String EXPORT = "export";
  static final String FILE = ".skillstream.json";

  /** Apart, since it is slow to load and validating needs none. */
  private static final class Mapper {
    static final ObjectMapper JSON =
        new ObjectMapper()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .enable(com.fasterxml.jackson.databind.SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);
  }

  public static Manifest of(
      String owner, String skillId, int version, Map<String, FolderWriter.Wanted> files) {
    return new Manifest(
        owner,
        skillId,
        version,
        files.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, file -> file.getValue().hash())),
        Map.of(),
        false);
  }

  public Manifest showing(Map<String, String> skills, boolean agents) {
    return new Manifest(owner, skillId, version, hashes, skills, agents);
  }

  /** Whether it is a copy for reading, which we keep current. */
  @JsonIgnore
  public boolean isInstalled() {
    return owner.startsWith(SYNC);
  }

  /** The paths of a folder's files that are as we wrote them. */
  public Set<String> untouched(SkillFolder folder) throws IOException {
    Set<String> paths = new HashSet<>();
    for (Map.Entry<String, String> written : hashes.entrySet()) {
      Path file =
          written.getKey().equals(Drafts.MAIN_FILE)
              ? folder.main()
              : folder.files().get(written.getKey());
      if (file != null
          ? Contents.hash(Files.readAllBytes(file)).equals(written.getValue())
          : folder.hides(written.getKey())) {
        paths.add(written.getKey());
      }
    }
    return paths;
  }

  /** Whether no file of the folder was changed, added or removed. */
  public boolean describes(SkillFolder folder) throws IOException {
    return hashes.keySet().containsAll(folder.files().keySet())
        && untouched(folder).size() == hashes.size();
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
