package dev.skillstream.folder;

import dev.skillstream.report.Reporter;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Lets one run at a time write in a folder. The lock is the operating system's, on a file that
 * exists only meanwhile, so a killed run holds nothing and a finished one leaves nothing.
 */
public final class FolderLock implements AutoCloseable {
  static final String FILE = ".skillstream.busy";
  private static final Duration POLL = Duration.ofMillis(20);

  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Whether a run is writing in a folder, or was killed while it did. */
  public static boolean existsIn(Path folder) {
    return Files.exists(folder.resolve(FILE), LinkOption.NOFOLLOW_LINKS);
  }

  /** Makes the folder if need be, and waits for any other run in it. */
  public static FolderLock take(Path folder, Reporter reporter) throws IOException {
    Path file = SafeFiles.createFolders(folder).resolve(FILE);
    boolean told = false;
    while (true) {
      Object before = identityOf(file);
      FileChannel channel =
          FileChannel.open(
              file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
      boolean held = false;
      try {
        while (!tryLock(channel)) {
          if (!told) {
            reporter.note(
                "Waiting for another run in " + folder.toAbsolutePath().normalize() + "...");
            told = true;
          }
          LockSupport.parkNanos(POLL.toNanos());
        }
        // The run before may have deleted the file that this one was waiting on.
        held = before != null && before.equals(identityOf(file)) && channel.size() == 0;
        if (held) {
          return new FolderLock(file, channel);
        }
        if (channel.size() > 0
            && before != null
            && before.equals(identityOf(file))
            && Files.size(file) > 0) {
          throw new Stop(file + " is not Skillstream's lock; move it away");
        }
      } finally {
        if (!held) {
          channel.close();
        }
      }
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  /** Null if there is no such file. */
  private static @Nullable Object identityOf(Path file) throws IOException {
    try {
      BasicFileAttributes attributes =
          Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      return Objects.requireNonNullElse(attributes.fileKey(), attributes.creationTime());
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      Files.deleteIfExists(file);
      // A new file can get this one's inode number, so its size also marks it as given up.
      channel.write(ByteBuffer.allocate(1));
    }
  }
}
