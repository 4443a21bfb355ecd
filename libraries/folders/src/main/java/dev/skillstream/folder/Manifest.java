package dev.skillstream.folder;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
  public static final String INSTALL = SYNC + "install";
  public static final String EXPORT = "export";
  static final String FILE = ".skillstream.json";

  /** What a run set out to write. It becomes the manifest when that run has finished. */
  static final String NEXT = ".skillstream.next";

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

  /**
   * Whether it lists nothing. It then only marks a folder in which a user's own files were kept.
   */
  @JsonIgnore
  public boolean isVacant() {
    return hashes.isEmpty();
  }

  /** Whether a run in this folder was cut short. */
  public static boolean isUnfinished(Path folder) {
    return Stream.of(NEXT, SafeFiles.TEMPORARY)
        .anyMatch(name -> Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS));
  }

  /** Null if the folder has none that can be read. The files of an unfinished run count as ours. */
  public static @Nullable Manifest in(Path folder) throws IOException {
    Manifest old = read(folder.resolve(FILE));
    Manifest next = read(folder.resolve(NEXT));
    if (next == null) {
      return old;
    }
    Map<String, String> hashes = new HashMap<>(old == null ? Map.of() : old.hashes);
    OwnedFiles files = new OwnedFiles(folder);
    for (Map.Entry<String, String> file : next.hashes.entrySet()) {
      if (files.find(file.getKey()).is(file.getValue(), false)) {
        hashes.put(file.getKey(), file.getValue());
      }
    }
    return new Manifest(
        next.owner, next.skillId, old == null ? 0 : old.version, hashes, Map.of(), next.forAgents);
  }

  static @Nullable Manifest read(Path file) throws IOException {
    try {
      return Files.isRegularFile(file)
          ? Mapper.JSON.readValue(Files.readAllBytes(file), Manifest.class)
          : null;
    } catch (JsonProcessingException | NoSuchFileException damagedOrGone) {
      return null;
    }
  }

  public void save(Path folder) throws IOException {
    saveAs(folder.resolve(FILE));
  }

  void saveAs(Path file) throws IOException {
    if (!equals(read(file))) {
      SafeFiles.put(
          file,
          Mapper.JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(this),
          false,
          temporary -> {});
    }
  }
}
