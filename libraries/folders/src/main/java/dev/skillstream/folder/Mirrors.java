package dev.skillstream.folder;

import dev.skillstream.finding.Finding;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Many repositories copy their skills into agents' folders, such as .cursor/skills. The source
 * counts.
 */
public final class Mirrors {
  private Mirrors() {}

  /**
   * The skills without those copies, each of which gets a note among the findings, and with {@link
   * Plugins}' namesakes told apart.
   */
  public static List<SkillFolder> leaveOut(
      Path root, Collection<SkillFolder> skills, List<Finding> findings) {
    Map<String, SkillFolder> sources = new HashMap<>();
    // Where there are only copies, the first stands for the source.
    skills.stream()
        .filter(SkillFolder::isReadable)
        .sorted(Comparator.comparing(skill -> isHidden(root, skill)))
        .forEach(skill -> sources.putIfAbsent(skill.slug(), skill));
    Map<String, SkillFolder> broken = new HashMap<>();
    skills.stream()
        .filter(skill -> !skill.isReadable() && !isHidden(root, skill))
        .forEach(skill -> broken.put(skill.folderName(), skill));
    List<SkillFolder> kept = new ArrayList<>();
    for (SkillFolder skill : skills) {
      SkillFolder source =
          broken.getOrDefault(skill.folderName(), sources.getOrDefault(skill.slug(), skill));
      if (isHidden(root, skill) && !source.root().equals(skill.root())) {
        findings.add(
            Finding.skipped(
                "it is an agent's copy of " + FolderWalk.relative(root, source.root()),
                FolderWalk.relative(root, skill.root())));
      } else {
        kept.add(skill);
      }
    }
    return Plugins.tellApart(root, kept);
  }

  private static boolean isHidden(Path root, SkillFolder skill) {
    return isCopy(FolderWalk.relative(root, skill.root()));
  }

  /** Whether a place in a collection lies in an agent's folder. */
  public static boolean isCopy(String place) {
    return place.matches("(?s)(.*/)?\\.[\\w-]+/(.*/)?skills?/.*");
  }
}
