package dev.skillstream.install;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Where skills are installed.
 *
 * @param roots the folder of each known agent, by its name
 * @param otherLock a lock that may install into the same folders, as the global one does for a
 *     project in the home folder; its skills are never taken for leftovers
 * @param otherRoots that lock's folders
 */
public record Project(
    Path lockFile, Map<String, Path> roots, Path otherLock, Collection<Path> otherRoots) {
  /**
   * The nearest folder above this one that has a lock, if this one has none. The search ends at the
   * top of a git work tree, and short of the home folder.
   */
  public static Optional<Path> around(Path folder, Path home) {
    Path start = folder.toAbsolutePath().normalize();
    for (Path above :
        FolderWalk.upFrom(start)
            .takeWhile(one -> !home.toAbsolutePath().normalize().startsWith(one))
            .toList()) {
      if (Files.exists(above.resolve(Lock.FILE))) {
        return Optional.of(above).filter(found -> !found.equals(start));
      } else if (Files.exists(above.resolve(".git"))) {
        break;
      }
    }
    return Optional.empty();
  }

  /** The lock of what is installed for the user, and not for one project. */
  public static Path globalLock(Terminal terminal) {
    return terminal.folder("XDG_CONFIG_HOME", ".config").resolve("skillstream").resolve(Lock.FILE);
  }

  public Path folder() {
    return requireNonNull(lockFile.toAbsolutePath().getParent());
  }

  /** By agent. Several may share a folder, also through a link, and then get the same path. */
  Map<String, Path> sharedRoots() throws IOException {
    Map<Path, Path> byRealPath = new HashMap<>();
    Map<String, Path> shared = new TreeMap<>(roots);
    for (Map.Entry<String, Path> root : shared.entrySet()) {
      root.setValue(byRealPath.computeIfAbsent(real(root.getValue()), same -> root.getValue()));
    }
    return shared;
  }

  /** The ids of the skills that the other lock has in a folder. */
  Set<String> othersIn(Path root) throws IOException {
    for (Path other : otherRoots) {
      if (real(other).equals(real(root))) {
        return LockFile.read(otherLock).skills().values().stream()
            .map(Lock.Pin::id)
            .collect(Collectors.toSet());
      }
    }
    return Set.of();
  }

  private static Path real(Path path) throws IOException {
    return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath().normalize();
  }
}
