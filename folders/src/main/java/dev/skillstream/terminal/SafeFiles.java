package dev.skillstream.terminal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;

/** Writes files whole or not at all. */
public final class SafeFiles {
  /** Fills a file that is not in its place yet. */
  public interface Filler {
    void fill(Path temporary) throws IOException;
  }

  private SafeFiles() {}

  /** The file is readable by its owner alone, from its first byte on. */
  public static void writePrivate(Path file, String text) throws IOException {
    Files.createDirectories(file.toAbsolutePath().getParent());
    replace(
        file,
        temporary ->
            Files.writeString(temporary, text, StandardOpenOption.SYNC, StandardOpenOption.WRITE));
  }

  /** Fills a private temporary file beside the target, then moves it there. */
  public static void replace(Path file, Filler filler) throws IOException {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    if (!Files.isDirectory(folder)) {
      throw new NoSuchFileException(folder.toString());
    }
    Path temporary = Files.createTempFile(folder, ".skillstream", ".tmp");
    try {
      filler.fill(temporary);
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  public static void requireNew(Path file) {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new Stop(file + " already exists; name a new file");
    }
  }

  public static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  public static boolean isExecutable(Path file) throws IOException {
    return isPosix(file)
        && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_EXECUTE);
  }
}
