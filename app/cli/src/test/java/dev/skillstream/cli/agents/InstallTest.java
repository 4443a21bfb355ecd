package dev.skillstream.cli.agents;

import static dev.skillstream.testbed.Person.mention;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.Http;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InstallTest {
  private final CliUser me = CliServer.SQLITE.newUser();
  private final String base =
      me.skill(
          "base", "One", "resources", List.of(Http.object("path", "go.sh", "content", "true")));
  @TempDir Path work;
  private Path project;
  private Path skills;

  @BeforeEach
  void installOne() throws IOException {
    me.skill("merely-named", "");
    me.skill("root", "See " + mention(base) + " and `merely-named`.");
    project = Files.createDirectory(work.resolve("project"));
    skills = project.resolve(".claude/skills");
    assertThat(install("root", "--agent", "claude").ok().out())
        .contains("root links to it", "only named: merely-named");
  }

  private CliUser.Run install(Object... arguments) {
    return me.cli(
        Stream.concat(Stream.of("install", "--project", project), Stream.of(arguments)).toArray());
  }

  private static Map<String, String> filesIn(Path folder) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path path : all.toList()) {
        files.put(
            folder.relativize(path).toString(),
            Files.isDirectory(path) ? "" : Files.readString(path));
      }
    }
    return files;
  }

  @Test
  void theLockGivesTheSameBytesAfterTheStoreHasMovedOn() throws IOException {
    assertThat(skills.resolve("root/SKILL.md")).content().contains("../base/SKILL.md");
    me.update(base, "skillMarkdown", "Two", "slug", "ground");
    Path other = Files.createDirectory(work.resolve("other"));
    Files.copy(project.resolve("skillstream.lock"), other.resolve("skillstream.lock"));
    me.cli("install", "--project", other).ok();
    assertThat(filesIn(other)).isEqualTo(filesIn(project));
    assertThat(other.resolve("skillstream.lock")).content().doesNotContain(me.http().token());
    assertThat(install("--update").ok().out())
        .containsPattern("removed +base")
        .containsPattern("updated +root +v1 +SKILL.md");
    assertThat(skills.resolve("root/SKILL.md")).content().contains("../ground/SKILL.md");
  }

  @Test
  void aNewVersionWithTheSameFilesIsAnUpdate() {
    me.update(base, "skillMarkdown", "Two");
    me.update(base, "skillMarkdown", "One");
    assertThat(install("--update").ok().out()).containsPattern("updated +base +v1 -> v3");
    assertThat(install("--update").ok().out()).containsPattern("unchanged +base +v3");
  }

  @Test
  void aLocalEditInTheWayLeavesEverythingAsItWas() throws IOException {
    me.update(base, "skillMarkdown", "Two");
    me.update("root", "skillMarkdown", "New " + mention(base));
    Files.writeString(skills.resolve("root/SKILL.md"), "mine");
    Map<String, String> before = filesIn(project);
    install("--update", "--agent", "codex")
        .failsWith(1, skills.resolve("root/SKILL.md") + " has local changes");
    assertThat(filesIn(project)).isEqualTo(before);
    assertThat(install("--update", "--force").ok().out()).contains("v1 -> v2");
  }

  @Test
  void removingTakesAwayOnlyWhatNothingElseNeeds() {
    me.skill("second", mention(base));
    install("second").ok();
    install("--remove", "root").ok();
    assertThat(skills.toFile().list()).containsExactlyInAnyOrder("base", "second");
    install("--remove", "second").ok();
    assertThat(skills).isEmptyDirectory();
  }

  @Test
  void aNamesakeFromAnotherVaultGetsAFolderOfItsOwn() {
    String team = me.newVault();
    install(me.skill("theirs", mention(me.skill("base", "Team", "vaultId", team)), "vaultId", team))
        .ok();
    assertThat(skills.resolve("theirs/SKILL.md"))
        .content()
        .containsPattern("\\.\\./team-\\w+-base/SKILL.md");
    assertThat(skills.resolve("base/SKILL.md")).content().contains("One");
  }

  @Test
  void aDamagedLockIsRefused() throws IOException {
    for (String text :
        List.of("<<<<<<< HEAD", "{}", "null", "{\"agents\": [], \"skills\": {\"a\": {}}}")) {
      Files.writeString(project.resolve("skillstream.lock"), text);
      install().failsWith(1, "is damaged");
    }
  }

  @Test
  void aDamagedLockIsToldByItsLineAndField() throws IOException {
    Path lock = project.resolve("skillstream.lock");
    String whole = Files.readString(lock);
    Files.writeString(lock, whole.replaceFirst("\"version\": 1,", "$0,"));
    install("--check").failsWith(1, "damaged at line 8: it is not JSON");
    Files.writeString(lock, whole.replaceFirst("(\"at\": \"[\\d-]+)T", "$1 "));
    install("--check").failsWith(1, "damaged at line 9: skills.base.at must be a time");
  }

  @ParameterizedTest
  @ValueSource(strings = {"merge", "diff3"})
  void twoBranchesThatEachAddASkillAreJoined(String style) throws IOException {
    me.skill("task-one", "See " + mention(base));
    me.skill("task-two", "");
    GitRepo repo = new GitRepo(project);
    repo.commit("Begin", ".gitignore", ".claude/");
    install("task-one").ok();
    repo.commit("One");
    repo.git("checkout", "--quiet", "-b", "other", "HEAD~1");
    install("task-two").ok();
    repo.commit("Two");
    assertThatThrownBy(() -> repo.git("-c", "merge.conflictStyle=" + style, "merge", "main"))
        .hasMessageContaining("CONFLICT");
    install("--check").failsWith(1, "has a merge conflict");
    assertThat(install().ok().err()).contains("pins of both sides");
    assertThat(install("--check").ok().out()).contains("base", "root", "task-one", "task-two");
  }
}
