package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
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

  @Test
  void linksAndOddNamesAreReadAsInAFolderAndNoLinkLeadsOutOfTheZip() throws IOException {
    Files.writeString(work.resolve("outside.md"), "private");
    Map<String, String> entries = new TreeMap<>();
    entries.put("a/SKILL.md", "---\nname: a\ndescription: About\n---\n");
    entries.put("a/real.md", "Text");
    entries.put("Icon\r", "");
    entries.put("a/same.md", "->real.md");
    entries.put("CLAUDE.md", "->a/real.md");
    entries.put("a/out.md", "->../../outside.md");
    entries.put("a/absolute.md", "->" + work.resolve("outside.md"));
    entries.put("a/up", "->..");
    entries.put("a/through.md", "->up/../outside.md");
    try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(work.resolve("links.zip"))) {
      for (Map.Entry<String, String> one : entries.entrySet()) {
        ZipArchiveEntry entry = new ZipArchiveEntry(one.getKey());
        entry.setUnixMode(one.getValue().startsWith("->") ? 0120777 : 0100644);
        zip.putArchiveEntry(entry);
        zip.write(one.getValue().replaceFirst("^->", "").getBytes(UTF_8));
        zip.closeArchiveEntry();
      }
    }
    Path out = work.resolve("out");
    ZipFolder.unpack(work.resolve("links.zip"), out);

    assertThat(FolderWalk.skillsUnder(out)).containsExactly(out.resolve("a"));
    FolderWalk walk = new FolderWalk(out.resolve("a"), Ignored.NOTHING, new ArrayList<>());
    assertThat(walk.files()).containsOnlyKeys("SKILL.md", "real.md", "same.md");
    assertThat(walk.skipped()).hasSize(4).noneMatch(path -> Files.exists(out.resolve("a/" + path)));
  }
}
