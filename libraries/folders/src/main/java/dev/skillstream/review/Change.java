package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Ignored;
import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.Plugins;
import dev.skillstream.folder.Renames;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.git.Repository;
import dev.skillstream.git.WorkTreeDiff;
import dev.skillstream.mentions.Drafts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A repository as a commit had it and as the work tree has it, and which skill became which. Both
 * sides have the skills under the folder that is checked, and those of the repository's other
 * plugins, since a name may mean one of these.
 */
final class Change {
  final WorkTreeDiff diff;
  final Snapshot before;
  final Snapshot after;
  final List<Finding> skipped = new ArrayList<>();

  /** The places of the skills that differ, as they were and as they are. */
  final Set<String> changedBefore = new TreeSet<>();

  final Set<String> changedAfter = new TreeSet<>();

  private final Path top;
  private final String folder;
  private final Renames<String, String> places;

  /** Where the checked skills were, if their folder has moved. */
  private final Set<String> formerPlaces = new HashSet<>();

  /**
   * Only the skills that differ are taken from the commit. The others are the same on both sides.
   */
  Change(Repository repository, WorkTreeDiff diff, Ignored ignored) throws IOException {
    this.diff = diff;
    top = repository.top();
    folder = repository.folder();
    GitTree then = GitTree.before(diff, top);
    GitTree now = GitTree.after(diff, top);

    Map<String, SkillFolder> present = new TreeMap<>();
    for (String place : placesIn(top, now, ignored, skipped)) {
      present.put(place, SkillFolder.read(top.resolve(place), ignored));
    }
    Map<String, SkillFolder> past = new TreeMap<>(present);
    past.keySet().removeIf(place -> differs(place, then, now));
    for (String place : placesIn(diff.temporaryTop(), then, Ignored.NOTHING, new ArrayList<>())) {
      past.computeIfAbsent(place, same -> SkillFolder.read(diff.temporaryTop().resolve(place)));
    }
    addFormerPlaces(then, past, present);
    before = new Snapshot(then, membersOf(past, diff.temporaryTop()));
    after = new Snapshot(now, membersOf(present, top));

    // An agent's copy counts only while its source is not there, so it can come or go unchanged.
    before.members().keySet().stream()
        .filter(place -> differs(place, then, now) || !after.members().containsKey(place))
        .forEach(changedBefore::add);
    after.members().keySet().stream()
        .filter(place -> differs(place, then, now))
        .forEach(changedAfter::add);
    places =
        new Renames<>(changedBefore, changedAfter)
            .byKey(old -> old, place -> place)
            .byKey(
                old -> nameOf(then(old)),
                place -> nameOf(now(place)),
                (old, place) -> areAlike(then(old), now(place)))
            .byKey(
                old -> then(old).slug(),
                place -> now(place).slug(),
                (old, place) -> areAlike(then(old), now(place)))
            .byContent(
                old -> Likeness.of(then(old).folder()), place -> Likeness.of(now(place).folder()))
            .byKey(
                old -> then(old).slug(),
                place -> now(place).slug(),
                (old, place) ->
                    then(old).plugin().equals(now(place).plugin())
                        || !after.names.hasPlugin(then(old).plugin()));
  }

  /** Those under the folder as a walk finds them, and those of plugins elsewhere. */
  private List<String> placesIn(Path root, GitTree tree, Ignored ignored, List<Finding> findings)
      throws IOException {
    List<String> found = new ArrayList<>();
    if (Files.isDirectory(root.resolve(folder))) {
      FolderWalk.anySkillsUnder(root.resolve(folder), ignored, findings)
          .forEach(skill -> found.add(FolderWalk.relative(root, skill)));
    }
    Set<@Nullable String> real = found.stream().map(tree::real).collect(Collectors.toSet());
    Plugins plugins = new Plugins(root.resolve(folder));
    tree.skillFolders().stream()
        .filter(
            place ->
                !PlacedSkill.isUnder(place, folder)
                    && !PlacedSkill.isUnder(folder, place)
                    && !real.contains(place))
        .filter(
            place ->
                Files.isRegularFile(root.resolve(place).resolve(Drafts.MAIN_FILE))
                    && plugins.of(root.resolve(place)) != null)
        .forEach(found::add);
    return found;
  }

  /**
   * If a skill has come into the folder from elsewhere, the others that were there belonged to it.
   */
  private void addFormerPlaces(
      GitTree then, Map<String, SkillFolder> past, Map<String, SkillFolder> present) {
    Set<String> came =
        present.keySet().stream()
            .filter(place -> PlacedSkill.isUnder(place, folder) && !past.containsKey(place))
            .map(place -> place.substring(place.lastIndexOf('/') + 1))
            .collect(Collectors.toSet());
    List<String> gone =
        then.skillFolders().stream()
            .filter(
                place ->
                    !PlacedSkill.isUnder(place, folder)
                        && !diff.after().containsKey(place + "/" + Drafts.MAIN_FILE))
            .toList();
    if (then.real(folder) == null
        || gone.stream()
            .anyMatch(place -> came.contains(place.substring(place.lastIndexOf('/') + 1)))) {
      formerPlaces.addAll(gone);
      gone.forEach(
          place ->
              past.computeIfAbsent(
                  place, same -> SkillFolder.read(diff.temporaryTop().resolve(place))));
    }
  }

  private boolean differs(String place, GitTree then, GitTree now) {
    String real = then.real(place);
    return real == null
        || !real.equals(now.real(place))
        || diff.touches(place)
        || diff.touches(real);
  }

  private List<PlacedSkill> membersOf(Map<String, SkillFolder> byPlace, Path root) {
    Map<String, SkillFolder> found = new TreeMap<>();
    byPlace.forEach((place, skill) -> found.put(shown(place), skill));
    return SkillCollection.membersOf(found, root, folder, new ArrayList<>());
  }

  private static List<String> nameOf(PlacedSkill skill) {
    return List.of(skill.plugin(), skill.slug());
  }

  static boolean areAlike(PlacedSkill one, PlacedSkill other) {
    return Likeness.of(one.folder()).resembles(Likeness.of(other.folder()));
  }

  PlacedSkill then(String place) {
    return requireNonNull(before.members().get(place));
  }

  PlacedSkill now(String place) {
    return requireNonNull(after.members().get(place));
  }

  /** What a skill has become; null if it was deleted. */
  @Nullable PlacedSkill successorOf(PlacedSkill old) {
    String place =
        changedBefore.contains(old.place()) ? places.after().get(old.place()) : old.place();
    return place == null ? null : after.members().get(place);
  }

  /** What a skill was; null if it is new. */
  @Nullable PlacedSkill predecessorOf(PlacedSkill skill) {
    String place =
        changedAfter.contains(skill.place()) ? places.before().get(skill.place()) : skill.place();
    return place == null ? null : before.members().get(place);
  }

  /** Whether a path of either side belongs to what is checked. */
  boolean isChecked(String path) {
    return PlacedSkill.isUnder(path, folder)
        || PlacedSkill.upFrom(path).anyMatch(formerPlaces::contains);
  }

  Path onDisk(String path) {
    return top.resolve(path);
  }

  /** A path as findings give it: from the folder that is checked. */
  String shown(String path) {
    return FolderWalk.relative(top.resolve(folder), top.resolve(path));
  }
}
