package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.Mirrors;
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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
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

  private final Map<String, String> newPlaces = new HashMap<>();
  private final Map<String, String> oldPlaces = new HashMap<>();
  private final Map<String, Map<String, String>> newPaths = new HashMap<>();

  /**
   * Only the skills that differ are taken from the commit. The others are the same on both sides.
   */
  Change(Repository repository, String commit, Checkout checkout, SkillCollection after)
      throws IOException {
    this.after = after;
    Path root = repository.top().resolve(repository.folder());
    Set<Path> touched = new HashSet<>();
    Set<String> paths = repository.changedSince(commit);
    for (String path : paths) {
      for (Path above = repository.top().resolve(path);
          above != null && above.startsWith(repository.top());
          above = above.getParent()) {
        touched.add(above);
      }
    }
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
    changedBefore.removeIf(
        place ->
            Mirrors.isCopy(place)
                && !changedAfter.contains(place)
                && old.entrySet().stream()
                    .anyMatch(
                        other ->
                            !Mirrors.isCopy(other.getKey())
                                && other
                                    .getValue()
                                    .slug()
                                    .equals(requireNonNull(old.get(place)).slug()))
                && old.remove(place) != null);
    before = new SkillCollection(old);
    pairSkills();
  }

  private void pairSkills() {
    Set<String> gone = new TreeSet<>(changedBefore);
    Set<String> came = new TreeSet<>(changedAfter);
    BiConsumer<String, String> pair =
        (now, then) -> {
          gone.remove(then);
          came.remove(now);
          newPlaces.put(then, now);
          oldPlaces.put(now, then);
        };
    List.copyOf(came).stream()
        .filter(gone::contains)
        .toList()
        .forEach(place -> pair.accept(place, place));
    for (String now : List.copyOf(came)) {
      gone.stream()
          .filter(
              then ->
                  before.at(then).isReadable()
                      && before.at(then).slug().equals(after.at(now).slug()))
          .findFirst()
          .ifPresent(then -> pair.accept(now, then));
    }
    Likeness.pair(
            List.copyOf(gone),
            then -> Likeness.of(before.at(then)),
            List.copyOf(came),
            now -> Likeness.of(after.at(now)))
        .forEach(pair);
  }

  /** Null for a skill that was deleted. */
  @Nullable String placeNow(String then) {
    return changedBefore.contains(then)
        ? newPlaces.get(then)
        : after.skills().containsKey(then) ? then : null;
  }

  /** Null for a skill that is new. */
  @Nullable String placeThen(String now) {
    return changedAfter.contains(now) ? oldPlaces.get(now) : now;
  }

  /** Where a file of a skill is now; null if it is gone. */
  SkillCollection.@Nullable Target follow(String placeThen, String file) {
    String place = file.isEmpty() ? null : placeNow(placeThen);
    if (place == null || !after.at(place).isReadable()) {
      return null;
    }
    String path =
        after.at(place).fileAt(file) != null
            ? file
            : newPaths
                .computeIfAbsent(
                    placeThen,
                    same -> renamedFiles(before.at(placeThen).files(), after.at(place).files()))
                .get(file);
    return path == null ? null : new SkillCollection.Target(place, path);
  }

  private static Map<String, String> renamedFiles(Map<String, Path> then, Map<String, Path> now) {
    Map<String, String> renamed = new HashMap<>();
    Likeness.pair(
            only(then, now),
            path -> Likeness.ofFile(Likeness.read(requireNonNull(then.get(path)))),
            only(now, then),
            path -> Likeness.ofFile(Likeness.read(requireNonNull(now.get(path)))))
        .forEach((to, from) -> renamed.put(from, to));
    return renamed;
  }

  private static List<String> only(Map<String, Path> these, Map<String, Path> others) {
    return these.keySet().stream().filter(path -> !others.containsKey(path)).toList();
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
