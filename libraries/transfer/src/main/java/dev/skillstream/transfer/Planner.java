package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.FolderNames;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.naming.NameTable;
import dev.skillstream.stored.SkillStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Knows which skill of a vault each folder is, from one commit to the next, so that a skill keeps
 * its id for life. A plain import is a history of one commit.
 */
final class Planner {
  private final SkillStore store;
  private final Set<Tracked> skills = new LinkedHashSet<>();

  /** The skills that the history has deleted, by their last slugs. */
  private final Map<String, Tracked> buried = new HashMap<>();

  /** The vault's other skills. */
  private final Set<Tracked> strangers = new LinkedHashSet<>();

  /** The folders, by their absolute paths. */
  final Map<Path, Source> sources = new TreeMap<>();

  /** For a plain import, which takes every skill of the vault as its own. */
  Planner(SkillStore store, Collection<SkillDigest> vault) {
    this.store = store;
    vault.stream()
        .sorted(Comparator.comparing(SkillDigest::slug))
        .forEach(stored -> skills.add(new Tracked(store, stored.id(), stored.slug(), stored)));
  }

  /** For a repository, which owns only the skills that it has written. */
  Planner(SkillStore store, List<SkillDigest> vault, List<ImportMessages.FollowedSkill> followed) {
    this.store = store;
    Map<String, SkillDigest> others = new LinkedHashMap<>();
    vault.forEach(stored -> others.put(stored.id(), stored));
    for (ImportMessages.FollowedSkill one : followed) {
      Tracked skill = new Tracked(store, one.id(), one.slug(), others.get(one.id()));
      skill.mirrored = one.deleted() ? one.version() - 1 : one.version();
      if (!one.deleted()) {
        skill.edited = skill.stored == null || skill.stored.version() > one.version();
        skills.add(skill);
        others.remove(one.id());
      } else if (skill.stored == null) {
        buried.put(skill.slug, skill);
      }
    }
    others.values().forEach(this::disown);
  }

  /** Gives each folder of a collection its skill, and returns the skills that have no folder. */
  List<Tracked> match(List<Source> folders, boolean followRenames) {
    List<Tracked> open = List.copyOf(skills);
    return attach(
        open,
        folders,
        new Matching(open, folders, new Claims(source -> 0)).ofCollection(followRenames));
  }

  /**
   * The same for a commit.
   *
   * @param changed the paths of the known folders that have changed or gone
   * @param came the folders that are new or have changed, valid or not
   * @param reached whether the vault is at this commit already
   */
  List<Tracked> match(Set<Path> changed, List<Source> came, Claims claims, boolean reached) {
    List<Tracked> open =
        skills.stream()
            .filter(skill -> skill.source == null || changed.contains(skill.path()))
            .toList();
    Set<Path> leftOut = new HashSet<>();
    for (Path path : changed) {
      Source was = sources.remove(path);
      if (was != null && was.rival != null && was.stored() == null) {
        leftOut.add(path);
      }
    }
    // A skill can move in two commits: its folder is copied, and then the original is deleted.
    List<Source> candidates = new ArrayList<>(came);
    for (Source waiting : sources.values()) {
      if (waiting.rival != null && waiting.stored() == null) {
        leftOut.add(waiting.path());
        candidates.add(waiting);
      }
    }
    Map<Source, Tracked> found =
        new HashMap<>(new Matching(open, candidates, claims).ofCommit(leftOut, reached));
    List<Source> rest = candidates.stream().filter(source -> !found.containsKey(source)).toList();
    claims.byName(strangers, rest).forEach((skill, source) -> found.put(source, skill));
    Set<Tracked> back = new HashSet<>();
    for (Source source : rest.stream().sorted(Slugs.PRECEDENCE).toList()) {
      if (!found.containsKey(source) && !leftOut.contains(source.path())) {
        buriedAs(source).filter(back::add).findFirst().ifPresent(skill -> found.put(source, skill));
      }
    }
    return attach(open, candidates, found);
  }

  /** A deleted skill comes back under its slug, unless that was another plugin's or was purged. */
  private Stream<Tracked> buriedAs(Source source) {
    return Stream.of(Slugs.prefixed(source.folder.plugin(), source.ownSlug), source.ownSlug)
        .flatMap(slug -> Stream.ofNullable(buried.get(slug)))
        .filter(skill -> skill.item() != null && Slugs.fits(requireNonNull(skill.item()), source))
        .filter(skill -> skill.mayShareThePluginOf(source))
        .filter(skill -> skill.source == null || sources.get(skill.path()) != skill.source);
  }

  private List<Tracked> attach(List<Tracked> open, List<Source> came, Map<Source, Tracked> found) {
    open.forEach(skill -> skill.source = null);
    for (Source source : came) {
      Tracked skill = found.get(source);
      source.is(skill);
      sources.put(source.path(), source);
      if (skill != null) {
        skill.source = source;
        if (strangers.remove(skill)) {
          skills.add(skill);
        }
        if (skill.stored != null && Slugs.fits(skill.stored.item(), source)) {
          source.setSlug(skill.stored.slug());
        }
      }
    }
    return open.stream().filter(skill -> skill.source == null).toList();
  }

  /** Gives the folders their slugs. The skills that are {@code going} give theirs up. */
  void assignSlugs(Collection<Tracked> going) {
    Set<Tracked> leaving = Set.copyOf(going);
    Slugs.assign(
        sources.values(),
        withoutFolder()
            .filter(skill -> !leaving.contains(skill))
            .flatMap(skill -> Stream.ofNullable(skill.stored))
            .map(SkillDigest::slug)
            .collect(Collectors.toSet()));
  }

  /** The vault's skills that no folder stands for. */
  Stream<Tracked> withoutFolder() {
    return Stream.concat(skills.stream(), strangers.stream()).filter(skill -> skill.source == null);
  }

  /** The skills that do not follow the repository, since the store has changed them. */
  List<Tracked> held() {
    return skills.stream()
        .filter(skill -> skill.edited)
        .sorted(Comparator.comparing(skill -> skill.slug))
        .toList();
  }

  /** The names of the folders, and of the skills that stand in for folders that cannot be read. */
  NameTable<SkillFolder> names() {
    NameTable<SkillFolder> names =
        FolderNames.of(
            sources.values().stream()
                .filter(source -> source.rival == null || source.stored() != null)
                .map(source -> source.folder)
                .toList());
    for (Source source : sources.values()) {
      SkillDigest stored = source.stored();
      if (stored != null && !source.folder.isReadable()) {
        names.add(
            source.folder,
            source.folder.plugin(),
            stored.slug(),
            NameTable.aliases(stored.slug(), stored.item().name(), source.folder.folderName()));
      }
    }
    return names;
  }

  /** Takes note of a skill as a command has left it. Commands may be sent side by side. */
  synchronized void written(Source source, SkillDigest stored) {
    Tracked skill =
        requireNonNullElse(source.skill, new Tracked(store, stored.id(), source.slug, null));
    buried.remove(skill.slug, skill);
    skill.written(stored);
    skill.source = source;
    skills.add(skill);
    source.is(skill);
  }

  /** Takes note that a skill has no folder any more, and was deleted if it was ours. */
  void forget(Tracked skill) {
    skills.remove(skill);
    if (!skill.owned) {
      disown(requireNonNull(skill.stored));
    } else {
      skill.stored = null;
      skill.edited = false;
      buried.put(skill.slug, skill);
    }
  }

  private void disown(SkillDigest stored) {
    Tracked stranger = new Tracked(store, stored.id(), stored.slug(), stored);
    stranger.owned = false;
    stranger.edited = true;
    strangers.add(stranger);
  }
}
