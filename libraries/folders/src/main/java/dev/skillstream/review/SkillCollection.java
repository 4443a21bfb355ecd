package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderNames;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.Mirrors;
import dev.skillstream.folder.Siblings;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.Validation;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.naming.NameTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The skills under a folder at one moment. Each has a place: its path from that folder. */
public final class SkillCollection {
  private final Map<String, SkillFolder> skills;
  private final IdentityHashMap<SkillFolder, String> places = new IdentityHashMap<>();
  private final NameTable<SkillFolder> names;

  /** A file of a skill. A skill's folder stands for its SKILL.md. */
  record Target(String place, String file) {}

  SkillCollection(Map<String, SkillFolder> skills) {
    this.skills = new TreeMap<>(skills);
    names = FolderNames.of(this.skills.values());
    this.skills.forEach((place, skill) -> places.put(skill, place));
  }

  /** What could not be looked into, or was left out, goes among the findings. */
  public static SkillCollection read(Path root, List<Path> folders, List<Finding> findings) {
    return new SkillCollection(
        Mirrors.leaveOut(root, folders.stream().map(SkillFolder::read).toList(), findings).stream()
            .collect(
                Collectors.toMap(skill -> FolderWalk.placeOf(root, skill.root()), skill -> skill)));
  }

  public Map<String, SkillFolder> skills() {
    return skills;
  }

  SkillFolder at(String place) {
    return requireNonNull(skills.get(place));
  }

  /** The place of the skill that a name means. */
  @Nullable String named(String key) {
    return places.get(names.get(key));
  }

  boolean knows(String key) {
    return names.knows(key);
  }

  /** What a path from the collection's folder leads to; null if it is no file of a skill. */
  @Nullable Target find(String path) {
    String owner = path;
    while (!skills.containsKey(owner) && !owner.isEmpty()) {
      owner = owner.substring(0, Math.max(0, owner.lastIndexOf('/')));
    }
    SkillFolder skill = skills.get(owner);
    String file =
        skill == null || !skill.isReadable()
            ? null
            : owner.equals(path)
                ? Drafts.MAIN_FILE
                : skill.fileAt(owner.isEmpty() ? path : path.substring(owner.length() + 1));
    return file == null ? null : new Target(owner, file);
  }

  /** Everything wrong with each skill, by its place. */
  public Map<String, List<Finding>> findings() throws IOException {
    Siblings siblings = new Siblings(skills.values());
    return findings(place -> true, place -> siblings.of(at(place)));
  }

  /** The same for some skills, where the skills need not lie side by side on the disk. */
  Map<String, List<Finding>> findingsOf(Set<String> places) throws IOException {
    return findings(
        places::contains,
        place ->
            path -> {
              Target target =
                  find(
                      FilePaths.normalize(
                          place + "/" + FolderWalk.relative(at(place).absolute(), path)));
              String slug = target == null ? "" : at(target.place).slug();
              return target == null
                  ? null
                  : new Linker.Neighbour(Siblings.standIn(slug, target.file), slug, target.file);
            });
  }

  private Map<String, List<Finding>> findings(
      Predicate<String> wanted, Function<String, Linker.Neighbours> neighbours) throws IOException {

    Map<String, List<Finding>> all = new TreeMap<>();
    Map<String, String> placesBySlug = new HashMap<>();
    for (Map.Entry<String, SkillFolder> entry : skills.entrySet()) {
      String place = entry.getKey();
      SkillFolder skill = entry.getValue();
      List<Finding> findings =
          new ArrayList<>(
              wanted.test(place) ? Validation.of(skill, neighbours.apply(place)) : List.of());
      // A skill that is checked by itself may well name its neighbours.
      if (wanted.test(place) && skill.isReadable() && !place.isEmpty()) {
        findings.addAll(Validation.dangling(skill, names));
      }
      String first = skill.isReadable() ? placesBySlug.putIfAbsent(skill.slug(), place) : null;
      if (first != null) {
        findings.add(
            Finding.error(
                "duplicate-slug",
                first + " has the same slug, \"" + skill.slug() + "\"",
                null,
                "give one of them another name, or a `slug:` in its frontmatter"));
      }
      all.put(place, findings);
    }
    return all;
  }
}
