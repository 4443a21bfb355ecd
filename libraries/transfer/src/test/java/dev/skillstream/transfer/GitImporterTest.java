package dev.skillstream.transfer;

import static dev.skillstream.testbed.GitRepo.skill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GitImporterTest {
  private final PersonalVault vault = new PersonalVault();

  @TempDir Path work;
  private GitRepo repo;

  @BeforeEach
  void startWithTwoSkills() throws IOException {
    repo = new GitRepo(work.resolve("repo"));
    repo.commit("Begin", "README.md", "No skill yet");
    repo.commit(
        "Add two",
        "skills/alpha/SKILL.md",
        skill("alpha", "a", "[b](../beta/SKILL.md), [n](../beta/notes.md)"),
        "skills/beta/SKILL.md",
        skill("beta", "b", ""),
        "skills/beta/notes.md",
        skill("x", "notes", "").repeat(3));
  }

  private GitSummary.Result follow() throws IOException {
    return vault.follow(repo.root.resolve("skills"), null);
  }

  /**
   * Each skill that a plain import of a commit's tree stores is exported the same at that commit.
   */
  private void assertEqualsEachCommit() throws IOException {
    for (String commit : repo.commits.subList(1, repo.commits.size())) {
      Path tree = work.resolve("tree-" + commit);
      repo.git("worktree", "add", "--quiet", "--detach", tree, commit);
      PersonalVault plain = new PersonalVault();
      plain.importFrom(tree.resolve("skills"));
      Map<String, String> expected = plain.export(tree.resolve("expected"), null);
      Map<String, String> actual = vault.export(tree.resolve("actual"), commit.substring(0, 8));
      actual
          .keySet()
          .removeIf(
              path ->
                  !Files.exists(tree.resolve("expected").resolve(path.split("/")[0]))
                      && Files.exists(tree.resolve("skills").resolve(path.split("/")[0])));
      assertThat(actual).as("commit %d", repo.commits.indexOf(commit)).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUntidyHistoryKeepsEveryIdAndEqualsEachCommit(boolean runAfterEach) throws IOException {
    follow();
    String alpha = vault.idOf("alpha");
    String beta = vault.idOf("beta");
    String notes = vault.get("beta").resources().get(0).id();
    List<Callable<String>> steps =
        List.of(
            () -> {
              repo.git("mv", "skills/beta", "skills/gamma");
              return repo.commit(
                  "Rename and rewrite", "skills/gamma/SKILL.md", skill("gamma", "all new", ""));
            },
            () ->
                repo.commit(
                    "Follow the rename",
                    "skills/alpha/SKILL.md",
                    skill("alpha", "a", "[b](../gamma/), [n](../gamma/notes.md)")),
            () -> repo.commit("Only the readme", "README.md", "Two skills"),
            () -> {
              repo.git("mv", "skills/gamma/notes.md", "skills/gamma/more.md");
              return repo.commit("Rename a file");
            },
            () ->
                repo.commit(
                    "Break one",
                    "skills/gamma/SKILL.md",
                    "No frontmatter",
                    "skills/refused/SKILL.md",
                    skill("refused", "r", Person.mention(UUID.randomUUID().toString()))),
            () ->
                repo.commit(
                    "Mend it", "skills/gamma/SKILL.md", skill("gamma", "all new", "Mended")),
            () -> {
              repo.git("rm", "-r", "skills/gamma");
              return repo.commit("Remove it");
            },
            () -> {
              repo.git("checkout", "HEAD~1", "--", "skills/gamma");
              return repo.commit("Bring it back");
            },
            () -> {
              repo.git("mv", "skills/alpha", "skills/x");
              repo.git("mv", "skills/gamma", "skills/alpha");
              repo.git("mv", "skills/x", "skills/gamma");
              return repo.commit(
                  "Swap",
                  "skills/alpha/SKILL.md",
                  skill("alpha", "all new", "Mended"),
                  "skills/gamma/SKILL.md",
                  skill("gamma", "a", "[b](../alpha/)"));
            },
            () -> {
              Files.createDirectory(repo.root.resolve("skills/deep"));
              repo.git("mv", "skills/alpha", "skills/deep/alpha");
              Files.createSymbolicLink(
                  repo.root.resolve("skills/gamma/same.md"), Path.of("SKILL.md"));
              return repo.commit("Move a folder");
            },
            () -> repo.commit("End without a skill", "README.md", "Done"));
    for (Callable<String> step : steps) {
      assertThatCode(step::call).doesNotThrowAnyException();
      if (runAfterEach) {
        follow();
      }
    }
    follow();
    assertThat(
            List.of(
                vault.idOf("gamma"),
                vault.idOf("alpha"),
                vault.get("alpha").resources().get(0).id()))
        .containsExactly(alpha, beta, notes);
    assertThat(vault.subjectsOf(beta))
        .containsExactly(
            "Add two",
            "Rename and rewrite",
            "Rename a file",
            "Mend it",
            "Remove it",
            "Bring it back",
            "Swap");
    assertEqualsEachCommit();
    assertThat(follow().commits()).isZero();
  }

  @Test
  void linksOutOfTheRepositorySubmodulesAndPointersAreNotedAndNotFollowed() throws IOException {
    Files.createSymbolicLink(
        repo.root.resolve("skills/outside"),
        Folders.write(work.resolve("private"), "SKILL.md", skill("outside", "o", "")));
    Files.createSymbolicLink(repo.root.resolve("skills/inside"), Path.of("../library/inside"));
    repo.commit(
        "Odd things",
        "library/inside/SKILL.md",
        skill("inside", "i", ""),
        "skills/alpha/big.bin",
        "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n");
    repo.git(
        "update-index", "--add", "--cacheinfo", "160000," + repo.commits.get(0) + ",skills/module");
    repo.git("commit", "--quiet", "--message", "Submodule");
    follow();
    assertThat(vault.notes.text()).contains("leads out of the repository", "Git LFS", "submodule");
    assertThat(vault.slugs()).containsExactlyInAnyOrder("alpha", "beta", "inside");
  }

  @Test
  void aCommitPastTheLimitsOfACommandIsSplit() throws IOException {
    for (int n = 0; n < 2_700; n++) {
      Folders.write(
          repo.root,
          "skills/big-" + n % 3 + "/" + n + ".txt",
          "File " + n,
          "skills/big-" + n % 3 + "/SKILL.md",
          skill("big-" + n % 3, "big " + n % 3, "[next](../big-" + (n + 1) % 3 + "/SKILL.md)"));
    }
    repo.commit("Very large");
    vault.follow(repo.root.resolve("skills"), "HEAD");
    IntStream.range(0, 3)
        .forEach(
            n ->
                assertThat(vault.linkTargets("big-" + n))
                    .containsExactly(vault.idOf("big-" + (n + 1) % 3)));
    assertThat(vault.subjectsOf(vault.idOf("alpha"))).containsExactly("Very large");
    assertThat(follow().commits()).isZero();
  }
}
