package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.SafeFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The folders that one owner has installed in a place. For agents, a skill's folder follows it to a
 * new name, local edits and all.
 */
public final class InstalledFolders {
  private final Sync.Place place;
  private final Set<String> foreign = new HashSet<>();

  /** The id of the skill in each. */
  private final Map<Path, String> ours = new LinkedHashMap<>();

  public InstalledFolders(Sync.Place place, String owner) throws IOException {
    this.place = place;
    for (Path folder : children(place.root())) {
      Manifest manifest = manifestIn(folder);
      if (manifest != null
          && manifest.owner().equals(owner)
          && (!manifest.isVacant() || Manifest.isUnfinished(folder))) {
        ours.put(folder, manifest.skillId());
      } else if (manifest == null ? !isAbandoned(folder) : !manifest.isVacant()) {
        foreign.add(String.valueOf(folder.getFileName()));
      }
    }
    for (Path earlier : place.earlierRoots()) {
      if (Files.isDirectory(earlier) && !Files.isSameFile(earlier, place.root())) {
        for (Path folder : children(earlier)) {
          Manifest manifest = manifestIn(folder);
          if (manifest != null && manifest.owner().equals(owner) && !manifest.forAgents()) {
            ours.put(folder, manifest.skillId());
          }
        }
      }
    }
  }

  /** A run was killed after it made this folder, and before it noted what it would write. */
  private static boolean isAbandoned(Path folder) throws IOException {
    return Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
        && children(folder).stream().allMatch(file -> file.endsWith(SafeFiles.TEMPORARY));
  }

  /** The id of the skill in each of the owner's folders. */
  public Map<Path, String> ours() {
    return ours;
  }

  /** The names of what is someone else's. */
  Set<String> foreign() {
    return foreign;
  }

  /** Those that neither stay nor move, given each wanted skill's folder name. */
  List<Path> surplus(Map<String, String> names) {
    Set<String> wanted = Set.copyOf(names.values());
    Set<Path> kept = Set.copyOf(sources(names).values());
    return ours.keySet().stream()
        .filter(
            folder ->
                place.forAgents()
                    ? !kept.contains(folder)
                    : !wanted.contains(String.valueOf(folder.getFileName())))
        .toList();
  }

  /** Returns the ids of the skills that moved. */
  Set<String> move(Map<String, String> names) throws IOException {
    Map<String, Path> parked = new TreeMap<>();
    Map<String, Path> sources = place.forAgents() ? sources(names) : Map.of();
    // In two steps, since two skills may swap names. A parked folder is found again by its
    // manifest.
    for (Map.Entry<String, Path> source : sources.entrySet()) {
      String name = requireNonNull(names.get(source.getKey()));
      Path aside = place.root().resolve(".skillstream-" + source.getKey());
      if (!source.getValue().equals(place.root().resolve(name))
          && !foreign.contains(name)
          && shift(source.getValue(), aside)) {
        parked.put(source.getKey(), aside);
      }
    }
    Set<String> moved = new HashSet<>();
    for (Map.Entry<String, Path> folder : parked.entrySet()) {
      Path wanted = place.root().resolve(requireNonNull(names.get(folder.getKey())));
      Path before = requireNonNull(sources.get(folder.getKey()));
      if (!Files.exists(wanted, LinkOption.NOFOLLOW_LINKS)) {
        shift(folder.getValue(), wanted);
        moved.add(folder.getKey());
      } else if (!Files.exists(before)) {
        shift(folder.getValue(), before);
      }
    }
    return moved;
  }

  /**
   * For each wanted skill that is there, its folder: the one in its right place, if there are
   * several.
   */
  private Map<String, Path> sources(Map<String, String> names) {
    Map<String, Path> sources = new HashMap<>();
    ours.forEach(
        (folder, id) -> {
          if (names.containsKey(id)
              && (!sources.containsKey(id) || folder.equals(place.root().resolve(names.get(id))))) {
            sources.put(id, folder);
          }
        });
    return sources;
  }

  /** False between two disks, where moving would mean copying the user's files. */
  private static boolean shift(Path from, Path to) throws IOException {
    try {
      if (!from.equals(to)) {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
      }
      return true;
    } catch (java.nio.file.AtomicMoveNotSupportedException e) {
      return false;
    }
  }

  private static @Nullable Manifest manifestIn(Path folder) throws IOException {
    return Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS) ? Manifest.in(folder) : null;
  }

  private static List<Path> children(Path root) throws IOException {
    if (!Files.isDirectory(root)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(root)) {
      return all.sorted().toList();
    }
  }
}
