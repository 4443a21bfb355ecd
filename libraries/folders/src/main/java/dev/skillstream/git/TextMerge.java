package dev.skillstream.git;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** Joins two changes to one file, as git does. */
public final class TextMerge {
  private TextMerge() {}

  /** Null if the changes conflict, or the file is not text. */
  public static byte @Nullable [] of(Repository repository, byte[] base, byte[] one, byte[] other)
      throws IOException {
    Path folder = Files.createTempDirectory("skillstream-merge");
    try {
      Path merged = Files.write(folder.resolve("one"), one);
      List<String> arguments =
          List.of(
              "merge-file",
              "--quiet",
              merged.toString(),
              Files.write(folder.resolve("base"), base).toString(),
              Files.write(folder.resolve("other"), other).toString());
      return repository.git().ask(arguments).exitCode() == 0 ? Files.readAllBytes(merged) : null;
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }
}
