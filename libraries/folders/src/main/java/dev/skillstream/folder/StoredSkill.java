package dev.skillstream.folder;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.mentions.Target;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A skill as the store holds it.
 *
 * @param header its frontmatter block, as written or made from its fields
 * @param files by path, SKILL.md's body among them
 * @param targets what its texts mention, by id
 */
public record StoredSkill(
    String id,
    String slug,
    String description,
    String header,
    JsonNode frontmatter,
    Map<String, File> files,
    Map<String, Target> targets) {
  /**
   * One of its files.
   *
   * @param text null unless it is a text that is scanned for mentions
   * @param stored its bytes as they are stored
   */
  public record File(
      String id, @Nullable String text, FileFacts facts, FolderWriter.Wanted stored) {}

  /** The ids of the skill and its resources, by path. */
  Map<String, String> idsByPath() {
    return files.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, file -> file.getValue().id));
  }
}
