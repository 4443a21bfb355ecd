package dev.skillstream.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectSearchTest {
  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({
    "app/src/deep, app",
    "app,",
    "app/own/src, app/own",
    "app/vendored/src,",
    "other/src,"
  })
  void aFolderBelongsToTheNearestLockInItsRepository(String folder, @Nullable String project)
      throws IOException {
    Folders.write(
        home,
        Lock.FILE,
        "",
        "app/" + Lock.FILE,
        "",
        "app/own/" + Lock.FILE,
        "",
        "app/vendored/.git",
        "");
    assertThat(Project.around(home.resolve(folder), home))
        .isEqualTo(Optional.ofNullable(project).map(home::resolve));
  }
}
