package dev.skillstream.folder;

import static java.util.Objects.requireNonNull;

import dev.skillstream.report.Stop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;

/** Writes files whole or not at all. */
public final class SafeFiles {

  /** The name under which {@link #put} fills a file. */
  public static final String TEMPORARY = ".skillstream.tmp";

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

  /** As {@link Files#createDirectories}, but the folder itself may be a link to one. */
  public static Path createFolders(Path folder) throws IOException {
    return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
  }

  /**
   * Writes beside a file's place and renames. The caller holds the folder's lock, so one temporary
   * name does for all, and the next run knows what a killed one left. A file that is replaced keeps
   * its permissions, except as {@code executable} says.
   */
  public static void put(Path file, byte[] bytes, boolean executable, Filler lastCheck)
      throws IOException {
    Path temporary = file.resolveSibling(TEMPORARY);
    Files.deleteIfExists(temporary);
    try {
      Files.write(temporary, bytes, StandardOpenOption.CREATE_NEW);
      if (isPosix(file)) {
        String fresh = PosixFilePermissions.toString(Files.getPosixFilePermissions(temporary));
        String kept =
            Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                ? PosixFilePermissions.toString(Files.getPosixFilePermissions(file))
                : fresh;
        String mode = executable ? kept.replaceAll("r(.)-", "r$1x") : kept.replace('x', '-');
        if (!mode.equals(fresh)) {
          Files.setPosixFilePermissions(temporary, PosixFilePermissions.fromString(mode));
        }
      }
      lastCheck.fill(temporary);
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw e instanceof java.nio.file.FileSystemException
          ? e
          : new IOException("cannot write " + file + ": " + e.getMessage(), e);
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
