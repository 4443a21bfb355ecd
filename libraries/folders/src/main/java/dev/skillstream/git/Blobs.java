package dev.skillstream.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.report.Stop;
import dev.skillstream.wire.Limits;
import java.io.BufferedInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the files of commits, all through one git process. */
final class Blobs implements AutoCloseable {
  private final Path errors;
  private final Process git;
  private final InputStream answers;

  Blobs(Repository repository) throws IOException {
    errors = Files.createTempFile("skillstream-git", ".log");
    git =
        repository
            .git()
            .start(List.of("cat-file", "--batch"))
            .redirectError(errors.toFile())
            .start();
    answers = new BufferedInputStream(git.getInputStream());
  }

  /** {@code bytes} is empty for a file that is too large for any skill. */
  @SuppressWarnings("ArrayRecordComponent") // Passed on once, never compared.
  record Blob(long size, byte[] bytes) {}

  Blob read(Repository.Entry file) throws IOException {
    git.getOutputStream().write((file.object() + "\n").getBytes(UTF_8));
    git.getOutputStream().flush();
    StringBuilder line = new StringBuilder();
    for (int c = answers.read(); c >= 0 && c != '\n'; c = answers.read()) {
      line.append((char) c);
    }
    String[] parts = line.toString().split(" ", -1);
    if (parts.length != 3) {
      String error = new String(Files.readAllBytes(errors), UTF_8).strip();
      throw new Stop(
          "git cannot give "
              + file.path()
              + (error.isEmpty() ? "; `git fsck` may say why" : ": " + error));
    }
    long size = Long.parseLong(parts[2]);
    byte[] bytes = answers.readNBytes(size > Limits.FILE_SIZE ? 0 : (int) size);
    answers.skipNBytes(size - bytes.length + 1);
    return new Blob(size, bytes);
  }

  /**
   * Where a symbolic link leads, from the top. The path has no "..", so that no chain of links
   * leads out either. Null if it is outside the repository.
   */
  @Nullable String targetOf(Repository.Entry link) throws IOException {
    String text = new String(read(link).bytes, UTF_8);
    if (text.isEmpty() || text.startsWith("/") || !Repository.isWritable(text)) {
      return null;
    }
    Path target = Path.of(link.path()).resolveSibling(text).normalize();
    return target.startsWith("..") || target.getRoot() != null
        ? null
        : target.toString().replace(File.separatorChar, '/');
  }

  @Override
  public void close() {
    git.destroy();
    errors.toFile().delete();
  }
}
