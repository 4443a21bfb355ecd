package dev.skillstream.server;

import dev.skillstream.wire.Limits;
import java.io.File;
import java.nio.file.Path;
import java.util.Optional;

/** Says that the data folder's disk is full, which the log file on that disk cannot. */
final class DiskWatch {
  /** A write that has failed for want of space may leave a little of it. */
  private static final long FULL_BELOW = 8L * Limits.MIB;

  private final Path folder;
  private boolean told;

  DiskWatch(Path folder) {
    this.folder = folder;
  }

  Optional<String> fullness() {
    File disk = folder.toFile();
    return disk.getTotalSpace() > 0 && disk.getUsableSpace() < FULL_BELOW
        ? Optional.of(
            "the disk that holds "
                + folder
                + " is full, so nothing more can be stored; free some space on it")
        : Optional.empty();
  }

  /** As {@link #fullness}, once for each time that the disk fills. */
  Optional<String> newFullness() {
    Optional<String> full = fullness();
    boolean known = told;
    told = full.isPresent();
    return known ? Optional.empty() : full;
  }
}
