package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.Renames;
import dev.skillstream.git.WorkTreeDiff;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where the files and folders of a change went, and where they came from. */
final class Moves {
  private final Change change;
  private final Map<String, Renames<String, String>> bySkill = new HashMap<>();
  private @Nullable Renames<String, String> anywhere;

  Moves(Change change) {
    this.change = change;
  }

  /** Where a file or a folder is now; null if it is gone. */
  @Nullable String after(String path) {
    PlacedSkill owner = change.before.ownerOf(path);
    PlacedSkill successor = owner == null ? null : change.successorOf(owner);
    String same = owner == null || successor == null ? path : successor.pathOf(owner.fileOf(path));
    if (change.after.real(same) != null) {
      return same;
    } else if (change.before.tree.isFolder(path)) {
      return folderAfter(path);
    }
    String file =
        owner == null || successor == null
            ? null
            : filesOf(owner, successor).after().get(owner.fileOf(path));
    return successor != null && file != null
        ? successor.pathOf(file)
        : anywhere().after().get(path);
  }

  /** A folder has moved if most of its files went to one other, and kept their paths in it. */
  private @Nullable String folderAfter(String folder) {
    Set<String> files = change.diff.before().subMap(folder + "/", folder + "0").keySet();
    Map<String, Integer> votes = new HashMap<>();
    for (String file : files) {
      String rest = file.substring(folder.length());
      String now = after(file);
      if (now != null && now.endsWith(rest)) {
        votes.merge(now.substring(0, now.length() - rest.length()), 1, Integer::sum);
      }
    }
    return votes.entrySet().stream()
        .filter(vote -> 2 * vote.getValue() > files.size())
        .map(Map.Entry::getKey)
        .findAny()
        .orElse(null);
  }

  /** Where a text lay before. A new one is taken to have lain where it is, or in its skill. */
  Origin before(SourceText text) {
    Origin origin = text.origin();
    if (origin.skill() == null) {
      boolean isNew = !change.diff.before().containsKey(origin.path());
      return change.before.originOf(
          isNew && origin.role() != Role.MANIFEST
              ? anywhere().before().getOrDefault(origin.path(), origin.path())
              : origin.path(),
          origin.role());
    }
    PlacedSkill skill = change.now(origin.skill());
    PlacedSkill old = change.predecessorOf(skill);
    if (old == null) {
      return origin;
    }
    return Origin.in(
        old,
        old.folder().fileAt(text.file()) != null
            ? text.file()
            : filesOf(old, skill).before().getOrDefault(text.file(), text.file()));
  }

  private Renames<String, String> filesOf(PlacedSkill old, PlacedSkill skill) {
    Map<String, Path> files = old.folder().files();
    return bySkill.computeIfAbsent(
        old.place(),
        same ->
            Renames.ofFiles(
                files.keySet(),
                file -> Likeness.read(requireNonNull(files.get(file))),
                skill.folder().files()));
  }

  /**
   * Among all files that went and came. An equal name counts first, since licences are all alike.
   */
  private Renames<String, String> anywhere() {
    if (anywhere == null) {
      WorkTreeDiff diff = change.diff;
      Map<String, Likeness> contents = new HashMap<>();
      Function<String, Likeness> then =
          path -> contents.computeIfAbsent(path, same -> Likeness.ofFile(diff.bytesBefore(path)));
      Function<String, Likeness> now =
          path ->
              contents.computeIfAbsent(
                  path, same -> Likeness.ofFile(Likeness.read(change.onDisk(path))));
      anywhere =
          new Renames<>(
                  diff.changed().stream()
                      .filter(path -> !diff.after().containsKey(path) && !movedWithItsSkill(path))
                      .toList(),
                  diff.changed().stream()
                      .filter(
                          path ->
                              !diff.before().containsKey(path)
                                  && Files.isRegularFile(change.onDisk(path))
                                  && !cameWithItsSkill(path))
                      .toList())
              .byKey(
                  Moves::tailOf,
                  Moves::tailOf,
                  (old, path) -> then.apply(old).resembles(now.apply(path)))
              .byContent(then, now);
    }
    return anywhere;
  }

  private boolean movedWithItsSkill(String path) {
    PlacedSkill owner = change.before.ownerOf(path);
    PlacedSkill successor = owner == null ? null : change.successorOf(owner);
    return owner != null
        && successor != null
        && change.after.real(successor.pathOf(owner.fileOf(path))) != null;
  }

  private boolean cameWithItsSkill(String path) {
    PlacedSkill owner = change.after.ownerOf(path);
    PlacedSkill old = owner == null ? null : change.predecessorOf(owner);
    return owner != null
        && old != null
        && change.before.real(old.pathOf(owner.fileOf(path))) != null;
  }

  /** A file's name with that of its folder. */
  private static String tailOf(String path) {
    return path.substring(PlacedSkill.parentOf(path).lastIndexOf('/') + 1);
  }
}
