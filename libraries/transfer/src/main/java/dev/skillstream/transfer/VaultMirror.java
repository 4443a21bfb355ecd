package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderNames;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Siblings;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.Validation;
import dev.skillstream.git.Repository;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a vault equal to a repository's folder, commit by commit. */
final class VaultMirror {
  private final SkillStore store;
  private final String vault;
  private final CommitTree tree;
  private final GitImporter.Options options;
  private final GitSummary summary;
  private final Map<String, Tracked> skills = new LinkedHashMap<>();

  /** The deleted skills of this repository, by their last slugs. */
  private final Map<String, Tracked> buried = new HashMap<>();

  /** The vault's other skills, by slug. */
  private final Map<String, SkillDigest> strangers = new HashMap<>();

  /** The folders that are valid skills now. */
  private final Map<Path, Source> sources = new TreeMap<>();

  private final Map<Path, Map<Path, Boolean>> paths = new HashMap<>();

  VaultMirror(
      SkillStore store,
      String vault,
      CommitTree tree,
      List<ImportMessages.FollowedSkill> followed,
      GitImporter.Options options,
      GitSummary summary) {
    this.store = store;
    this.vault = vault;
    this.tree = tree;
    this.options = options;
    this.summary = summary;
    Map<String, SkillDigest> live =
        store.digests(vault).stream()
            .collect(Collectors.toMap(SkillDigest::id, skill -> skill, (one, same) -> one));
    for (ImportMessages.FollowedSkill one : followed) {
      SkillDigest stored = live.remove(one.id());
      Tracked skill = new Tracked(one.id(), one.slug(), stored);
      skill.owned = true;
      skill.edited = (stored == null ? one.latest() : stored.version()) > one.version();
      if (!one.deleted()) {
        skills.put(skill.id, skill);
      } else if (stored == null) {
        skill.edited = false;
        buried.put(skill.slug, skill);
      } else {
        live.put(stored.id(), stored);
      }
    }
    live.values().forEach(skill -> strangers.put(skill.slug(), skill));
  }

  /** Takes the commit that the vault has reached, and writes nothing. */
  void resumeAt(String commit) throws IOException {
    tree.moveTo(commit);
    Map<Path, Tracked> placed = place(tree.folders().keySet());
    for (SkillFolder folder : tree.folders().values()) {
      Tracked skill = placed.get(folder.absolute());
      if (skill != null && skill.stored != null && faultOf(folder) == null) {
        Source source = new Source(tree.nameOf(folder), folder.slug(), folder);
        source.is(skill.stored);
        sources.put(folder.absolute(), source);
      }
    }
    CommitWriter writer = writer();
    for (Source source : sources.values()) {
      JointUpload upload = writer.read(List.of(source));
      paths.put(source.folder.absolute(), requireNonNull(upload.paths.get(source)));
      // An edit that was taken back, or that the repository has made too, is none.
      requireNonNull(placed.get(source.folder.absolute())).edited &= upload.changes(source);
    }
  }

  /** Returns whether the commit changed anything, and so was sent. */
  boolean apply(Repository.Revision commit, CommitWriter.Provenance provenance) throws IOException {
    Set<Path> changed = tree.moveTo(commit.id());
    Set<Tracked> before =
        skills.values().stream()
            .filter(skill -> skill.folder == null || changed.contains(skill.folder.absolute()))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    Map<Path, Tracked> placed = place(changed);
    before.removeAll(Set.copyOf(placed.values()));
    List<Tracked> gone = List.copyOf(before);
    sources.keySet().removeAll(changed);
    for (Path path : changed) {
      SkillFolder folder = tree.folders().get(path);
      if (folder != null) {
        admit(commit, folder, placed.get(path));
      }
    }
    gone.stream()
        .filter(skill -> skill.owned && skill.stored != null)
        .forEach(skill -> requireUnedited(commit, skill));
    dropClashingSlugs(commit, changed, gone);
    Map<Source, SkillDigest> was = new HashMap<>();
    sources
        .values()
        .forEach(
            source ->
                Optional.ofNullable(source.stored()).ifPresent(stored -> was.put(source, stored)));
    List<JointWrite> deletions =
        gone.stream()
            .filter(skill -> skill.owned && skill.stored != null)
            .map(
                skill ->
                    new JointWrite(
                        null, skill.id, null, null, true, requireNonNull(skill.stored).version()))
            .toList();
    List<Source> sent = send(commit, changed, deletions, provenance);
    for (Source source : sent) {
      SkillDigest stored = requireNonNull(source.stored());
      Tracked skill = skills.computeIfAbsent(stored.id(), id -> new Tracked(id, source.slug, null));
      summary.written(was.get(source), stored, buried.containsKey(source.slug));
      buried.values().removeIf(old -> old.id.equals(stored.id()));
      skill.stored = stored;
      skill.slug = source.slug;
      skill.folder = source.folder;
      skill.owned = true;
      skill.edited = false;
    }
    gone.forEach(this::bury);
    paths.keySet().retainAll(sources.keySet());
    return !sent.isEmpty() || !deletions.isEmpty();
  }

