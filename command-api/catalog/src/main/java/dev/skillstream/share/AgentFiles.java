package dev.skillstream.share;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.folder.AgentHeader;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Rendering;
import dev.skillstream.folder.StoredSkill;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.message.Failure;
import dev.skillstream.message.SkillView;
import dev.skillstream.query.Moment;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.SkillViews;
import dev.skillstream.stored.StoredSkills;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A skill's files as agents get them.
 *
 * @param frontmatter what any reader makes of its SKILL.md's
 * @param sizes of each file in bytes, by path
 */
public record AgentFiles(
    Map<String, FolderWriter.Wanted> files, ObjectNode frontmatter, Map<String, Long> sizes) {
  /**
   * Loads its texts. Other files are read when their bytes are asked for.
   *
   * @param folders by skill id; null for a skill among its whole vault, each in its slug's folder
   */
  public static AgentFiles of(
      Reads reads,
      Caller caller,
      @Nullable Moment moment,
      String skillId,
      @Nullable Map<String, String> folders) {
    SkillView view =
        SkillViews.of(
            reads.read(
                caller,
                now ->
                    Document.load(
                        now.at(moment),
                        now.at(moment).skill(skillId, null),
                        file -> Mentions.isScanned(file.path()))));
    StoredSkill stored =
        StoredSkills.of(
            view, file -> reads.read(caller, reading -> reading.content(view.id(), file.hash())));
    Map<String, String> names = folders != null ? folders : Rendering.slugsOf(stored);
    Map<String, FolderWriter.Wanted> files = Rendering.forAgents(stored, names);
    Map<String, Long> sizes = new TreeMap<>();
    view.resources().stream()
        .filter(file -> file.content() == null && files.containsKey(file.path()))
        .forEach(file -> sizes.put(file.path(), file.size()));
    files.forEach(
        (path, file) -> sizes.computeIfAbsent(path, same -> (long) file.bytes().get().length));
    return new AgentFiles(
        files, AgentHeader.of(stored, requireNonNull(names.get(view.id()))).fields(), sizes);
  }

  public byte[] bytes(String path) {
    FolderWriter.Wanted file = files.get(path);
    if (file == null) {
      throw Failure.notFound("File");
    }
    return file.bytes().get();
  }

  public long size() {
    return sizes.values().stream().mapToLong(Long::longValue).sum();
  }
}
