package dev.skillstream.folder;

import dev.skillstream.report.Stop;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The symbolic links of a zip. One that leads straight to files of the zip is made as it is, and
 * any other as a link to nothing, which a walk skips with a note. So no link leaves the folder, and
 * none leads to another.
 */
final class ZipLinks {
  private static final long LINK = -1;

  private final Path root;
  private final Map<Path, String> links = new TreeMap<>();

  /** By path with a final separator, so that what lies under a folder is one range. */
  private final NavigableMap<String, Long> sizes = new TreeMap<>();

  // What a link leads to is read once more, so it counts against the zip's limits.
  private long entriesLeft;
  private long bytesLeft;

  ZipLinks(Path root, long entriesLeft, long bytesLeft) {
    this.root = root.toAbsolutePath().normalize();
    this.entriesLeft = entriesLeft;
    this.bytesLeft = bytesLeft;
  }

  void addFile(Path file, long size) {
    sizes.put(keyOf(file), size);
  }

  /** Its folder is made now, while there is no link that this could go through. */
  void addLink(Path link, String target) throws IOException {
    Files.createDirectories(link.getParent());
    links.put(link.toAbsolutePath().normalize(), target);
    sizes.put(keyOf(link), LINK);
  }

  /** Call it after every file is written, so that none is written through a link. */
  void create() throws IOException {
    for (Map.Entry<Path, String> link : links.entrySet()) {
      Path target = followed(link.getKey(), link.getValue());
      if (SafeFiles.isPosix(root)) {
        Files.createSymbolicLink(link.getKey(), target == null ? link.getKey() : target);
      }
    }
  }

  private @Nullable Path followed(Path link, String written) {
    try {
      Path target = link.resolveSibling(written).normalize();
      if (written.startsWith("/") || !target.startsWith(root)) {
        return null;
      }
      String key = keyOf(target);
      Collection<Long> under = sizes.subMap(key, key + Character.MAX_VALUE).values();
      if (under.isEmpty() || under.contains(LINK)) {
        return null;
      }
      long bytes = under.stream().mapToLong(Long::longValue).sum();
      if (under.size() > entriesLeft || bytes > bytesLeft) {
        throw new Stop("the zip is too large once its symbolic links are followed");
      }
      entriesLeft -= under.size();
      bytesLeft -= bytes;
      return target;
    } catch (InvalidPathException e) {
      return null;
    }
  }

  private static String keyOf(Path path) {
    return path.toAbsolutePath().normalize() + File.separator;
  }
}
