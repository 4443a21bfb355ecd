package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Child;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The data folders that the releases wrote. */
final class ReleasedData {
  private ReleasedData() {}

  static void unpack(String archive, Path into) throws IOException, InterruptedException {
    Child tar =
        new Child(
            List.of(
                "tar",
                "-xzf",
                "src/test/data-folders/" + archive + ".tar.gz",
                "-C",
                into.toString()),
            Map.of(),
            into.resolve("tar.txt"));
    assertThat(tar.awaitExit()).as(tar.output()).isZero();
  }
}
