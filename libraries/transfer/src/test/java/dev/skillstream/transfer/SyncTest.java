package dev.skillstream.transfer;

import static dev.skillstream.testbed.Folders.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.folder.Manifest;
import dev.skillstream.testbed.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which folders are changed, kept and removed. */
class SyncTest {
  private final PersonalVault vault = new PersonalVault();

  @TempDir Path source;
  @TempDir Path installed;

  @BeforeEach
  void installTwoSkills() throws IOException {
    vault.importFrom(
        Folders.write(
            source,
            "a/SKILL.md",
            page("a", "[b](../b/)"),
            "a/n.md",
            "n",
            "b/SKILL.md",
            page("b", "B")));
    assertThat(sync("me", false)).containsExactly("installed a", "installed b");
  }

  private List<String> sync(String owner, boolean force) throws IOException {
    return new Sync(
            vault.store,
            vault.notes,
            new Sync.Destination(installed, true, List.of()),
            force,
            Manifest.SYNC + owner)
        .run(vault.list())
        .changes();
  }

  @Test
  void anEditIsKeptAndAMissingFileComesBack() throws IOException {
    assertThat(sync("me", false)).isEmpty();
    Files.delete(installed.resolve("a/n.md"));
    Folders.write(installed, "b/SKILL.md", "Mine");
    assertThat(sync("me", false)).containsExactly("updated a", "edited b");
    assertThat(sync("me", true)).containsExactly("updated b");
  }

  @Test
  void aRenameMovesTheFolderAndMendsTheLinksToIt() throws IOException {
    Files.move(source.resolve("b"), source.resolve("c"));
    vault.pruneTo(
        Folders.write(source, "a/SKILL.md", page("a", "[b](../c/)"), "c/SKILL.md", page("c", "B")));
    Folders.write(installed, "b/mine.txt", "Mine");
    assertThat(sync("me", false)).containsExactly("updated a", "moved c");
    assertThat(installed.resolve("c/mine.txt")).hasContent("Mine");
  }

  @Test
  void aDeletedSkillGoesAndTheUsersFileStays() throws IOException {
    vault.delete(vault.idOf("a"));
    Folders.write(installed, "a/mine.txt", "Mine");
    assertThat(sync("me", false)).containsExactly("removed a");
    assertThat(Folders.read(installed)).containsOnlyKeys("a/mine.txt", "b/SKILL.md");
  }

  @Test
  void anotherOwnersFolderIsNeverRemovedAndTakenOverOnlyByForce() throws IOException {
    vault.delete(vault.idOf("a"));
    assertThat(sync("other", false)).containsExactly("failed b");
    assertThat(vault.notes.text()).contains("written by another command, user or server");
    assertThat(sync("other", true)).isEmpty();
    assertThat(sync("other", false)).isEmpty();
    assertThat(installed.resolve("a/SKILL.md")).exists();
  }
}
