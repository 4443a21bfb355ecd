package dev.skillstream.transfer;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Ignored;
import dev.skillstream.folder.Mirrors;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.git.Checkout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The skill folders of one commit after another. Only those that a commit touches are read again.
 */
final class CommitTree {
  private final Checkout checkout;
  private final Consumer<Finding> notes;
  private final Map<Path, Path> realPaths = new TreeMap<>();
  private final Map<Path, SkillFolder> read = new TreeMap<>();
  private Map<Path, SkillFolder> folders = Map.of();

  CommitTree(Checkout checkout, Consumer<Finding> notes) {
    this.checkout = checkout;
    this.notes = notes;
  }

  /** By absolute path, without those that a plain import leaves out as copies. */
  Map<Path, SkillFolder> folders() {
    return folders;
  }

  /** Returns the folders that came, went or changed. */
  Set<Path> moveTo(String commit) throws IOException {
    Checkout.Moved moved = checkout.moveTo(commit);
    Set<Path> touched = FolderWalk.touchedBy(checkout.top(), moved.paths());
    List<Finding> findings = new ArrayList<>();
    if (moved.reshaped()) {
      realPaths.clear();
      for (Path folder : FolderWalk.anySkillsUnder(checkout.folder(), Ignored.NOTHING, findings)) {
        realPaths.put(folder.toAbsolutePath().normalize(), folder.toRealPath());
      }
      read.keySet().retainAll(realPaths.keySet());
    }
    List<Path> due =
        realPaths.keySet().stream()
            .filter(
                folder ->
                    !read.containsKey(folder)
                        || touched.contains(folder)
                        || touched.contains(realPaths.get(folder)))
            .toList();
    due.parallelStream()
        .map(SkillFolder::read)
        .toList()
        .forEach(folder -> read.put(folder.absolute(), folder));
    Map<Path, SkillFolder> before = folders;
    folders = new TreeMap<>();
    Map<String, SkillFolder> bySlug = new HashMap<>();
    for (SkillFolder folder : Mirrors.leaveOut(checkout.folder(), read.values(), findings)) {
      SkillFolder first = folder.isReadable() ? bySlug.putIfAbsent(folder.slug(), folder) : null;
      if (first == null) {
        folders.put(folder.absolute(), folder);
      } else {
        findings.add(Finding.skipped(nameOf(first) + " has the same slug", nameOf(folder)));
      }
    }
    findings.forEach(notes);
    Set<Path> changed = new HashSet<>(due);
    changed.retainAll(folders.keySet());
    Stream.concat(before.keySet().stream(), folders.keySet().stream())
        .filter(folder -> !slugIn(before, folder).equals(slugIn(folders, folder)))
        .forEach(changed::add);
    return changed;
  }

  /**
   * A skill's slug can change with another folder: when a second plugin has a skill of its name.
   */
  private static Optional<String> slugIn(Map<Path, SkillFolder> folders, Path folder) {
    return Optional.ofNullable(folders.get(folder)).map(SkillFolder::slug);
  }

  /** The folders at those of these paths that have one, in order. */
  List<Source> sourcesAt(Set<Path> paths) {
    return paths.stream()
        .sorted()
        .flatMap(path -> Stream.ofNullable(folders.get(path)))
        .map(folder -> new Source(nameOf(folder), folder.slug(), folder))
        .toList();
  }

  String nameOf(SkillFolder folder) {
    return Source.nameOf(checkout.folder(), folder);
  }
}
