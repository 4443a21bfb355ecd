package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.Renames;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.stored.StoredSkills;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Knows which skill of a vault each folder is, from one commit to the next, so that a skill keeps
 * its id for life. A plain import is a history of one commit.
 */
final class Planner {
  private final SkillStore store;
  private final Set<Tracked> skills = new LinkedHashSet<>();

  /** The skills that the history has deleted, by their last slugs. */
  private final Map<String, Tracked> buried = new HashMap<>();

  /** The vault's other skills, by slug. */
  private final Map<String, Tracked> strangers = new HashMap<>();

  /** The folders that are to be stored, by their absolute paths. */
  final Map<Path, Source> sources = new TreeMap<>();

  /** For a plain import, which takes every skill of the vault as its own. */
  Planner(SkillStore store, Collection<SkillDigest> vault) {
    this.store = store;
    vault.stream()
        .sorted(Comparator.comparing(SkillDigest::slug))
        .forEach(stored -> skills.add(new Tracked(stored.id(), stored.slug(), stored)));
  }

  /** For a repository, which owns only the skills that it has written. */
  Planner(SkillStore store, List<SkillDigest> vault, List<ImportMessages.FollowedSkill> followed) {
    this.store = store;
    Map<String, SkillDigest> others = new HashMap<>();
    vault.forEach(stored -> others.put(stored.id(), stored));
    for (ImportMessages.FollowedSkill one : followed) {
      Tracked skill = new Tracked(one.id(), one.slug(), others.get(one.id()));
      if (!one.deleted()) {
        skill.edited =
            (skill.stored == null ? one.latest() : skill.stored.version()) > one.version();
        skills.add(skill);
        others.remove(one.id());
      } else if (skill.stored == null) {
        buried.put(skill.slug, skill);
      }
    }
    others.values().forEach(this::disown);
  }

  /**
   * Gives each folder its skill, and returns the skills that are left without a folder.
   *
   * @param changed the paths of the known folders that have changed or gone
   * @param came the folders that are new or have changed, valid or not
   */
  List<Tracked> match(Set<Path> changed, List<Source> came, boolean followRenames) {
    List<Tracked> open =
        skills.stream()
            .filter(skill -> skill.folder == null || changed.contains(skill.path()))
            .toList();
    Renames<Tracked, Source> renames = new Renames<>(open, came);
    renames.byKey(skill -> skill.folder == null ? skill.slug : null, source -> source.slug);
    if (followRenames) {
      renames
          // A folder that was rewritten may now hold another skill, as when two swap places.
          .byKey(
              Tracked::path,
              Source::path,
              (skill, source) -> renames.hasOnePairLeft() || isAlike(skill.folder, source.folder))
          .byKey(
              skill -> skill.slug,
              source -> source.slug,
              (skill, source) -> isAlike(skill.folder, source.folder))
          .byContent(this::contentOf, source -> Likeness.of(source.folder))
          .byKey(Tracked::path, Source::path)
          .byKey(skill -> skill.slug, source -> source.slug)
          // A folder that cannot be read has no slug, but most likely has it as its name.
          .byKey(
              Tracked::folderName,
              source -> source.folder.folderName(),
              (skill, source) -> !source.folder.isReadable());
    }
    sources.keySet().removeAll(changed);
    for (Source source : came) {
      Tracked skill = renames.before().get(source);
      skill = skill != null ? skill : strangers.remove(source.slug);
      if (skill != null) {
        skill.folder = source.folder;
        skills.add(skill);
      }
      source.is(skill != null ? skill : buried.get(source.slug));
      sources.put(source.path(), source);
    }
    return open.stream().filter(skill -> !renames.after().containsKey(skill)).toList();
  }

  private Likeness contentOf(Tracked skill) {
    return Likeness.ofSkill(
        skill.stored == null ? Map.of() : StoredSkills.exported(store, skill.id));
  }

  /** A short cut that needs no download: most changes leave most of SKILL.md as it was. */
  private static boolean isAlike(@Nullable SkillFolder before, SkillFolder after) {
    return before != null
        && before.isReadable()
        && after.isReadable()
        && before.slug().equals(after.slug())
        && (before.body().equals(after.body())
            || (before.description().equals(after.description())
                && Likeness.ofFile(before.body().getBytes(UTF_8))
                    .resembles(Likeness.ofFile(after.body().getBytes(UTF_8)))));
  }

  /** The slugs of the skills that stay as they are, being invalid now, edited or another's. */
  Set<String> keptSlugs(Set<Path> changed, List<Tracked> gone) {
    Set<String> kept = new HashSet<>(strangers.keySet());
    Set<Tracked> going = Set.copyOf(gone);
    for (Tracked skill : skills) {
      Path path = skill.path();
      boolean stays =
          (path == null || going.contains(skill))
              ? !skill.owned
              : !sources.containsKey(path) || (skill.edited && !changed.contains(path));
      if (stays && skill.stored != null) {
        kept.add(skill.stored.slug());
      }
    }
    return kept;
  }

  boolean isBuried(String slug) {
    return buried.containsKey(slug);
  }

  /** Takes note of a skill as a command has left it. Commands may be sent side by side. */
  synchronized void written(Source source, SkillDigest stored) {
    Tracked skill = requireNonNullElse(source.skill, new Tracked(stored.id(), source.slug, null));
    skill.slug = source.slug;
    skill.stored = stored;
    skill.owned = true;
    skill.edited = false;
    skill.folder = source.folder;
    skills.add(skill);
    buried.remove(source.slug, skill);
    source.is(skill);
  }

  /** Takes note that a skill has no folder any more, and was deleted if it was ours. */
  void forget(Tracked skill) {
    skills.remove(skill);
    if (!skill.owned) {
      disown(requireNonNull(skill.stored));
    } else {
      buried.put(skill.slug, new Tracked(skill.id, skill.slug, null));
    }
  }

  private void disown(SkillDigest stored) {
    Tracked stranger = new Tracked(stored.id(), stored.slug(), stored);
    stranger.owned = false;
    stranger.edited = true;
    strangers.put(stranger.slug, stranger);
  }
}
