package dev.skillstream.cli.repository;

import static dev.skillstream.testbed.GitRepo.skill;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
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
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@EnumSource(CliServer.class)
class GitImportTest {
  private final CliServer backend;
  private final CliUser me;

  @TempDir Path work;
  private GitRepo repo;

  GitImportTest(CliServer backend) {
    this.backend = backend;
    me = backend.newUser();
  }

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

  private CliUser.Run follow(Object... more) {
    return me.cli(
        Stream.concat(Stream.of("import", repo.root.resolve("skills"), "--git"), Stream.of(more))
            .toArray());
  }

  private String idOf(String slug) {
    return me.http().get("/skills/" + slug).path("id").asText();
  }

  private JsonNode history(String skill) {
    return me.cli("history", skill, "--json").json();
  }

  /**
   * Each skill that a plain import of a commit's tree stores is exported the same at that commit.
   */
  private void assertEqualsEachCommit() throws IOException {
    for (String commit : repo.commits.subList(1, repo.commits.size())) {
      Path tree = work.resolve("tree-" + commit);
      repo.git("worktree", "add", "--quiet", "--detach", tree, commit);
      CliUser plain = backend.newUser();
      plain.cli("import", tree.resolve("skills"));
      plain.cli("export", tree.resolve("expected")).ok();
      me.cli("export", tree.resolve("actual"), "--at", "git:" + commit.substring(0, 8)).ok();
      Map<String, String> actual = Folders.read(tree.resolve("actual"));
      actual
          .keySet()
          .removeIf(
              path ->
                  !Files.exists(tree.resolve("expected").resolve(path.split("/")[0]))
                      && Files.exists(tree.resolve("skills").resolve(path.split("/")[0])));
      assertThat(actual)
          .as("commit %d", repo.commits.indexOf(commit))
          .isEqualTo(Folders.read(tree.resolve("expected")));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUntidyHistoryKeepsEveryIdAndEqualsEachCommit(boolean runAfterEach) throws IOException {
    follow().ok();
    String alpha = idOf("alpha");
    String beta = idOf("beta");
    String notes = me.http().get("/skills/beta").at("/resources/0/id").asText();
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
        follow().ok();
      }
    }
    follow().ok();
    assertThat(
            List.of(
                idOf("gamma"),
                idOf("alpha"),
                me.http().get("/skills/alpha").at("/resources/0/id").asText()))
        .containsExactly(alpha, beta, notes);
    assertThat(texts(history(beta), "/source/subject"))
        .containsExactly(
            "Add two",
            "Rename and rewrite",
            "Rename a file",
            "Mend it",
            "Remove it",
            "Bring it back",
            "Swap");
    assertEqualsEachCommit();
    assertThat(follow().ok().out()).startsWith("nothing new");
  }

  @Test
  void anEditInTheStoreStopsItUntilForcedAndOthersSkillsStay() throws IOException {
    me.skill("own", "");
    follow().ok();
    me.update("beta", "skillMarkdown", "Edited here");
    repo.commit("Harmless", "skills/alpha/more.md", "More");
    repo.commit("Overwrites", "skills/beta/SKILL.md", skill("beta", "b", "From git"));
    follow().failsWith(1, "beta was edited in the store");
    assertThat(history("alpha")).hasSize(2);
    follow("--force").ok();
    assertThat(me.cli("get", "beta", "--version", 2).ok().out()).contains("Edited here");
    repo.git("rm", "-r", "skills/alpha", "skills/beta");
    repo.commit("Empty", "skills/README.md", "");
    follow().ok();
    assertThat(texts(me.http().get("/skills?vault=personal").path("items"), "/slug"))
        .containsExactly("own");
  }

  @Test
  void aForcePushIsOneCommandAndAShallowCloneGoesOn() throws IOException {
    repo.commit("Doomed", "skills/doomed/SKILL.md", skill("doomed", "d", ""));
    follow().ok();
    repo.git("reset", "--hard", "HEAD~1");
    repo.commit("One", "skills/alpha/1.md", "1");
    repo.commit("Two", "skills/alpha/2.md", "2");
    assertThat(follow().ok().err()).contains("force-push");
    assertThat(history("alpha")).hasSize(2);
    me.cli("get", "doomed").failsWith(1, "deleted");
    repo.git("rm", "-r", "skills/beta");
    repo.commit("Three");
    repo.commit("Four", "README.md", "4");
    repo.git("clone", "--quiet", "--depth=1", repo.root.toUri(), work.resolve("shallow"));
    CliUser.Run run = me.cli("import", work.resolve("shallow/skills"), "--git").ok();
    assertThat(run.err()).contains("shallow");
    assertThat(run.out()).contains("deleted beta");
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
    assertThat(follow().ok().err()).contains("leads out of the repository", "Git LFS", "submodule");
    assertThat(texts(me.http().get("/skills?vault=personal").path("items"), "/slug"))
        .containsExactlyInAnyOrder("alpha", "beta", "inside");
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
    follow("--from", "HEAD").ok();
    IntStream.range(0, 3)
        .forEach(
            n ->
                assertThat(me.linkTargets("big-" + n)).containsExactly(idOf("big-" + (n + 1) % 3)));
    assertThat(texts(history("alpha"), "/source/subject")).containsExactly("Very large");
    assertThat(follow().ok().out()).startsWith("nothing new");
  }

  @Test
  void pruneKnowsARenamedFolderAndWarnsOfWhatWouldBreak() throws IOException {
    Path skills =
        Folders.write(
            repo.root.resolve("skills"),
            "caller/SKILL.md",
            skill("caller", "c", "Use the `alpha` skill."));
    me.cli("import", skills).ok();
    String beta = idOf("beta");
    repo.git("mv", "skills/beta", "skills/gamma");
    repo.git("rm", "-r", "skills/alpha");
    Folders.write(skills, "gamma/SKILL.md", skill("gamma", "b", ""));
    CliUser.Run dry = me.cli("import", skills, "--prune", "--dry-run").ok();
    assertThat(dry.out()).contains("to rename gamma", "to delete alpha");
    assertThat(dry.err()).contains("caller/SKILL.md:13");
    me.cli("import", skills, "--prune").ok();
    assertThat(idOf("gamma")).isEqualTo(beta);
  }
}
