package dev.skillstream.transfer;

import static dev.skillstream.testbed.GitRepo.skill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A skill that was edited in the store, and the way of that edit into git. */
class StoreEditsTest extends MirrorFixture {
  private static final String BETA = "skills/deep/beta/SKILL.md";

  private void editBeta() {
    vault.edit("beta", text -> text + "From the store.\n");
  }

  private List<String> changedLines() throws IOException {
    return repo.git("diff", "--unified=0")
        .lines()
        .filter(line -> line.matches("[-+](?![-+]).*"))
        .toList();
  }

  @Test
  void itIsHeldBackAloneUntilGitHasTheEdit() throws IOException {
    editBeta();
    assertThat(held()).containsExactly("beta");
    repo.commit(
        "Change both", BETA, skill("beta", "b", "From git."), "skills/alpha/more.md", "More");
    assertThat(held()).containsExactly("beta");
    assertThat(held()).containsExactly("beta");
    assertThat(vault.get("alpha").version()).isEqualTo(2);
    assertThat(vault.textOf("beta")).doesNotContain("From git.");
    repo.commit("Take the edit", BETA, skill("beta", "b", "From git.\nFrom the store."));
    assertThat(held()).isEmpty();
    assertThat(vault.textOf("beta")).contains("From git.", "From the store.");
  }

  @Test
  void aLineThatTheStoreRemovedMustGoInGitToo() throws IOException {
    vault.edit("beta", text -> text.replace("Step 3 of b.\n", ""));
    repo.commit("Add a line", BETA, skill("beta", "b", "From git."));
    assertThat(held()).containsExactly("beta");
    repo.commit("Remove it", BETA, skill("beta", "b", "From git.").replace("Step 3 of b.\n", ""));
    assertThat(held()).isEmpty();
  }

  @Test
  void anEditThatIsTakenBackLetsGitCatchUp() throws IOException {
    editBeta();
    repo.commit("Change it", BETA, skill("beta", "b", "From git."));
    follow();
    vault.edit("beta", text -> text.replace("From the store.\n", ""));
    assertThat(held()).isEmpty();
    assertThat(vault.textOf("beta")).contains("From git.");
  }

  @Test
  void forceCanBeLimitedToOneSkill() throws IOException {
    editBeta();
    vault.edit("alpha", text -> text + "Mine.\n");
    repo.git("rm", "-r", "skills/alpha");
    repo.commit("Remove one");
    assertThat(held()).containsExactly("alpha", "beta");
    vault.force(skills, "beta");
    assertThat(vault.textOf("beta")).doesNotContain("From the store.");
    assertThat(held()).containsExactly("alpha");
    vault.force(skills);
    assertThat(vault.slugs()).containsExactly("beta");
  }

  @Test
  void aSkillThatTheStoreDeletedComesBackOnlyByForce() throws IOException {
    String alpha = vault.idOf("alpha");
    vault.delete(alpha);
    assertThat(held()).containsExactly("alpha");
    assertThat(vault.exportEdits(skills)).containsExactly("deleted alpha");
    assertThat(repo.git("status", "--porcelain")).isEqualTo("D skills/alpha/SKILL.md");
    vault.force(skills);
    assertThat(vault.idOf("alpha")).isEqualTo(alpha);
  }

  @Test
  void anExportShowsJustTheEditsAndLetsTheSkillsFollowAgain() throws IOException {
    vault.edit("alpha", text -> text + "Again [b](" + Person.mention(vault.idOf("beta")) + ").\n");
    editBeta();
    vault.patch(
        "beta",
        SkillPatch.of(new ResourceInput(null, "new/notes.md", null, "Notes\n", null, null, null)));
    repo.commit("Git goes on", BETA, skill("beta", "b", "").replace("Step 0", "First step"));
    assertThat(vault.exportEdits(skills)).containsExactly("exported alpha", "exported deep/beta");
    assertThat(changedLines())
        .containsExactly("+Again [b](../deep/beta/SKILL.md).", "+From the store.");
    assertThat(skills.resolve("deep/beta/new/notes.md")).hasContent("Notes");
    assertThat(vault.exportEdits(skills)).isEmpty();
    repo.commit("Take the edits");
    assertThat(held()).isEmpty();
    assertThat(vault.textOf("beta")).contains("First step", "From the store.");
  }

  @Test
  void aLineThatGitHasTakenCanBeEditedAndExportedAgain() throws IOException {
    editBeta();
    vault.exportEdits(skills);
    repo.commit("Take the edit");
    follow();
    vault.edit("beta", text -> text.replace("From the store.", "Better."));
    vault.exportEdits(skills);
    assertThat(changedLines()).containsExactly("-From the store.", "+Better.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"uncommitted", "conflict", "link", "untracked"})
  void anExportLeavesASkillAloneRatherThanLoseAnything(String obstacle) throws IOException {
    editBeta();
    vault.patch(
        "beta",
        SkillPatch.of(new ResourceInput(null, "new/notes.md", null, "Notes\n", null, null, null)));
    switch (obstacle) {
      case "uncommitted" -> Folders.write(repo.root, BETA, skill("beta", "mine", ""));
      case "conflict" -> repo.commit("Same place", BETA, skill("beta", "b", "") + "From git.\n");
      case "link" ->
          link("skills/deep/beta/new", Files.createDirectory(work.resolve("private")).toString());
      default -> Folders.write(skills, "deep/beta/new/notes.md", "Mine");
    }
    Map<String, String> before = Folders.read(work);
    assertThat(vault.exportEdits(skills)).containsExactly("failed deep/beta");
    assertThat(Folders.read(work)).isEqualTo(before);
  }

  @Test
  void anExportWritesALinkedSkillAtItsRealPathWithItsLineEnds() throws IOException {
    link("skills/gamma", "../shared/gamma");
    repo.commit("Link", "shared/gamma/SKILL.md", skill("gamma", "g", ""));
    follow();
    repo.git("config", "core.autocrlf", "true");
    Files.delete(repo.root.resolve("shared/gamma/SKILL.md"));
    repo.git("checkout", "--", "shared");
    vault.edit("gamma", text -> text + "From the store.\n");
    vault.exportEdits(skills);
    assertThat(repo.root.resolve("shared/gamma/SKILL.md"))
        .content()
        .endsWith("\r\nFrom the store.\r\n");
    assertThat(changedLines()).containsExactly("+From the store.");
  }
}
