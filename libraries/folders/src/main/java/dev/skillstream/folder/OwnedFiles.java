package dev.skillstream.folder;

import dev.skillstream.report.Stop;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks at the places of a skill's files, without following a link and without leaving its folder.
 */
record OwnedFiles(Path root) {
  /** What can be in a file's place. */
  enum Kind {
    NOTHING,
    FILE,
    FOLDER,
    /** A link, a pipe or the like. */
    OTHER,
    /** A file or a link stands where one of the folders above the place would be. */
    BLOCKED
  }

  /**
   * What is in a file's place.
   *
   * @param hashes of a file: as it is, then with its line ends changed as git would change them
   * @param blocker for {@link Kind#BLOCKED}, the path of what is in the way
   */
  record Found(Kind kind, List<String> hashes, boolean executable, String blocker) {
    static Found of(Kind kind) {
      return new Found(kind, List.of(), false, "");
    }

    boolean is(@Nullable String hash, boolean anyLineEnds) {
      return kind == Kind.FILE
          && hash != null
          && (anyLineEnds ? hashes.contains(hash) : hashes.get(0).equals(hash));
    }
  }

  /** Whatever the server or a manifest says, nothing outside the folder is named. */
  Path place(String path) {
    for (String segment : path.split("/", -1)) {
      if (segment.isEmpty()
          || segment.equals(".")
          || segment.equals("..")
          || segment.contains("\\")) {
        throw outside(path);
      }
    }
    return root.resolve(path);
  }

  Stop outside(String path) {
    return new Stop(
        "\"" + path + "\" would lie outside " + root + ", so its skill was left as it is");
  }

  Found find(String path) throws IOException {
    Path file = place(path);
    for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
      Path above = root.resolve(path.substring(0, slash));
      if (!Files.isDirectory(above, LinkOption.NOFOLLOW_LINKS)) {
        return Files.exists(above, LinkOption.NOFOLLOW_LINKS)
            ? new Found(Kind.BLOCKED, List.of(), false, path.substring(0, slash))
            : Found.of(Kind.NOTHING);
      }
    }
    try {
      BasicFileAttributes attributes =
          Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      if (!attributes.isRegularFile() || attributes.size() > 2L * Limits.FILE_SIZE) {
        return Found.of(attributes.isDirectory() ? Kind.FOLDER : Kind.OTHER);
      }
      return new Found(
          Kind.FILE, hashesOf(Files.readAllBytes(file)), SafeFiles.isExecutable(file), "");
    } catch (NoSuchFileException e) {
      return Found.of(Kind.NOTHING);
    }
  }

  private static List<String> hashesOf(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    String unix = text.replace("\r\n", "\n");
    return (text.indexOf('\0') >= 0
            ? Stream.of(text)
            : Stream.of(text, unix, unix.replace("\n", "\r\n")))
        .distinct()
        .map(form -> Contents.hash(form.getBytes(StandardCharsets.ISO_8859_1)))
        .toList();
  }

  /** Everything but folders at or under a path, our own notes aside. The empty path is the root. */
  List<String> under(String path) throws IOException {
    if (!Files.isDirectory(root.resolve(path))) {
      return List.of();
    }
    Path real = root.toRealPath();
    try (Stream<Path> all = Files.walk(real.resolve(path))) {
      return all.filter(file -> !Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS))
          .map(file -> FolderWalk.relative(real, file))
          .filter(file -> !isNote(file))
          .sorted()
          .toList();
    }
  }

  /** Whether a path is that of a file which the writer keeps for itself. */
  static boolean isNote(String path) {
    return Stream.of(Manifest.FILE, Manifest.NEXT, FolderLock.FILE).anyMatch(path::equalsIgnoreCase)
        || path.substring(path.lastIndexOf('/') + 1).equalsIgnoreCase(SafeFiles.TEMPORARY);
  }

  /** Removes the folders above a path that are empty now, short of the root. */
  void prune(String path) throws IOException {
    for (int slash = path.lastIndexOf('/'); slash > 0; slash = path.lastIndexOf('/', slash - 1)) {
      String folder = path.substring(0, slash);
      if (find(folder).kind == Kind.FOLDER && !removeIfEmpty(place(folder))) {
        return;
      }
    }
  }

  static boolean removeIfEmpty(Path folder) throws IOException {
    try {
      Files.delete(folder);
      return true;
    } catch (DirectoryNotEmptyException e) {
      return false;
    }
  }
}
