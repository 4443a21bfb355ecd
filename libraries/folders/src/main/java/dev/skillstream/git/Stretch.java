package dev.skillstream.git;

import dev.skillstream.folder.PluginManifest;
import dev.skillstream.folder.Plugins;
import dev.skillstream.mentions.FilePaths;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A part of a folder's history that is about to be read.
 *
 * @param starts the commits that are read whole. The history goes on from the last of them
 * @param end the commit that it leads to
 */
public record Stretch(Repository repository, List<String> starts, String end) {
  /**
   * The paths whose history matters, from the top: the folder, the plugin manifests above it, and
   * whatever a link among those leads to at any of the commits. A partial clone then holds what the
   * skills at those paths need.
   */
  public List<String> prepare() throws IOException {
    PartialClone clone = new PartialClone(this);
    clone.fetchTrees();
    Set<String> watched = new LinkedHashSet<>();
    Set<Repository.Entry> files = new HashSet<>();
    List<String> fresh = new ArrayList<>(List.of(repository.folder()));
    fresh.addAll(Plugins.manifestsAbove(repository.folder()));
    try (Blobs blobs = new Blobs(repository)) {
      while (!fresh.isEmpty()) {
        watched.addAll(fresh);
        List<Repository.Entry> links =
            entriesUnder(fresh).stream()
                .filter(files::add)
                .filter(Repository.Entry::isLink)
                .toList();
        clone.fetch(links);
        Set<String> targets = new TreeSet<>(linksAbove(fresh));
        for (Repository.Entry link : links) {
          Optional.ofNullable(blobs.targetOf(link)).ifPresent(targets::add);
        }
        fresh = targets.stream().filter(path -> upFrom(path).noneMatch(watched::contains)).toList();
      }
    }
    Set<String> skills =
        files.stream()
            .filter(Repository.Entry::isMain)
            .map(main -> FilePaths.normalize(FilePaths.folderOf(main.path())))
            .collect(Collectors.toSet());
    clone.fetch(
        files.stream()
            .filter(
                file ->
                    PluginManifest.homeOf(file.path()) != null
                        || upFrom(file.path()).anyMatch(skills::contains))
            .toList());
    return List.copyOf(watched);
  }

  String start() {
    return starts.get(starts.size() - 1);
  }

  private List<Repository.Entry> entriesUnder(List<String> paths) throws IOException {
    List<Repository.Entry> entries = new ArrayList<>();
    for (String commit : starts) {
      entries.addAll(repository.entries(commit, paths));
    }
    repository.history(start(), end, paths).values().forEach(entries::addAll);
    entries.removeIf(entry -> entry.isGone() || !Repository.isWritable(entry.path()));
    return entries;
  }

  /** A path may lead through a folder that is a link itself. */
  private List<String> linksAbove(List<String> paths) throws IOException {
    List<String> above =
        paths.stream()
            .flatMap(path -> upFrom(path).skip(1))
            .filter(folder -> !folder.isEmpty())
            .distinct()
            .toList();
    List<String> links = new ArrayList<>();
    for (String commit : above.isEmpty() ? List.<String>of() : List.of(starts.get(0), end)) {
      repository.entriesAt(commit, above).stream()
          .filter(entry -> entry.isLink() && above.contains(entry.path()))
          .forEach(link -> links.add(link.path()));
    }
    return links;
  }

  /** A path from the top, and each folder above it. The top itself is empty. */
  static Stream<String> upFrom(String path) {
    return Stream.concat(
        Stream.iterate(
            path,
            above -> !above.isEmpty(),
            above -> above.substring(0, Math.max(0, above.lastIndexOf('/')))),
        Stream.of(""));
  }
}
