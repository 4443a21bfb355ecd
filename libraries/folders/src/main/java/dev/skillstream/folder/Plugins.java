package dev.skillstream.folder;

import dev.skillstream.finding.Finding;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.wire.Constraints;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A marketplace holds plugins, each with a folder {@code skills}, and two plugins may each have a
 * skill of one name.
 */
final class Plugins {
  private static final Pattern PLACE = Pattern.compile("(?s)(?:.*/)?([^/.][^/]*)/skills/[^/]+");

  private Plugins() {}

  /**
   * Where skills of several plugins have one slug, each gets its plugin's name before it. None
   * keeps the bare slug, so their order does not matter.
   */
  static List<SkillFolder> tellApart(Path root, List<SkillFolder> skills) {
    Map<String, Set<String>> pluginsBySlug = new HashMap<>();
    for (SkillFolder skill : skills) {
      pluginOf(root, skill)
          .ifPresent(
              plugin ->
                  pluginsBySlug.computeIfAbsent(skill.slug(), same -> new HashSet<>()).add(plugin));
    }
    return skills.stream()
        .map(
            skill ->
                pluginOf(root, skill)
                    .filter(plugin -> pluginsBySlug.getOrDefault(skill.slug(), Set.of()).size() > 1)
                    .map(plugin -> prefixed(skill, plugin))
                    .orElse(skill))
        .toList();
  }

  private static Optional<String> pluginOf(Path root, SkillFolder skill) {
    Matcher place = PLACE.matcher(FolderWalk.relative(root, skill.root()));
    return skill.isReadable() && place.matches() ? Optional.of(place.group(1)) : Optional.empty();
  }

  private static SkillFolder prefixed(SkillFolder skill, String plugin) {
    String whole = plugin + "-" + skill.slug();
    String slug =
        whole.length() > Constraints.SLUG_LENGTH
            ? SkillNames.hashed(SkillNames.plain(whole), whole)
            : SkillNames.of(whole);
    List<Finding> findings = new ArrayList<>(skill.findings());
    findings.add(
        Finding.note(
            "plugin-namesake",
            "another plugin has a skill of this name, so its slug is " + slug,
            Drafts.MAIN_FILE,
            null,
            null));
    return new SkillFolder(
        skill.root(),
        skill.main(),
        slug,
        slug,
        skill.header(),
        skill.frontmatter(),
        skill.name(),
        skill.description(),
        skill.body(),
        skill.files(),
        skill.skipped(),
        findings);
  }
}
