package dev.skillstream.cli.repository;

import static dev.skillstream.testbed.GitRepo.skill;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliUser;
import dev.skillstream.json.Json;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code validate --since} and {@code graph --folder}, which use no server. */
class PullRequestTest {
  private static final String USER =
      skill(
          "user",
          "u",
          "See [it](../deploy/SKILL.md) and [how](../deploy/references/how.md).\n"
              + "Use the `deploy` skill.\n"
              + "Run `sh ../deploy/scripts/go.sh`.\n"
              + "Read [the guide](../../docs/guide.md).");

  @TempDir Path work;
  private GitRepo repo;
  private Path skills;

  @BeforeEach
  void branchFromAnUntidyMain() throws IOException {
    repo = new GitRepo(work);
    skills = work.resolve("skills");
    repo.commit(
        "Begin",
        "docs/guide.md",
        "",
        "skills/user/SKILL.md",
        USER,
        "skills/deploy/SKILL.md",
        skill("deploy", "d", "`scripts/go.sh`, references/how.md"),
        "skills/deploy/scripts/go.sh",
        "true",
        "skills/deploy/references/how.md",
        skill("x", "how", ""),
        "skills/deploy/assets/unmentioned.txt",
        "",
        "skills/invalid/SKILL.md",
        "No frontmatter");
    repo.git("checkout", "--quiet", "-b", "change");
  }

  private CliUser.Run validate(Object... more) {
    return CliUser.run(
        Map.of(),
        "",
        Stream.concat(Stream.of("validate", skills, "--since", "main"), Stream.of(more)).toArray());
  }

  private List<String> problems() {
    return Json.parse(validate("--json").out())
        .path("problems")
        .valueStream()
        .map(
            problem ->
                problem.path("code").asText()
                    + " "
                    + problem.path("file").asText()
                    + ":"
                    + problem.path("line").asText())
        .toList();
  }

  @Test
  void oldFaultsAndMainsLaterCommitsDoNotFailAChange() throws IOException {
    repo.git("checkout", "--quiet", "main");
    repo.commit("Main moves on", "skills/later/SKILL.md", skill("later", "l", ""));
    repo.git("checkout", "--quiet", "change");
    repo.commit(
        "Edit",
        "skills/deploy/SKILL.md",
        skill("deploy", "d", "More.\n`scripts/go.sh`, references/how.md"));
    assertThat(validate("--strict").ok().out())
        .containsPattern("changed +deploy +used by user")
        .contains("2 older findings")
        .doesNotContain("later");
  }

  @Test
  void aRemovedSkillBreaksEachLinkNameAndPathToIt() throws IOException {
    repo.git("rm", "-r", "skills/deploy", "docs");
    assertThat(problems())
        .containsExactly(
            "broken-path user/SKILL.md:13",
            "broken-path user/SKILL.md:13",
            "broken-name user/SKILL.md:14",
            "broken-path user/SKILL.md:15",
            "broken-path user/SKILL.md:16");
    assertThat(validate().exitCode()).isOne();
  }

  @Test
  void aNewFaultFailsEvenInAFileThatGitDoesNotTrack() throws IOException {
    Folders.write(skills, "deploy/assets/new.txt", "");
    assertThat(problems()).containsExactly("unmentioned-file deploy/assets/new.txt:null");
    assertThat(validate("--strict").exitCode()).isOne();
    validate().ok();
    Folders.write(skills, "new/SKILL.md", skill("new", "n", "[Gone](references/gone.md)"));
    assertThat(validate().exitCode()).isOne();
    validate("--lenient").ok();
  }

  @Test
  void fixFollowsARenamedSkillAndItsRenamedFiles() throws IOException {
    repo.git("mv", "skills/deploy", "skills/ship-it");
    repo.git("mv", "skills/ship-it/references/how.md", "skills/ship-it/references/steps.md");
    repo.git("mv", "skills/ship-it/scripts/go.sh", "skills/ship-it/scripts/run.sh");
    Folders.write(
        skills, "ship-it/SKILL.md", skill("ship-it", "d", "`scripts/go.sh`, references/how.md"));
    validate().failsWith(1, "it is now ship-it;");
    assertThat(validate("--fix").ok().out()).contains("deploy -> ship-it", "rewrote 6 references");
    assertThat(skills.resolve("user/SKILL.md"))
        .hasContent(
            USER.replace("deploy", "ship-it")
                .replace("how.md", "steps.md")
                .replace("go.sh", "run.sh"));
    assertThat(skills.resolve("ship-it/SKILL.md"))
        .content()
        .contains("`scripts/run.sh`, references/steps.md");
  }

  @Test
  void aHostileFileNameStaysTextInEachFormat() throws IOException {
    Folders.write(skills, "deploy/assets/a,b`|<img>%\n::error::x.txt", "");
    assertThat(validate("--format", "github").out().lines())
        .noneMatch(line -> line.startsWith("::error::x"))
        .anyMatch(
            line ->
                line.contains(
                    "file=skills/deploy/assets/a%2Cb`|<img>%25%0A%3A%3Aerror%3A%3Ax.txt,"));
    assertThat(
            texts(
                Json.parse(validate("--format", "sarif").out()).at("/runs/0/results"),
                "/locations/0/physicalLocation/artifactLocation/uri"))
        .isNotEmpty()
        .allMatch(uri -> URI.create(uri).getPath().endsWith("<img>%\n::error::x.txt"));
    assertThat(validate("--format", "markdown").out())
        .contains(
            "` skills/deploy/assets/a,b'\\|<img>% ::error::x.txt `",
            "n0[\"deploy (changed)\"]", "n1 --> n0");
  }

  @Test
  void aFolderIsDrawn() throws IOException {
    Folders.write(skills, "odd/SKILL.md", skill("'a\"] --> x'", "o", ""));
    assertThat(
            CliUser.run(Map.of(), "", "graph", "--folder", skills, "--format", "mermaid")
                .ok()
                .out())
        .isEqualTo(
            "flowchart LR\n"
                + "  n0[\"deploy\"]\n"
                + "  n1[\"a#34;#93; --#62; x\"]\n"
                + "  n2[\"user\"]\n"
                + "  n2 --> n0\n"
                + "  n2 -. \"named\" .-> n0\n");
  }

  @Test
  void aRevisionOrARepositoryThatIsNotThereIsNamed(@TempDir Path elsewhere) {
    CliUser.run(Map.of(), "", "validate", skills, "--since=--output=x")
        .failsWith(1, "no commit \"--output=x\"");
    CliUser.run(Map.of(), "", "validate", elsewhere, "--since", "main")
        .failsWith(1, "not in a git work tree");
  }

  @Test
  void annotationsStartAtTheTopOfTheRepositoryAndNameTheirPlace() throws IOException {
    repo.commit("An agent", "agents/ops.md", "Use the `deploy` skill.");
    assertThat(CliUser.run(Map.of(), "", "validate", skills, "--format", "github").out())
        .contains(
            "::error file=skills/invalid/SKILL.md,title=no-frontmatter::skills/invalid/SKILL.md: ");
    repo.git("rm", "-r", "skills/deploy");
    assertThat(validate("--format", "github").out())
        .contains("::error file=agents/ops.md,line=1,title=broken-name::agents/ops.md:1: ");
    assertThat(Json.parse(validate("--format", "sarif").out()).at("/runs/0/tool/driver/rules"))
        .hasSize(2)
        .allSatisfy(
            rule ->
                assertThat(
                        Stream.of("shortDescription", "fullDescription", "help")
                            .map(key -> rule.path(key).path("text").asText()))
                    .noneMatch(String::isEmpty));
  }
}