  /** Finds the skill of each of these folders, and tells each skill its folder. */
  private Map<Path, Tracked> place(Set<Path> changed) {
    List<SkillFolder> folders =
        changed.stream().flatMap(path -> Stream.ofNullable(tree.folders().get(path))).toList();
    Map<Path, Tracked> placed =
        FolderIdentities.match(
            store,
            skills.values().stream()
                .filter(skill -> skill.folder == null || changed.contains(skill.folder.absolute()))
                .toList(),
            folders);
    for (SkillFolder folder : folders) {
      SkillDigest stranger =
          placed.containsKey(folder.absolute()) ? null : strangers.remove(folder.slug());
      if (stranger != null) {
        Tracked adopted = new Tracked(stranger.id(), stranger.slug(), stranger);
        adopted.edited = true;
        skills.put(adopted.id, adopted);
        placed.put(folder.absolute(), adopted);
      }
    }
    placed.forEach((path, skill) -> skill.folder = tree.folders().get(path));
    return placed;
  }

  private void admit(Repository.Revision commit, SkillFolder folder, @Nullable Tracked skill)
      throws IOException {
    Finding fault = faultOf(folder);
    if (fault != null) {
      summary.invalid(commit, tree.nameOf(folder), fault, skill != null);
      return;
    }
    Source source = new Source(tree.nameOf(folder), folder.slug(), folder);
    Tracked known = skill != null ? skill : buried.get(folder.slug());
    if (known != null && known.stored != null) {
      source.is(known.stored);
      source.followFiles(store);
    } else if (known != null) {
      requireUnedited(commit, known);
      source.restoreId = known.id;
    }
    sources.put(folder.absolute(), source);
  }

  /** What would keep a plain import from storing a folder; null if nothing would. */
  private static @Nullable Finding faultOf(SkillFolder folder) throws IOException {
    Manifest manifest = Manifest.in(folder.root());
    if (manifest != null && manifest.isInstalled()) {
      return Finding.skipped("it is an installed copy", "");
    }
    return Validation.firstError(folder);
  }

  /** A skill that stays as it is, being invalid now or another's, also keeps its slug. */
  private void dropClashingSlugs(
      Repository.Revision commit, Set<Path> changed, List<Tracked> gone) {
    Set<String> taken = new HashSet<>(strangers.keySet());
    skills.values().stream()
        .filter(
            skill ->
                gone.contains(skill)
                    ? !skill.owned
                    : skill.folder == null || !sources.containsKey(skill.folder.absolute()))
        .forEach(skill -> taken.add(skill.stored == null ? "" : skill.stored.slug()));
    skills.values().stream()
        .filter(
            skill ->
                skill.edited
                    && skill.stored != null
                    && skill.folder != null
                    && !changed.contains(skill.folder.absolute()))
        .forEach(skill -> taken.add(requireNonNull(skill.stored).slug()));
    for (Path path : changed) {
      Source source = sources.get(path);
      if (source != null && taken.contains(source.slug)) {
        sources.remove(path);
        summary.invalid(
            commit,
            source.name,
            Finding.error(
                "duplicate-slug",
                "another skill of the vault has the slug \"" + source.slug + "\"",
                null,
                null),
            source.stored() != null);
      }
    }
  }

