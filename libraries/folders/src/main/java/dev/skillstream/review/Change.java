package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.Mirrors;
import dev.skillstream.folder.Renames;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.git.Checkout;
import dev.skillstream.git.Repository;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.Name;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A collection as a commit had it and as the work tree has it, and which skill became which. */
final class Change {
  final SkillCollection before;
  final SkillCollection after;

  /** The places that differ, as they were and as they are. */
  final Set<String> changedBefore = new TreeSet<>();

  final Set<String> changedAfter = new TreeSet<>();

  /** The files that were deleted, by their paths from the collection's folder. */
  final Set<String> deleted;

  private final Renames<String, String> places;
  private final Map<String, Renames<String, String>> files = new HashMap<>();

  /**
   * Only the skills that differ are taken from the commit. The others are the same on both sides.
   */
  Change(Repository repository, String commit, Checkout checkout, SkillCollection after)
      throws IOException {
    this.after = after;
    Path root = repository.top().resolve(repository.folder());
    Set<String> paths = repository.changedSince(commit);
    Set<Path> touched = FolderWalk.touchedBy(repository.top(), paths);
    deleted =
        paths.stream()
            .map(repository.top()::resolve)
            .filter(file -> !Files.exists(file))
            .map(file -> FolderWalk.relative(root, file))
            .collect(Collectors.toSet());
    checkout.moveTo(commit, folder -> touched.contains(repository.top().resolve(folder)));
    Map<String, SkillFolder> old = new TreeMap<>();
    for (Map.Entry<String, SkillFolder> skill : after.skills().entrySet()) {
      if (touched.contains(root.resolve(skill.getKey()))
          || touched.contains(skill.getValue().root().toRealPath())) {
        changedAfter.add(skill.getKey());
      } else {
        old.put(skill.getKey(), skill.getValue());
      }
    }
    for (Path folder : FolderWalk.anySkillsUnder(checkout.folder(), new ArrayList<>())) {
      String place = FolderWalk.relative(checkout.folder(), folder);
      SkillFolder skill = SkillFolder.read(folder);
      old.put(place, skill);
      changedBefore.add(place);
    }
    // A copy in an agent's folder gives way to its source here too.
    for (String place : List.copyOf(changedBefore)) {
      if (Mirrors.isCopy(place) && !changedAfter.contains(place) && hasSource(old, place)) {
        changedBefore.remove(place);
        old.remove(place);
      }
    }
    before = new SkillCollection(old);
    places =
        new Renames<>(changedBefore, changedAfter)
            .byKey(then -> then, now -> now)
            .byKey(
                then -> before.at(then).isReadable() ? before.at(then).slug() : null,
                now -> after.at(now).slug())
            .byContent(then -> Likeness.of(before.at(then)), now -> Likeness.of(after.at(now)));
  }

  private static boolean hasSource(Map<String, SkillFolder> skills, String copy) {
    String slug = requireNonNull(skills.get(copy)).slug();
    return skills.entrySet().stream()
        .anyMatch(other -> !Mirrors.isCopy(other.getKey()) && other.getValue().slug().equals(slug));
  }

  /** Null for a skill that was deleted. */
  @Nullable String placeNow(String then) {
    return changedBefore.contains(then)
        ? places.after().get(then)
        : after.skills().containsKey(then) ? then : null;
  }

  /** Null for a skill that is new. */
  @Nullable String placeThen(String now) {
    return changedAfter.contains(now) ? places.before().get(now) : now;
  }

  /** Where a file of a skill is now; null if it is gone. */
  SkillCollection.@Nullable Target follow(String placeThen, String file) {
    String place = file.isEmpty() ? null : placeNow(placeThen);
    if (place == null || !after.at(place).isReadable()) {
      return null;
    }
    Map<String, Path> then = before.at(placeThen).files();
    Map<String, Path> now = after.at(place).files();
    Function<String, byte[]> content = old -> Likeness.read(requireNonNull(then.get(old)));
    String path =
        after.at(place).fileAt(file) != null
            ? file
            : files
                .computeIfAbsent(placeThen, same -> Renames.ofFiles(then.keySet(), content, now))
                .after()
                .get(file);
    return path == null ? null : new SkillCollection.Target(place, path);
  }

  /** A text that leads to anything changed holds one of these, as {@link Name#keyOf} spells it. */
  Set<String> keys() {
    Stream<SkillFolder> skills =
        Stream.concat(changedBefore.stream().map(before::at), changedAfter.stream().map(after::at));
    return Stream.concat(
            skills.flatMap(
                skill ->
                    Stream.of(
                        skill.slug(),
                        skill.name(),
                        skill.folderName(),
                        FilePaths.urlEncoded(skill.folderName()))),
            deleted.stream()
                .filter(path -> before.find(path) == null)
                .map(path -> path.substring(path.lastIndexOf('/') + 1)))
        .filter(key -> !key.isEmpty())
        .map(Name::keyOf)
        .collect(Collectors.toSet());
  }
}
