package dev.skillstream.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderWriterTest {
  @TempDir Path parent;

  @ParameterizedTest
  @ValueSource(strings = {"../out.md", "/out.md", "a/../../out.md", "link/out.md"})
  void nothingIsWrittenOutsideTheFolderEvenWithForce(String path) throws IOException {
    Files.createSymbolicLink(
        Files.createDirectories(parent.resolve("skill")).resolve("link"), parent);
    assertThatThrownBy(() -> write(true, Map.of(path, "text"))).hasMessageContaining("outside");
    assertThat(parent.resolve("out.md")).doesNotExist();
  }

  @Test
  void anEditedFileStopsTheWholeSkillUntilForced() throws IOException {
    write(false, Map.of("a.md", "one", "b.md", "one"));
    Files.writeString(parent.resolve("skill/b.md"), "mine");
    assertThatThrownBy(() -> write(false, Map.of("a.md", "two", "b.md", "two")))
        .hasMessageContaining("b.md has local changes");
    assertThat(parent.resolve("skill/a.md")).hasContent("one");
    write(true, Map.of("b.md", "two"));
    assertThat(parent.resolve("skill/b.md")).hasContent("two");
  }

  @Test
  void aFileCanBecomeAFolderAndOthersFilesStay() throws IOException {
    write(false, Map.of("a", "file", "b/c", "file"));
    Files.writeString(parent.resolve("skill/notes"), "mine");
    write(false, Map.of("a/x", "inside", "b", "flat"));
    assertThat(parent.resolve("skill/a/x")).hasContent("inside");
    assertThat(parent.resolve("skill/b")).hasContent("flat");
    assertThat(parent.resolve("skill/notes")).hasContent("mine");
  }

  @Test
  void anEditBetweenThePlanAndTheWriteIsKept() throws IOException {
    write(false, Map.of("a.md", "one"));
    Map<String, FolderWriter.Wanted> files = Map.of("a.md", FolderWriter.Wanted.text("two", false));
    FolderPlan plan =
        new FolderWriter(parent.resolve("skill"), false)
            .plan(files, Manifest.of("test", "id", 2, files));
    Files.writeString(parent.resolve("skill/a.md"), "mine");
    assertThatThrownBy(plan::apply).hasMessageContaining("was changed during this run");
    assertThat(parent.resolve("skill/a.md")).hasContent("mine");
  }

  private void write(boolean force, Map<String, String> texts) throws IOException {
    Map<String, FolderWriter.Wanted> files = new HashMap<>();
    Map<String, String> hashes = new HashMap<>();
    texts.forEach((path, text) -> files.put(path, FolderWriter.Wanted.text(text, false)));
    files.forEach((path, file) -> hashes.put(path, file.hash()));
    new FolderWriter(parent.resolve("skill"), force)
        .write(files, new Manifest("test", "id", 1, hashes, Map.of(), false));
  }
}
