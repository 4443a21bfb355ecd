package dev.skillstream.projection;

import static java.util.Objects.requireNonNull;

import dev.skillstream.tables.Database;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The disks that SQLite's VACUUM fills. It writes one copy of the database into its temporary
 * folder, and another into the journal, which may share its disk with Kafka's log.
 */
record RewriteRoom(Path databaseFolder, Path temporaryFolder) {
  /** What is left for everything else that writes meanwhile. */
  private static final long SPARE = 64L * Limits.MIB;

  /** There is not enough. */
  static final class Lacking extends RuntimeException {
    private static final long serialVersionUID = 1;

    Lacking(String message) {
      super(message, null, false, false);
    }
  }

  static RewriteRoom of(Database database) {
    String file =
        database
            .read(sql -> sql.list(String.class, "SELECT file FROM pragma_database_list"))
            .get(0);
    // SQLite takes the first of these that it can write to.
    Path temporary =
        Stream.of(
                System.getenv("SQLITE_TMPDIR"),
                System.getenv("TMPDIR"),
                "/var/tmp",
                "/usr/tmp",
                "/tmp")
            .filter(Objects::nonNull)
            .map(Path::of)
            .filter(folder -> Files.isDirectory(folder) && Files.isWritable(folder))
            .findFirst()
            .orElse(Path.of("."));
    return new RewriteRoom(requireNonNull(Path.of(file).toAbsolutePath().getParent()), temporary);
  }

  /** Throws {@link Lacking} unless a database of this size can be rewritten. */
  void require(long size) {
    long needed = SPARE + (isOneDisk() ? 2 * size : size);
    for (Path folder : List.of(databaseFolder, temporaryFolder)) {
      long free = folder.toFile().getUsableSpace();
      if (free < needed) {
        throw new Lacking(
            String.format(
                Locale.ROOT,
                "rewriting them needs %,d MiB on the disk of %s, and %,d MiB are free",
                needed / Limits.MIB,
                folder,
                free / Limits.MIB));
      }
    }
  }

  private boolean isOneDisk() {
    try {
      return Files.getFileStore(databaseFolder).equals(Files.getFileStore(temporaryFolder));
    } catch (IOException unknown) {
      return true;
    }
  }
}
