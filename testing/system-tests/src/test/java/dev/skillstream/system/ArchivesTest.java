package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.Served;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client archive, unpacked elsewhere, and what both archives hold. */
class ArchivesTest {
  private static final Path BUILT = Path.of("../../app/cli/target").toAbsolutePath();
  private static final String FOLDER = Served.installed().getFileName().toString();
  private static final Path CLIENT = BUILT.resolve(FOLDER.replace("-", "-client-") + ".tar.gz");
  @TempDir static Path unpacked;
  @TempDir Path work;

  @BeforeAll
  static void unpack() throws Exception {
    assertThat(
            new ProcessBuilder("tar", "-xzf", CLIENT.toString(), "-C", unpacked.toString())
                .inheritIO()
                .start()
                .waitFor())
        .isZero();
  }

  @Test
  void everyKindOfCommandRunsWithoutTheServersJars() throws Exception {
    CliUser me = Backend.SQLITE.newUser();
    GitRepo repo = new GitRepo(work.resolve("repo"));
    repo.commit(
        "Start",
        "skills/ship-it/SKILL.md",
        GitRepo.skill("ship-it", "a", ""),
        "skills/plan/SKILL.md",
        GitRepo.skill("plan", "b", "Then use the `ship-it` skill."));
    String output =
        run(
            me,
            """
            skillstream validate repo/skills --since HEAD --format markdown
            skillstream graph --folder repo/skills --format mermaid
            skillstream import repo/skills --git
            skillstream install plan --with-named --agent claude
            skillstream sync --to synced
            skillstream export exported
            skillstream rename ship-it release-it --yes
            skillstream diff plan 1 2
            skillstream history plan
            skillstream graph --format csv
            skillstream replay --format csv
            skillstream replay --into copy.db
            skillstream share create plan
            skillstream completion >/dev/null
            skillstream --help
            echo '{"changes": [{"type": "SkillCreated", "slug": "sent", "name": "Sent", "description": "d", "markdown": ""}]}' | skillstream submit -
            echo '{"jsonrpc": "2.0", "id": 1, "method": "tools/list"}' | skillstream mcp
            skillstream serve --port 1 || echo "serve: $?"
            """);
    assertThat(output)
        .contains(
            "+Then use the `release-it` skill.",
            "search_skills",
            "this is the client archive",
            "serve: 1")
        .doesNotContain("SLF4J");
    assertThat(work.resolve(".claude/skills/ship-it/SKILL.md")).exists();
    assertThat(work.resolve("copy.db")).isNotEmptyFile();
    assertThat(
            run(
                new CliUser("", "admin", Backend.SQLITE.admin()),
                "skillstream dead-letters; skillstream backup store.backup; ls"))
        .contains("store.backup");
  }

  @Test
  void theArchivesAreSmallAndListTheirLibraries() throws IOException {
    String platform = Files.readString(Served.installed().resolve("lib/platform")).strip();
    assertThat(Files.size(CLIENT)).isLessThan(20_000_000);
    if (!platform.equals("all")) {
      assertThat(
              Files.size(
                  BUILT.resolve(FOLDER.replace("-", "-server-") + "-" + platform + ".tar.gz")))
          .isLessThan(85_000_000);
    }
    String ours = FOLDER.substring(FOLDER.indexOf('-')) + ".jar";
    for (Path home : List.of(unpacked.resolve(FOLDER), Served.installed())) {
      String listed = Files.readString(home.resolve("THIRD-PARTY.txt"));
      List<Path> jars = new ArrayList<>();
      try (Stream<Path> files = Files.list(home.resolve("lib"))) {
        files
            .filter(file -> file.toString().endsWith(".jar") && !file.toString().endsWith(ours))
            .forEach(jars::add);
      }
      assertThat(listed)
          .contains("Lists of " + jars.size() + " third-party")
          .doesNotContain("Unknown license");
      for (Path jar : jars) {
        String name = jar.getFileName().toString();
        assertThat(name).doesNotContainPattern("(?i)-(rc|alpha|beta|m)[0-9]|snapshot");
        assertThat(listed)
            .contains(":" + name.replaceFirst("-(?=[0-9])", ":").replace(".jar", " "));
        try (ZipFile zip = new ZipFile(jar.toFile())) {
          assertThat(
                  zip.stream()
                      .filter(entry -> entry.getName().matches(".*[.](so|dll|dylib|jnilib)"))
                      .count())
              .as(name)
              .isLessThanOrEqualTo(
                  platform.equals("all")
                      ? Long.MAX_VALUE
                      : home.equals(Served.installed()) ? 1 : 4);
        }
      }
    }
  }

  private String run(CliUser person, String script) throws Exception {
    Map<String, String> environment = new HashMap<>(person.environment());
    environment.put("PATH", unpacked.resolve(FOLDER) + ":" + System.getenv("PATH"));
    Child shell =
        new Child(
            List.of("bash", "-euc", "cd \"$0\"\n" + script, work.toString()),
            environment,
            Files.createTempFile(work, "output", ".txt"));
    assertThat(shell.awaitExit()).as(shell.output()).isZero();
    return shell.output();
  }
}