  /** Leaves out what the server refuses, and tries again. Returns the sources that were written. */
  private List<Source> send(
      Repository.Revision commit,
      Set<Path> changed,
      List<JointWrite> deletions,
      CommitWriter.Provenance provenance)
      throws IOException {
    while (true) {
      CommitWriter writer = writer();
      List<Source> due = new ArrayList<>();
      Map<Source, CommandSize> loads = new HashMap<>();
      Map<Source, Set<Source>> needs = new HashMap<>();
      Set<Source> all = Set.copyOf(sources.values());
      Map<Path, Map<Path, Boolean>> named = new HashMap<>();
      for (Source source : sources.values()) {
        Path path = source.folder.absolute();
        Tracked skill =
            source.stored() == null ? null : skills.get(requireNonNull(source.stored()).id());
        // A link that now leads somewhere, or no longer does, changes a folder that was not
        // touched.
        if (!changed.contains(path)
            && ((skill != null && skill.edited)
                || !(options.linkNames() || leadsInto(path, changed)))) {
          continue;
        }
        JointUpload upload = new JointUpload(store, writer.around(), all);
        upload.add(source);
        named.put(path, requireNonNull(upload.paths.get(source)));
        if (upload.changes(source)) {
          if (skill != null) {
            requireUnedited(commit, skill);
          }
          due.add(source);
          needs.put(source, requireNonNull(upload.needs.get(source)));
          loads.put(
              source, CommandSize.of(upload.writes()).plus(new CommandSize(upload.standIns(), 0)));
        } else if (skill != null) {
          skill.edited = false;
        }
      }
      try {
        if (!due.isEmpty() || !deletions.isEmpty()) {
          writer.send(due, loads, needs, deletions, provenance);
        }
      } catch (Stop refused) {
        if (refused.wouldHitEverySkill()
            || refused.isStale()
            || !dropRefused(commit, writer, due)) {
          throw refused;
        }
        continue;
      }
      named.forEach((path, now) -> summary.linked(path, paths.put(path, now), now));
      return due;
    }
  }

  private boolean leadsInto(Path source, Set<Path> changed) {
    for (Path path : paths.getOrDefault(source, Map.of()).keySet()) {
      for (Path above = path; above != null; above = above.getParent()) {
        if (changed.contains(above)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean dropRefused(Repository.Revision commit, CommitWriter writer, List<Source> due)
      throws IOException {
    boolean any = false;
    for (Source source : due) {
      Stop refusal = writer.refusalOf(source);
      if (refusal != null) {
        any = true;
        sources.remove(source.folder.absolute());
        summary.invalid(commit, source.name, refusal.findings().get(0), source.stored() != null);
      }
    }
    return any;
  }

  private void requireUnedited(Repository.Revision commit, Tracked skill) {
    if (skill.edited && !options.force()) {
      throw new Stop(
          skill.slug
              + (skill.owned
                  ? " was edited in the store"
                  : " is in the vault, but not from this repository")
              + ", and commit "
              + commit.id().substring(0, 8)
              + " would overwrite it, so the import stopped before that commit; bring the change"
              + " into git, or pass --force to let git win (the store's version stays in the"
              + " history)");
    }
  }

  private void bury(Tracked skill) {
    skills.remove(skill.id);
    skill.folder = null;
    SkillDigest stored = skill.stored;
    if (!skill.owned && stored != null) {
      strangers.put(stored.slug(), stored);
      summary.note(
          Finding.note(
              "not-deleted",
              "it did not come from this repository, so it stays in the vault",
              skill.slug,
              null,
              null));
    } else {
      Optional.ofNullable(stored).ifPresent(summary::deleted);
      skill.stored = null;
      skill.edited = false;
      buried.put(skill.slug, skill);
    }
  }

  /** Links resolve within the commit alone, as they would in an import into an empty vault. */
  private CommitWriter writer() {
    Collection<SkillFolder> folders = tree.folders().values();
    return new CommitWriter(
        store,
        vault,
        new JointUpload.Surroundings(
            new Siblings(folders),
            sources,
            from -> path -> null,
            options.linkNames() ? FolderNames.of(folders) : null,
            true));
  }
}
