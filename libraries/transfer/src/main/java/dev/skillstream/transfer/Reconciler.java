package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.FolderPlan;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides, for {@code sync} and {@code install} alike, which folders under a root are the command's
 * own, which of those are stale, and which must go.
 */
public final class Reconciler {
  private final Path root;
  private final String owner;
  private final boolean force;
  private final Set<String> foreign = new HashSet<>();
  private final Map<Path, Manifest> ours = new LinkedHashMap<>();

  /** A skill's files as they are to be installed, and the manifest that lists them. */
  public record Download(Map<String, FolderWriter.Wanted> files, Manifest manifest) {}

  /**
   * What one folder needs.
   *
   * @param status installed, updated, edited or unchanged
   * @param old its manifest; null if it holds no skill
   * @param changed the files that an update changes
   * @param edited the files that keep a local edit
   * @param plan null if it is current, or was only compared
   */
  public record FolderStep(
      String status,
      @Nullable Manifest old,
      List<String> changed,
      List<String> edited,
      @Nullable FolderPlan plan) {}

  /**
   * Looks at the folders. Only those whose manifest names the {@code owner} are its own.
   *
   * @param earlierRoots where format 1 put the same agent's skills
   */
  public Reconciler(Path root, List<Path> earlierRoots, String owner, boolean force)
      throws IOException {
    this.root = root;
    this.owner = owner;
    this.force = force;
    for (Path folder : children(root)) {
      Manifest manifest = manifestIn(folder);
      if (manifest != null
          && manifest.owner().equals(owner)
          && (!manifest.isVacant() || Manifest.isUnfinished(folder))) {
        ours.put(folder, manifest);
      } else if (manifest == null ? !isAbandoned(folder) : !manifest.isVacant()) {
        foreign.add(String.valueOf(folder.getFileName()));
      }
    }
    for (Path earlier : earlierRoots) {
      if (Files.isDirectory(earlier) && !Files.isSameFile(earlier, root)) {
        for (Path folder : children(earlier)) {
          Manifest manifest = manifestIn(folder);
          if (manifest != null && manifest.owner().equals(owner) && !manifest.forAgents()) {
            ours.put(folder, manifest);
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

  /** The names of what is someone else's. */
  Set<String> foreign() {
    return foreign;
  }

  /** The owner's folders that have none of these names, with their manifests. */
  public Map<Path, Manifest> surplus(Collection<String> names) {
    Set<String> wanted = Set.copyOf(names);
    Map<Path, Manifest> rest = new LinkedHashMap<>(ours);
    rest.keySet().removeIf(folder -> wanted.contains(String.valueOf(folder.getFileName())));
    return rest;
  }

  /** Those that neither stay nor {@link #move}, given each wanted skill's folder name by its id. */
  Map<Path, Manifest> surplusAfterMoving(Map<String, String> names) {
    Map<Path, Manifest> rest = new LinkedHashMap<>(ours);
    sources(names).values().forEach(rest::remove);
    return rest;
  }

  public FolderPlan planRemoval(Path folder) throws IOException {
    return new FolderWriter(folder, force).planErasing(requireNonNull(ours.get(folder)));
  }

  /**
   * Plans what a folder needs, and writes nothing. It is stale unless it is the owner's, whole, and
   * shows what is wanted.
   *
   * @param shows whether a manifest is that of the wanted copy
   * @param download gives the copy for a stale folder; null to compare only, which refuses nothing
   */
  public FolderStep plan(
      String name,
      BiPredicate<Manifest, FolderWriter.State> shows,
      @Nullable Supplier<Download> download)
      throws IOException {
    FolderWriter writer = new FolderWriter(FolderWriter.inside(root, name), force);
    Manifest old = Manifest.in(writer.root());
    old = old == null || old.isVacant() ? null : old;
    List<String> missing = List.of();
    if (old != null) {
      boolean owned = old.owner().equals(owner);
      if (!owned && !force && download != null) {
        throw new Stop(
            writer.root()
                + " was written by another command"
                + (owner.equals(Manifest.INSTALL) ? "" : ", user or server")
                + "; pass --force to take it over");
      }
      FolderWriter.State state = writer.inspect(old);
      missing = state.missing();
      if (owned
          && shows.test(old, state)
          && missing.isEmpty()
          && (state.edited().isEmpty() || !force)
          && !Manifest.isUnfinished(writer.root())) {
        return new FolderStep(quiet(state.edited()), old, List.of(), state.edited(), null);
      }
    }
    if (download == null) {
      return new FolderStep(old == null ? "installed" : "updated", old, missing, List.of(), null);
    }
    Download copy = download.get();
    FolderPlan plan = writer.plan(copy.files, copy.manifest);
    List<String> changed = old == null ? List.of() : plan.changed();
    String status =
        old == null ? "installed" : changed.isEmpty() ? quiet(plan.edited()) : "updated";
    return new FolderStep(status, old, changed, plan.edited(), plan);
  }

  private static String quiet(List<String> edited) {
    return edited.isEmpty() ? "unchanged" : "edited";
  }

  /** Moves each folder to its new name, local edits and all. Returns the ids of those skills. */
  Set<String> move(Map<String, String> names) throws IOException {
    Map<String, Path> parked = new TreeMap<>();
    Map<String, Path> sources = sources(names);
    // In two steps, since two skills may swap names. A parked folder is found again by its
    // manifest.
    for (Map.Entry<String, Path> source : sources.entrySet()) {
      String name = requireNonNull(names.get(source.getKey()));
      Path aside = root.resolve(".skillstream-" + source.getKey());
      if (!source.getValue().equals(root.resolve(name))
          && !foreign.contains(name)
          && shift(source.getValue(), aside)) {
        parked.put(source.getKey(), aside);
      }
    }
    Set<String> moved = new HashSet<>();
    for (Map.Entry<String, Path> folder : parked.entrySet()) {
      Path wanted = root.resolve(requireNonNull(names.get(folder.getKey())));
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
        (folder, manifest) -> {
          String id = manifest.skillId();
          if (names.containsKey(id)
              && (!sources.containsKey(id) || folder.equals(root.resolve(names.get(id))))) {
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
    } catch (AtomicMoveNotSupportedException e) {
      return false;
    }
  }

  private static @Nullable Manifest manifestIn(Path folder) throws IOException {
    return Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS) ? Manifest.in(folder) : null;
  }

  private static List<Path> children(Path folder) throws IOException {
    return Files.isDirectory(folder) ? FolderWalk.children(folder) : List.of();
  }
}
