package dev.skillstream.cli.repository;

import static dev.skillstream.testbed.GitRepo.skill;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What an import of a repository prints, and the queries by commit on each database. */
@ParameterizedClass
@EnumSource(CliServer.class)
class GitImportTest {
  private final CliUser me;

  @TempDir Path work;
  private GitRepo repo;

  GitImportTest(CliServer backend) {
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

  @Test
  void thePastIsReadByCommitAndADeletedSkillComesBack() throws IOException {
    repo.git("rm", "-r", "skills/beta");
    repo.commit("Remove it");
    String without = repo.commit("Only the readme", "README.md", "One skill");
    follow("--from", "HEAD~2").ok();
    repo.git("checkout", "HEAD~2", "--", "skills/beta");
    Files.createSymbolicLink(repo.root.resolve("skills/outside"), work);
    repo.commit(
        "Bring it back",
        "skills/beta/big.bin",
        "version https://git-lfs.github.com/spec/v1\noid\n");
    repo.git(
        "update-index", "--add", "--cacheinfo", "160000," + repo.commits.get(0) + ",skills/module");
    repo.git("commit", "--quiet", "--message", "Submodule");
    assertThat(follow().ok().err()).contains("leads out of the repository", "Git LFS", "submodule");
    assertThat(texts(history("beta"), "/source/subject"))
        .containsExactly("Add two", "Remove it", "Bring it back");
    me.cli("export", work.resolve("then"), "--at", "git:" + without.substring(0, 8)).ok();
    assertThat(Folders.read(work.resolve("then"))).containsOnlyKeys("alpha/SKILL.md");
    assertThat(follow().ok().out()).startsWith("nothing new");
  }

  @Test
  void anEditInTheStoreIsHeldBackUntilForcedAndOthersSkillsStay() throws IOException {
    me.skill("own", "");
    follow().ok();
    me.update("beta", "skillMarkdown", "Edited here");
    repo.commit("Harmless", "skills/alpha/more.md", "More");
    repo.commit("Overwrites", "skills/beta/SKILL.md", skill("beta", "b", "From git"));
    follow().failsWith(1, "beta was edited in the store");
    assertThat(history("alpha")).hasSize(2);
    follow().failsWith(1, "beta was edited in the store");
    follow("--force", "alpha").failsWith(1, "beta was edited in the store");
    assertThat(follow("--force=beta", "--dry-run").ok().out()).contains("1 to update");
    follow().failsWith(1, "held back");
    me.cli("import", "--git", "--force", repo.root.resolve("skills")).ok();
    assertThat(me.cli("get", "beta", "--version", 2).ok().out()).contains("Edited here");
    repo.git("rm", "-r", "skills/alpha", "skills/beta");
    repo.commit("Empty", "skills/README.md", "");
    follow().ok();
    assertThat(texts(me.http().get("/skills?vault=personal").path("items"), "/slug"))
        .containsExactly("own");
  }

  @Test
  void anEditInTheStoreGoesThroughAPullRequest() throws IOException {
    follow().ok();
    me.update("beta", "skillMarkdown", "Edited here\n");
    assertThat(me.cli("export", repo.root.resolve("skills"), "--git").ok().out())
        .startsWith("exported beta");
    assertThat(repo.git("status", "--porcelain")).isEqualTo("M skills/beta/SKILL.md");
    repo.commit("Take the edit");
    follow().ok();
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
