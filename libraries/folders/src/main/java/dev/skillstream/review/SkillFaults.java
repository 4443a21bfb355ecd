package dev.skillstream.review;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.Encodings;
import dev.skillstream.folder.FolderScreen;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.PluginManifest;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.Validation;
import dev.skillstream.mentions.ConflictMarkers;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.naming.Scopes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What is wrong with a skill as a whole, rather than with a place in one of its texts. */
final class SkillFaults {
  /** {@link Fault} reports these place by place, and against the whole work tree. */
  private static final Set<String> OF_PLACES =
      Set.of("dead-link", "missing-file", "missing-heading");

  private SkillFaults() {}

  /** With paths from the skill's folder. */
  static List<Finding> of(PlacedSkill skill, Linker.Neighbours neighbours) throws IOException {
    SkillFolder folder = skill.folder();
    List<Finding> findings = new ArrayList<>(Validation.of(folder, neighbours));
    findings.removeIf(
        finding ->
            OF_PLACES.contains(finding.code())
                || (finding.code().equals("plugin-root")
                    && !skill.plugin().equals(Scopes.NO_PLUGIN)));
    findings.addAll(
        conflicts(Encodings.textOf(folder.absolute().resolve(Drafts.MAIN_FILE)), Drafts.MAIN_FILE));
    folder
        .files()
        .forEach((file, path) -> findings.addAll(conflicts(Encodings.textOf(path), file)));
    findings.addAll(FolderScreen.of(folder));
    return findings;
  }

  /** Of a file outside every skill. An unreadable manifest is a mistake when it is new. */
  static List<Finding> ofFile(@Nullable String text, String file, Role role, boolean isNew) {
    List<Finding> conflicts = conflicts(text, file);
    Integer line =
        text == null || role != Role.MANIFEST || !conflicts.isEmpty()
            ? null
            : PluginManifest.parse(text).faultLine();
    return line == null
        ? conflicts
        : List.of(
            new Finding(
                isNew ? Finding.Severity.WARNING : Finding.Severity.NOTE,
                "invalid-manifest",
                "the manifest is not valid JSON, so its plugins are not known",
                file,
                line,
                null,
                "correct this line; JSON allows no comment, and no comma after the last item"));
  }

  private static List<Finding> conflicts(@Nullable String text, String file) {
    List<Integer> starts =
        text == null ? List.of() : ConflictMarkers.find(text, Mentions.isScanned(file));
    Lines lines = new Lines(text == null || starts.isEmpty() ? "" : text);
    return starts.stream()
        .map(
            start ->
                new Finding(
                    Finding.Severity.ERROR,
                    "conflict-marker",
                    "a merge left a conflict here",
                    file,
                    lines.numberAt(start),
                    null,
                    "keep one side, and remove the three markers"))
        .toList();
  }

  /**
   * Two plugins may each have a skill of one slug, but one plugin may not. By the second's place.
   */
  static Map<String, Finding> duplicates(
      Collection<PlacedSkill> skills, UnaryOperator<String> shown) {
    Map<List<String>, String> places = new HashMap<>();
    Map<String, Finding> findings = new HashMap<>();
    for (PlacedSkill skill : skills) {
      String first =
          skill.folder().isReadable()
              ? places.putIfAbsent(List.of(skill.plugin(), skill.slug()), skill.place())
              : null;
      if (first != null) {
        findings.put(
            skill.place(),
            Finding.error(
                "duplicate-slug",
                shown.apply(first) + " has the same slug, \"" + skill.slug() + "\"",
                null,
                "give one of them another name, or a `slug:` in its frontmatter"));
      }
    }
    return findings;
  }
}
