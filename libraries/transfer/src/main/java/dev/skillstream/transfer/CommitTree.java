package dev.skillstream.transfer;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Ignored;
import dev.skillstream.folder.Mirrors;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.git.Checkout;
import dev.skillstream.git.Repository;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The skill folders of one commit after another. Only those that a commit touches are read again.
 */
final class CommitTree {
  private final Repository repository;
  private final Checkout checkout;
  private final Consumer<Finding> notes;
  private final Map<Path, Path> realPaths = new TreeMap<>();
  private final Map<Path, SkillFolder> read = new TreeMap<>();

  /** By absolute path, without the copies in agents' folders. */
  private Map<Path, SkillFolder> folders = Map.of();

  private String commit = "";

  CommitTree(Repository repository, Checkout checkout, Consumer<Finding> notes) {
    this.repository = repository;
    this.checkout = checkout;
    this.notes = notes;
  }

  /** Returns the folders that came, went or changed. */
  Set<Path> moveTo(String next) throws IOException {
    commit = next;
    Checkout.Moved moved = checkout.moveTo(commit);
    Set<Path> touched = FolderWalk.touchedBy(checkout.top(), moved.paths());
    List<Finding> findings = new ArrayList<>();
    Map<Path, Path> were = new HashMap<>(realPaths);
    if (moved.reshaped()) {
      realPaths.clear();
      for (Path folder : skillFolders(findings)) {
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
                        || touched.contains(realPaths.get(folder))
                        || !Objects.equals(realPaths.get(folder), were.get(folder)))
            .toList();
    due.parallelStream()
        .map(SkillFolder::read)
        .toList()
        .forEach(folder -> read.put(folder.absolute(), folder));
    Map<Path, SkillFolder> before = folders;
    folders = new TreeMap<>();
    Mirrors.leaveOut(checkout.folder(), read.values(), findings)
        .forEach(folder -> folders.put(folder.absolute(), folder));
    findings.forEach(notes);
    Set<Path> changed = new HashSet<>(due);
    changed.retainAll(folders.keySet());
    Stream.concat(before.keySet().stream(), folders.keySet().stream())
        .filter(folder -> !pluginIn(before, folder).equals(pluginIn(folders, folder)))
        .forEach(changed::add);
    return changed;
  }

  private List<Path> skillFolders(List<Finding> findings) throws IOException {
    if (!Files.isDirectory(checkout.folder())) {
      return List.of();
    }
    List<Finding> found = new ArrayList<>();
    List<Path> skills = FolderWalk.anySkillsUnder(checkout.folder(), Ignored.NOTHING, found);
    // Only skills are checked out, so a link to anything else seems to lead nowhere.
    found.stream()
        .filter(
            one ->
                !one.code().equals("unreadable")
                    || !checkout.leadsSomewhere(
                        checkout.folder().resolve(String.valueOf(one.file()))))
        .forEach(findings::add);
    return skills;
  }

  /** A manifest can change the plugin of a folder that was not touched. */
  private static Optional<String> pluginIn(Map<Path, SkillFolder> folders, Path folder) {
    return Optional.ofNullable(folders.get(folder)).map(SkillFolder::plugin);
  }

  /** For how many commits a folder has been a skill. */
  int ageOf(Source source) {
    try {
      return repository
          .at(FolderWalk.relative(checkout.top(), source.path().toRealPath()))
          .ageAt(commit);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The folders at those of these paths that have one, in order. */
  List<Source> sourcesAt(Set<Path> paths) {
    return paths.stream()
        .sorted()
        .flatMap(path -> Stream.ofNullable(folders.get(path)))
        .map(folder -> new Source(nameOf(folder), folder.slug(), folder))
        .toList();
  }

  private String nameOf(SkillFolder folder) {
    return Source.nameOf(checkout.folder(), folder);
  }
}
