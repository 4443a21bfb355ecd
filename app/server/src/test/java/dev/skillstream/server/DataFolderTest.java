package dev.skillstream.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
  @TempDir Path root;

  @Test
  void anEarlierFormatIsKeptUntilItIsRaised() throws IOException {
    Path format = Files.writeString(root.resolve("format"), "1\n");
    try (DataFolder folder = new DataFolder(root)) {
      assertThat(format).hasContent("1");
      folder.raiseFormat();
      assertThat(format).hasContent("4");
    }
  }

  @Test
  void aLaterFormatIsRefused() throws IOException {
    Files.writeString(root.resolve("format"), "5\n");
    assertThatThrownBy(() -> new DataFolder(root)).hasMessageContaining("a later version");
  }
}
