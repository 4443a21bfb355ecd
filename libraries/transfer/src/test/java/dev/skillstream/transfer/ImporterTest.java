package dev.skillstream.transfer;

import static dev.skillstream.testbed.Folders.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What comes in from a folder, and that it goes out again as it was. */
class ImporterTest {
  private final PersonalVault vault = new PersonalVault();
  @TempDir Path work;

  private Path collection(String name, Object... files) throws IOException {
    return Folders.write(work.resolve(name), files);
  }

  @Test
  void pathsAndGuessedEncodingsComeBackAsTheyWereWritten() throws IOException {
    Path source =
        collection(
            "c",
            "p/SKILL.md",
            page("p", "Run ./go.sh, then [this](./scripts/../go.sh) and [q](../q), [q](../q/)."),
            "p/go.sh",
            "",
            "p/scripts/run.py",
            "",
            "p/references/how.md",
            "From the skill folder, run python scripts/run.py\n",
            "p/assets/list.txt",
            "scripts/run.py\n",
            "p/pl.txt",
            "herbatę, łyżkę\n".getBytes(Charset.forName("windows-1250")),
            "q/SKILL.md",
            page("q", ""));
    assertThat(vault.importFrom(source)).isEqualTo("2 created");
    assertThat(vault.linkTargets("p")).hasSize(6).contains(vault.idOf("q"));
    assertThat(vault.export(work.resolve("out"), null)).isEqualTo(Folders.read(source));
    assertThat(vault.importFrom(work.resolve("out"))).isEqualTo("2 unchanged");
  }

  @Test
  void skillsThatLinkInACycleGetOneVersionEach() throws IOException {
    Path root =
        collection(
            "c",
            "a/SKILL.md",
            page("a", "[b](../b/n.md)"),
            "b/SKILL.md",
            page("b", ""),
            "b/n.md",
            "[c](../c/SKILL.md)",
            "c/SKILL.md",
            page("c", "[a](../a/SKILL.md)"));
    assertThat(vault.importFrom(root)).isEqualTo("3 created");
    for (String slug : List.of("a", "b", "c")) {
      assertThat(vault.get(slug).version()).isOne();
      assertThat(vault.linkTargets(slug)).hasSize(1);
    }
  }

  @Test
  void aRefusedSkillInACycleFailsAloneAndTheOthersStillLink() throws IOException {
    String unknown = Person.mention(UUID.randomUUID().toString());
    Path root =
        collection(
            "c",
            "a/SKILL.md",
            page("a", "[b](../b/) [c](../c/)"),
            "b/SKILL.md",
            page("b", "[a](../a/)"),
            "c/SKILL.md",
            page("c", "[a](../a/)\n" + unknown));
    assertThat(vault.importFrom(root)).isEqualTo("2 created, 1 failed");
    assertThat(vault.notes.text()).contains("c/SKILL.md:6");
    assertThat(vault.linkTargets("a")).containsExactly(vault.idOf("b"));
    assertThat(vault.linkTargets("b")).containsExactly(vault.idOf("a"));
  }

  @Test
  void namesThatDifferOnlyInDroppedLettersStayApart() throws IOException {
    for (String name : List.of("pdf工具", "pdf转换", "c++", "c#")) {
      assertThat(vault.importFrom(collection("x" + name.hashCode(), "SKILL.md", page(name, name))))
          .isEqualTo("1 created");
    }
  }

  @Test
  void aSkillUnderItsFormerSlugIsUpdatedAndItsNamesakeIsNot() throws IOException {
    vault.create("c", "c++", "old");
    assertThat(vault.importFrom(collection("x", "SKILL.md", page("c++", "new"))))
        .isEqualTo("1 updated");
    assertThat(vault.importFrom(collection("y", "SKILL.md", page("c", "other"))))
        .isEqualTo("1 failed");
    assertThat(vault.notes.text()).contains("is another skill");
    assertThat(vault.get("c").originalMarkdown()).isEqualTo("new");
  }

  @Test
  void aLinkedFolderIsImportedAndABrokenLinkStopsPruning() throws IOException {
    Path root = collection("r", "one/SKILL.md", page("one", ""));
    Path two = collection("dotfiles/two", "SKILL.md", page("two", ""));
    Files.createSymbolicLink(root.resolve("two"), two);
    assertThat(vault.pruneTo(root)).containsExactly("created one", "created two");
    Files.move(two, work.resolve("away"));
    assertThat(vault.pruneTo(root)).isEmpty();
    assertThat(vault.notes.text()).contains("nothing was pruned");
    assertThat(vault.get("two").originalMarkdown()).isEmpty();
  }

  @Test
  void secretsAndWorkingCopiesStayBehind() throws IOException {
    Path root =
        collection(
            "c",
            "a/SKILL.md",
            page("a", "Real."),
            "a/.env.local",
            "KEY=1",
            "a/.env.example",
            "KEY=",
            "a/._SKILL.md",
            new byte[] {0, 5},
            "a/.worktrees/f",
            "",
            ".worktrees/b/a/SKILL.md",
            page("a", "Branch."),
            ".claude/worktrees/b/a/SKILL.md",
            page("a", "Branch."));
    assertThat(vault.importFrom(root)).isEqualTo("1 created");
    assertThat(vault.notes.text()).contains(".env.local: skipped", ".worktrees: skipped");
    assertThat(vault.get("a").originalMarkdown()).isEqualTo("Real.");
    assertThat(vault.get("a").resourcesByPath()).containsOnlyKeys(".env.example");
  }
}
