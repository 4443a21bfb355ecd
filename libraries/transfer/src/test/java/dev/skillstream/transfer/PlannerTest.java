package dev.skillstream.transfer;

import static dev.skillstream.testbed.GitRepo.skill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.message.SkillView;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which skill a folder is. A collection that is pruned and a commit agree on that. */
class PlannerTest {
  private final PersonalVault vault = new PersonalVault();

  @TempDir Path work;
  private GitRepo repo;

  @BeforeEach
  void startWithTwoSkills() throws IOException {
    repo = new GitRepo(work);
    Folders.write(
        work,
        "a/SKILL.md",
        skill("a", "apples", ""),
        "a/notes.md",
        skill("n", "notes", ""),
        "b/SKILL.md",
        skill("b", "bread", ""));
  }

  private void bringIn(boolean byCommit, Object... files) throws IOException {
    repo.commit("Change", files);
    if (byCommit) {
      vault.follow(work, null);
    } else {
      vault.pruneTo(work);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRenamedSkillAndItsRenamedFileKeepTheirIds(boolean byCommit) throws IOException {
    bringIn(byCommit);
    SkillView before = vault.get("a");
    repo.git("mv", "a/notes.md", "a/more.md");
    repo.git("mv", "a", "c");
    bringIn(byCommit, "c/SKILL.md", skill("c", "apples", "And pears."));
    assertThat(vault.slugs()).containsExactlyInAnyOrder("b", "c");
    assertThat(vault.idOf("c")).isEqualTo(before.id());
    assertThat(vault.get("c").resourcesByPath().get("more.md").id())
        .isEqualTo(before.resources().get(0).id());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRewrittenSkillKeepsItsIdAndAnUnrelatedOneIsNoRename(boolean byCommit) throws IOException {
    bringIn(byCommit);
    String a = vault.idOf("a");
    String b = vault.idOf("b");
    repo.git("rm", "-r", "b");
    bringIn(
        byCommit, "a/SKILL.md", skill("a", "anchors", ""), "c/SKILL.md", skill("c", "cars", ""));
    assertThat(vault.slugs()).containsExactlyInAnyOrder("a", "c");
    assertThat(vault.idOf("a")).isEqualTo(a);
    assertThat(vault.idOf("c")).isNotEqualTo(b);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCopyUnderAnotherNameIsANewSkill(boolean byCommit) throws IOException {
    bringIn(byCommit);
    String b = vault.idOf("b");
    bringIn(byCommit, "aa/SKILL.md", skill("aa", "bread", ""));
    assertThat(vault.slugs()).containsExactlyInAnyOrder("a", "aa", "b");
    assertThat(vault.idOf("b")).isEqualTo(b);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFolderThatCannotBeReadKeepsItsSkill(boolean byCommit) throws IOException {
    bringIn(byCommit);
    bringIn(byCommit, "b/SKILL.md", "No frontmatter");
    assertThat(vault.get("b").version()).isOne();
  }

  @Test
  void withoutPruningARenamedFolderIsANewSkill() throws IOException {
    bringIn(false);
    repo.git("mv", "b", "c");
    Folders.write(work, "c/SKILL.md", skill("c", "bread", ""));
    assertThat(vault.importFrom(work)).isEqualTo("1 created, 1 unchanged");
    assertThat(vault.slugs()).containsExactlyInAnyOrder("a", "b", "c");
  }

  @Test
  void aCommitDoesNotTakeASkillFromElsewhereForARenamedOne() throws IOException {
    vault.create("own", "own", skill("b", "bread", ""));
    String own = vault.idOf("own");
    bringIn(true);
    assertThat(vault.idOf("own")).isEqualTo(own);
    repo.commit("Clash", "own/SKILL.md", skill("own", "oats", ""));
    assertThat(vault.follow(work, null).held())
        .containsExactly(
            new GitSummary.Held("own", own, "is in the vault, but not from this repository"));
    assertThat(vault.get("own").version()).isOne();
  }

  @Test
  void aFolderThatEqualsASkillFromElsewhereNeverDeletesIt() throws IOException {
    vault.importFrom(work);
    bringIn(true);
    repo.git("rm", "-r", "b");
    bringIn(true);
    assertThat(vault.notes.text()).contains("it did not come from this repository");
    assertThat(vault.get("b").version()).isOne();
  }
}
