package dev.skillstream.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZipFolderTest {
  @TempDir Path work;

  private Path zip(String name, byte[] content, int declaredSize) throws IOException {
    byte[] bytes = ZipFolder.pack(Map.of(name, FolderWriter.Wanted.of(content, true)));
    int directory =
        new String(bytes, java.nio.charset.StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(bytes)
        .order(java.nio.ByteOrder.LITTLE_ENDIAN)
        .putInt(directory + 24, declaredSize);
    return Files.write(work.resolve("a.zip"), bytes);
  }

  @Test
  void whatIsPackedUnpacksWithItsMode() throws IOException {
    ZipFolder.unpack(zip("a/b.sh", new byte[] {1, 2}, 2), work.resolve("out"));
    assertThat(work.resolve("out/a/b.sh")).hasBinaryContent(new byte[] {1, 2}).isExecutable();
  }

  @ParameterizedTest
  @ValueSource(strings = {"../x", "a/../../x", "/x", "..\\x", "C:x"})
  void anEntryThatLeavesTheFolderIsRefusedBeforeAnythingIsWritten(String name) throws IOException {
    Path archive = zip(name, new byte[0], 0);
    assertThatThrownBy(() -> ZipFolder.unpack(archive, work.resolve("out")))
        .hasMessageContaining("would lie outside");
    assertThat(work.toFile().list()).containsExactly("a.zip");
  }

  @Test
  void aSizeThatIsTooLargeOrUntrueIsRefused() throws IOException {
    Path huge = zip("a", new byte[10], ZipFolder.MAX_UNPACKED + 1);
    assertThatThrownBy(() -> ZipFolder.unpack(huge, work.resolve("out")))
        .hasMessageContaining("unpacked");
    Path lying = zip("a", new byte[10], 3);
    assertThatThrownBy(() -> ZipFolder.unpack(lying, work.resolve("out")))
        .hasMessageContaining("another size");
  }
}
