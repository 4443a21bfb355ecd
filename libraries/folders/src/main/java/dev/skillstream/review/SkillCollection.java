package dev.skillstream.review;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderScreen;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Ignored;
import dev.skillstream.folder.Mirrors;
import dev.skillstream.folder.Plugins;
import dev.skillstream.folder.Siblings;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.git.GitIgnores;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.WrittenPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The skills under a folder as the disk has them, with the agents, commands, manifests and
 * instructions beside them. Paths start at that folder.
 */
public final class SkillCollection {
  private final Path top;
  private final String folder;
  private final Snapshot snapshot;
  private final List<Finding> skipped = new ArrayList<>();

  /** {@code root} is a folder, or a SKILL.md. */
  public SkillCollection(Path root, Ignored ignored) throws IOException {
    List<Path> skills = FolderWalk.skillsUnder(root, ignored, skipped);
    Path given = Files.isDirectory(root) ? root : skills.get(0);
    Path real = given.toRealPath();
    top = requireNonNullElse(GitIgnores.topOf(real), real.getRoot());
    folder = FolderWalk.relative(top, real);
    Map<String, SkillFolder> found = new TreeMap<>();
    skills.forEach(
        skill -> found.put(FolderWalk.relative(given, skill), SkillFolder.read(skill, ignored)));
    snapshot =
        new Snapshot(new DiskTree(top, real, ignored), membersOf(found, top, folder, skipped));
  }

  /**
   * The skills that are no agent's copies, each with its plugin.
   *
   * @param found by their paths from {@code folder}
   */
  static List<PlacedSkill> membersOf(
      Map<String, SkillFolder> found, Path top, String folder, List<Finding> skipped) {
    Plugins plugins = new Plugins(top.resolve(folder));
    return Mirrors.sources(found, skipped).entrySet().stream()
        .map(
            skill ->
                PlacedSkill.of(
                    FilePaths.normalize(folder + "/" + skill.getKey()),
                    skill.getValue(),
                    plugins,
                    top))
        .toList();
  }

  /** Where the folder lies, from the top of its work tree or else from the working directory. */
  public String folder() {
    return top.getParent() != null ? folder : FolderWalk.relative(Path.of(""), top.resolve(folder));
  }

  /** By their places. */
  public Map<String, SkillFolder> skills() {
    Map<String, SkillFolder> skills = new TreeMap<>();
    snapshot.members().forEach((place, skill) -> skills.put(shown(place), skill.folder()));
    return skills;
  }

  /** Everything that is wrong, and what was left out. */
  public List<Finding> findings() throws IOException {
    List<Finding> findings = new ArrayList<>(skipped);
    Siblings siblings = new Siblings(skills().values());
    Map<String, Finding> duplicates =
        SkillFaults.duplicates(snapshot.members().values(), this::shown);
    for (PlacedSkill skill : snapshot.members().values()) {
      String place = shown(skill.place());
      SkillFaults.of(skill, siblings.of(skill.folder()))
          .forEach(finding -> findings.add(finding.under(place)));
      for (SourceText text : snapshot.textsOf(skill)) {
        addFaults(text, findings);
      }
      Optional.ofNullable(duplicates.get(skill.place()))
          .ifPresent(finding -> findings.add(finding.under(place)));
    }
    for (SourceText text : outsideTexts()) {
      findings.addAll(
          SkillFaults.ofFile(
              text.content(), shown(text.origin().path()), text.origin().role(), false));
      findings.addAll(FolderScreen.ofText(text.content(), shown(text.origin().path())));
      addFaults(text, findings);
    }
    return findings;
  }

  private void addFaults(SourceText text, List<Finding> findings) {
    // A skill that is checked by itself may well name its neighbours.
    boolean alone = snapshot.members().containsKey(folder);
    for (Place place : text.places()) {
      Fault fault =
          Fault.of(place, text, text.origin(), snapshot.resolve(place, text.origin()), snapshot);
      if (fault != null && !(alone && fault.code().equals("dangling-name"))) {
        findings.add(fault.at(place, text.origin(), false).at(shown(text.origin().path())));
      }
    }
  }

  /** From skills, and then from the files outside them. */
  public List<Reference> references() throws IOException {
    List<Reference> references = new ArrayList<>();
    for (PlacedSkill skill : snapshot.members().values()) {
      snapshot.textsOf(skill).forEach(text -> addReferences(text, references));
    }
    outsideTexts().forEach(text -> addReferences(text, references));
    return references;
  }

  private void addReferences(SourceText text, List<Reference> references) {
    Origin origin = text.origin();
    String source = shown(requireNonNullElse(origin.skill(), origin.path()));
    for (Place place : text.places()) {
      Lead lead = snapshot.resolve(place, origin);
      PlacedSkill target = lead == null ? null : lead.skill();
      if (lead != null && target != null && !target.place().equals(origin.skill())) {
        WrittenPath path = place.path();
        boolean link =
            path != null
                && lead.via() == Lead.Via.TREE
                && (place.isLink() || path.setting() == WrittenPath.Setting.PROSE);
        references.add(
            new Reference(
                source,
                origin.skill() == null ? source : text.file(),
                place.line(),
                place.start(),
                link,
                shown(target.place())));
      }
    }
  }

  private List<SourceText> outsideTexts() {
    return snapshot.outside().stream()
        .filter(origin -> origin.role() != Role.DOCUMENT)
        .flatMap(origin -> Stream.ofNullable(snapshot.textAt(origin)))
        .toList();
  }

  private String shown(String path) {
    return FolderWalk.relative(top.resolve(folder), top.resolve(path));
  }
}
