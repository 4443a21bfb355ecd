package dev.skillstream.transfer;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderNames;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Mirrors;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.message.Item;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.naming.NameTable;
import dev.skillstream.report.Reporter;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.stored.StoredSkills;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The folders of a collection that are to be imported, each with its slug in the vault. Those that
 * are not have been reported.
 */
final class ImportPlan {
  final Counterparts vault;
  final NameTable<SkillFolder> names;
  final Map<Path, Source> sources = new LinkedHashMap<>();

  /** The ids of the vault's skills that the collection has. */
  private final Set<String> present = new HashSet<>();

  /** Whether something was left out that may be one of the vault's skills. */
  boolean incomplete;

  private final Reporter reporter;
  private final Tally tally;
  private final Map<String, String> namesBySlug = new HashMap<>();

  ImportPlan(SkillStore store, String vaultName, Path root, Reporter reporter, Tally tally)
      throws IOException {
    this.reporter = reporter;
    this.tally = tally;
    List<Finding> skipped = new ArrayList<>();
    List<SkillFolder> folders =
        Mirrors.leaveOut(
            root,
            FolderWalk.skillsUnder(root, skipped).parallelStream().map(SkillFolder::read).toList(),
            skipped);
    skipped.forEach(reporter::reportOnOneLine);
    incomplete = skipped.stream().anyMatch(finding -> finding.isAtLeast(Finding.Severity.NOTE));
    vault = new Counterparts(store, vaultName, folders);
    names = FolderNames.of(folders);
    for (SkillFolder folder : folders) {
      String place = FolderWalk.relative(root, folder.root());
      admit(place.isEmpty() || place.equals("..") ? folder.folderName() : place, folder);
    }
  }

  private void admit(String name, SkillFolder folder) throws IOException {
    Manifest manifest = Manifest.in(folder.root());
    if (manifest != null
        && manifest.isInstalled()
        && !vault.listed().containsKey(manifest.skillId())) {
      reporter.reportOnOneLine(
          Finding.skipped("it is an installed copy of a skill that is not in this vault", name));
      tally.record(name, "skipped", null);
      incomplete = true;
      return;
    }
    if (!folder.isReadable()) {
      tally.fail(name, folder.findings().stream().map(finding -> finding.under(name)).toList());
      return;
    }
    String slug = vault.slugOf(folder);
    SkillDigest stored = vault.withSlug(slug);
    Item existing = stored == null ? null : stored.item();
    String first = namesBySlug.putIfAbsent(slug, name);
    if (first != null) {
      refuse(
          name,
          first
              + " and "
              + name
              + " both have the slug \""
              + slug
              + "\"; the second was not imported");
    } else if (existing != null && isAnother(existing, folder)) {
      refuse(
          name,
          "the vault's \""
              + slug
              + "\" is another skill, named \""
              + existing.name()
              + "\", so this one was not imported");
    } else {
      Source source = new Source(name, slug, folder);
      sources.put(folder.absolute(), source);
      if (stored != null) {
        match(source, stored);
      }
    }
  }

  private void match(Source source, SkillDigest skill) {
    source.is(skill);
    present.add(skill.id());
  }

  List<SkillDigest> absent() {
    return vault.listed().values().stream()
        .filter(skill -> !present.contains(skill.id()))
        .sorted(Comparator.comparing(SkillDigest::slug))
        .toList();
  }

  /** Pairs new folders with the skills that the collection no longer has, by their content. */
  void findRenamed(SkillStore store) {
    Likeness.pair(
            absent(),
            skill -> Likeness.ofSkill(StoredSkills.exported(store, skill.id())),
            sources.values().stream().filter(source -> source.stored() == null).toList(),
            source -> Likeness.of(source.folder))
        .forEach(this::match);
  }

  /** Format 1 gave names such as c++ and c the same slug. */
  private static boolean isAnother(Item existing, SkillFolder folder) {
    return folder.isSluggedByName()
        && SkillNames.plain(existing.name()).equals(existing.slug())
        && !SkillNames.of(existing.name()).equals(folder.slug());
  }

  private void refuse(String name, String reason) {
    tally.fail(
        name,
        List.of(
            Finding.error(
                "duplicate-slug",
                reason,
                name,
                "give one of them another name, or a `slug:` in its frontmatter")));
  }
}
