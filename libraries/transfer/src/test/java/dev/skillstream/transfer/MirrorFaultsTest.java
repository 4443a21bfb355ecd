package dev.skillstream.transfer;

import static dev.skillstream.testbed.GitRepo.skill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Whatever one skill or one commit does, the others go on. */
class MirrorFaultsTest extends MirrorFixture {
  @Test
  void aFileThatBecomesMarkdownKeepsItsId() throws IOException {
    String file = vault.get("beta").resources().get(0).id();
    repo.git("mv", "skills/deep/beta/README", "skills/deep/beta/README.md");
    repo.commit("Give it an extension");
    follow();
    assertThat(vault.get("beta").resourcesByPath().get("README.md").id()).isEqualTo(file);
  }

  @Test
  void aRefusalThatNoDryRunShowsIsNarrowedToItsSkill() throws IOException {
    String beta = vault.idOf("beta");
    repo.commit(
        "Change all",
        "skills/alpha/more.md",
        "More",
        "skills/deep/beta/more.md",
        "More",
        "skills/gamma/SKILL.md",
        skill("gamma", "g", ""));
    SkillStore refusing =
        vault.beforeEachWrite(
            command -> {
              if (command.writes().stream().anyMatch(write -> beta.equals(write.id()))) {
                throw new Stop("not this one");
              }
            });
    assertThat(vault.follow(refusing, skills, GitImporter.Options.USUAL).counts())
        .isEqualTo(Map.of("created", 1L, "updated", 1L));
    assertThat(vault.notes.text())
        .contains("deep/beta keeps its last good version", "not this one");
    repo.commit("Change it again", "skills/deep/beta/last.md", "Last");
    follow();
    assertThat(vault.get("beta").resourcesByPath()).containsKeys("more.md", "last.md");
  }

  @Test
  void deletionsThatAreRefusedTogetherGoApart() throws IOException {
    repo.git("rm", "-r", "skills");
    repo.commit("Replace all", "skills/gamma/SKILL.md", skill("gamma", "g", ""));
    SkillStore small =
        vault.beforeEachWrite(
            command -> {
              if (command.writes().size() > 1) {
                throw new Stop("the command is too large");
              }
            });
    vault.follow(small, skills, GitImporter.Options.USUAL);
    assertThat(vault.slugs()).containsExactly("gamma");
    assertThat(follow().commits()).isZero();
  }

  @Test
  void aLinkedSkillIsFollowedToWhereItLedAtEachCommit() throws IOException {
    link("skills/gamma", "../shared/gamma");
    repo.commit("Link", "shared/gamma/SKILL.md", skill("gamma", "g", ""));
    follow();
    repo.commit("Unrelated", "skills/alpha/more.md", "More");
    repo.git("mv", "shared", "lib");
    link("skills/gamma", "../lib/gamma");
    repo.commit("Move the target");
    follow();
    assertThat(vault.subjectsOf(vault.idOf("gamma"))).containsExactly("Link");
  }

  @Test
  void theFolderMayOnceHaveBeenALinkOrAFile() throws IOException {
    repo.commit("A file", "more", "Nothing yet");
    link("more", ".claude/skills");
    repo.commit("A link", ".claude/skills/gamma/SKILL.md", skill("gamma", "g", ""));
    Files.delete(repo.root.resolve("more"));
    repo.git("mv", ".claude/skills", "more");
    repo.commit("A folder");
    vault.follow(repo.root.resolve("more"), null);
    assertThat(vault.subjectsOf(vault.idOf("gamma"))).containsExactly("A link");
  }

  @Test
  void onlyALinkThatLeadsNowhereIsCalledSo() throws IOException {
    link("skills/CLAUDE.md", "AGENTS.md");
    link("skills/manual", "../docs");
    link("skills/GEMINI.md", "GONE.md");
    repo.commit("Links", "skills/AGENTS.md", "Rules", "docs/guide.md", "Guide");
    follow();
    assertThat(vault.notes.text()).containsOnlyOnce("link to nothing").contains("GEMINI.md");
  }

  @Test
  void aSkillThatIsInvalidForAWhileKeepsTheMentionsOfIt() throws IOException {
    repo.commit("Break", "skills/deep/beta/SKILL.md", "No frontmatter");
    assertThat(follow().broken()).isEmpty();
    assertThat(vault.get("alpha").version()).isOne();
    repo.commit("Edit the other", "skills/alpha/more.md", "More");
    follow();
    assertThat(vault.linkTargets("alpha")).containsExactly(vault.idOf("beta"));
  }

  @Test
  void aFileWhoseNameIsNotUtf8IsSkippedWithANote() throws IOException {
    String blob = repo.git("rev-parse", "HEAD:skills/deep/beta/README");
    Path stream =
        Files.writeString(
            work.resolve("commit"),
            """
            commit refs/heads/main
            committer Test Author <author@example.com> 1800000000 +0000
            data 5
            Latin
            from refs/heads/main^0
            M 100644 %1$s "skills/alpha/caf\\351.md"
            M 100644 %1$s "skills/alpha/caf\\350.md"
            """
                .formatted(blob));
    Process git =
        new ProcessBuilder("git", "fast-import", "--quiet")
            .directory(repo.root.toFile())
            .redirectInput(stream.toFile())
            .start();
    assertThat(git.onExit().join().exitValue()).isZero();
    follow();
    assertThat(vault.get("alpha").resources()).isEmpty();
    assertThat(vault.notes.text()).contains("its name is not UTF-8");
  }

  @Test
  void aSkillThatAnotherImportHasJustDeletedIsNoFault() throws IOException {
    repo.git("rm", "-r", "skills/deep");
    repo.commit("Remove one");
    SkillStore racing =
        vault.beforeEachWrite(command -> vault.store.writeTogether("personal", command, false));
    assertThat(vault.follow(racing, skills, GitImporter.Options.USUAL).held()).isEmpty();
    assertThat(vault.slugs()).containsExactly("alpha");
    assertThat(vault.notes.text()).isEmpty();
  }

  @Test
  void aDryRunTellsWhatWouldChangeAndStoresNothing() throws IOException {
    repo.git("rm", "-r", "skills/deep");
    repo.commit("Remove one");
    repo.commit("Add one", "skills/gamma/SKILL.md", skill("gamma", "g", "See [a](../alpha/)."));
    GitSummary.Result dry =
        vault.follow(
            vault.store,
            skills,
            new GitImporter.Options(null, GitImporter.Force.NONE, false, true));
    assertThat(dry.counts()).isEqualTo(Map.of("to create", 1L, "to delete", 1L, "to update", 1L));
    assertThat(dry.broken()).containsExactly("alpha -> ../deep/beta/SKILL.md");
    assertThat(vault.slugs()).containsExactlyInAnyOrder("alpha", "beta");
    assertThat(follow().commits()).isEqualTo(dry.commits());
  }
}
