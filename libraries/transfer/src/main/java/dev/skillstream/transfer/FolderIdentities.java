package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.json.Json;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.stored.StoredSkills;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Says which skill each changed folder of a commit is, so that a skill keeps its id for life. */
final class FolderIdentities {
  private final SkillStore store;
  private final Set<Tracked> unplaced;
  private final Map<Path, SkillFolder> open = new TreeMap<>();
  private final Map<Path, Tracked> found = new HashMap<>();

  /** {@code unplaced} are the skills whose folders have changed or gone, or are not known. */
  private FolderIdentities(
      SkillStore store, Collection<Tracked> unplaced, Collection<SkillFolder> folders) {
    this.store = store;
    this.unplaced = new LinkedHashSet<>(unplaced);
    folders.forEach(folder -> open.put(folder.absolute(), folder));
  }

  /** By the folders' absolute paths. A folder that is a new skill is left out. */
  static Map<Path, Tracked> match(
      SkillStore store, Collection<Tracked> unplaced, Collection<SkillFolder> folders) {
    return new FolderIdentities(store, unplaced, folders).match();
  }

  private Map<Path, Tracked> match() {
    pairBy(
        skill -> skill.folder == null ? skill.slug : null,
        SkillFolder::slug,
        (skill, folder) -> true);
    // A folder that was rewritten may now hold another skill, as when two swap places.
    pairBy(
        FolderIdentities::placeOf,
        SkillFolder::absolute,
        (skill, folder) ->
            unplaced.size() + open.size() == 2 || isAlike(requireNonNull(skill.folder), folder));
    pairBy(
        skill -> skill.slug,
        SkillFolder::slug,
        (skill, folder) -> skill.folder != null && isAlike(skill.folder, folder));
    Likeness.pair(
            unplaced.stream().filter(skill -> skill.stored != null).toList(),
            skill -> Likeness.ofSkill(StoredSkills.exported(store, skill.id)),
            List.copyOf(open.keySet()),
            path -> Likeness.of(requireNonNull(open.get(path))))
        .forEach(this::pair);
    pairBy(FolderIdentities::placeOf, SkillFolder::absolute, (skill, folder) -> true);
    pairBy(skill -> skill.slug, SkillFolder::slug, (skill, folder) -> true);
    // A folder that cannot be read has no slug, but most likely has it as its name.
    pairBy(
        FolderIdentities::folderNameOf,
        SkillFolder::folderName,
        (skill, folder) -> !folder.isReadable());
    return found;
  }

  private void pairBy(
      Function<Tracked, @Nullable Object> ofSkill,
      Function<SkillFolder, Object> ofFolder,
      BiPredicate<Tracked, SkillFolder> fits) {
    Map<Object, Tracked> byKey = new HashMap<>();
    unplaced.forEach(
        skill ->
            Optional.ofNullable(ofSkill.apply(skill))
                .ifPresent(key -> byKey.putIfAbsent(key, skill)));
    for (SkillFolder folder : List.copyOf(open.values())) {
      Tracked skill = byKey.get(ofFolder.apply(folder));
      if (skill != null && unplaced.contains(skill) && fits.test(skill, folder)) {
        pair(folder.absolute(), skill);
      }
    }
  }

  private void pair(Path folder, Tracked skill) {
    found.put(folder, skill);
    open.remove(folder);
    unplaced.remove(skill);
  }

  private static @Nullable Path placeOf(Tracked skill) {
    return skill.folder == null ? null : skill.folder.absolute();
  }

  private static String folderNameOf(Tracked skill) {
    return skill.stored == null
        ? skill.slug
        : requireNonNullElse(
            FileFacts.in(Json.parse(skill.stored.item().metadata())).folder(), skill.slug);
  }

  /** A short cut that needs no download: most changes leave most of SKILL.md as it was. */
  private static boolean isAlike(SkillFolder before, SkillFolder after) {
    return before.isReadable()
        && after.isReadable()
        && before.slug().equals(after.slug())
        && (before.body().equals(after.body())
            || (before.description().equals(after.description())
                && Likeness.ofFile(before.body().getBytes(UTF_8))
                    .resembles(Likeness.ofFile(after.body().getBytes(UTF_8)))));
  }
}
