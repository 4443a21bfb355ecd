package dev.skillstream.folder;

import dev.skillstream.finding.Finding;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Many repositories copy their skills into agents' folders, such as .cursor/skills. The source
 * counts.
 */
public final class Mirrors {
  private Mirrors() {}

  /**
   * The skills without those copies, each of which gets a note among the findings, and each with
   * its plugin.
   */
  public static List<SkillFolder> leaveOut(
      Path root, Collection<SkillFolder> skills, List<Finding> findings) {
    Map<String, SkillFolder> byPlace = new LinkedHashMap<>();
    skills.forEach(skill -> byPlace.put(FolderWalk.relative(root, skill.root()), skill));
    return sources(byPlace, findings).values().stream().map(new Plugins(root)::place).toList();
  }

  /** The skills that are no copies, by their places in a collection. */
  public static Map<String, SkillFolder> sources(
      Map<String, SkillFolder> skills, List<Finding> findings) {
    Map<String, String> bySlug = new HashMap<>();
    Map<String, String> broken = new HashMap<>();
    // Where there are only copies, the first stands for the source.
    skills.entrySet().stream()
        .sorted(Comparator.comparing(skill -> isCopy(skill.getKey())))
        .forEach(
            skill -> {
              if (skill.getValue().isReadable()) {
                bySlug.putIfAbsent(skill.getValue().slug(), skill.getKey());
              } else if (!isCopy(skill.getKey())) {
                broken.put(skill.getValue().folderName(), skill.getKey());
              }
            });
    Map<String, SkillFolder> kept = new LinkedHashMap<>();
    skills.forEach(
        (place, skill) -> {
          String source =
              broken.getOrDefault(skill.folderName(), bySlug.getOrDefault(skill.slug(), place));
          if (isCopy(place) && !source.equals(place)) {
            findings.add(Finding.skipped("it is an agent's copy of " + source, place));
          } else {
            kept.put(place, skill);
          }
        });
    return kept;
  }

  /** Whether a place in a collection lies in an agent's folder. */
  public static boolean isCopy(String place) {
    return place.matches("(?s)(.*/)?\\.[\\w-]+/(.*/)?skills?/.*");
  }
}
