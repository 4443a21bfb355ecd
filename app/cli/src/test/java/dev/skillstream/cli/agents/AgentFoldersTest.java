package dev.skillstream.cli.agents;

import static dev.skillstream.testbed.Folders.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code sync --agent} leaves where agents look. */
class AgentFoldersTest {
  private final CliUser me = CliServer.SQLITE.newUser();
  private final Path home = me.home();
  private final Path claude = home.resolve(".claude/skills");
  @TempDir Path work;

  @Test
  void everyFolderIsValidAndItsLinksResolve() throws IOException {
    String team = Person.unique("crew");
    me.cli("vault", "create", team).ok();
    Folders.write(
        work,
        "team/review/SKILL.md",
        page("review", "Team."),
        "team/review/x.sh",
        "",
        "team/a/SKILL.md",
        page("a", "[r](../review/) [r](../review) [x](../review/x.sh) `sh ../review/x.sh`"),
        "own/review/SKILL.md",
        page("review", "Mine."),
        "own/noname/SKILL.md",
        "---\ndescription: Tea: green\n---\nB");
    me.cli("import", work.resolve("team"), "--vault", team).ok();
    me.cli("import", work.resolve("own")).ok();
    me.cli("duplicate", "personal/review").ok();
    me.skill("deploy", "B", "name", "Deploy it");
    assertThat(me.cli("sync", "--agent", "claude").ok().err())
        .contains("a path in code names ../review");
    assertThat(me.cli("validate", claude, "--strict").ok().out()).contains("7 skills");
    assertThat(claude.resolve("a/SKILL.md"))
        .content()
        .contains(
            "[r](../%s-review/SKILL.md) [r](../%<s-review/SKILL.md) [x](../%<s-review/x.sh)"
                .formatted(team));
    assertThat(claude.resolve("noname/SKILL.md"))
        .content()
        .contains("name: noname", "'Tea: green'");

    assertThat(me.cli("import", claude).ok().out()).isEqualTo("3 skipped, 4 unchanged\n");
    assertThat(me.http().get("/skills/review?vault=personal").path("originalMarkdown").asText())
        .isEqualTo("Mine.");
  }

  @Test
  void foldersInTheEarlierLayoutMoveWithTheirLocalEdits() throws IOException {
    me.skill("runbook", "one", "vaultId", me.newVault());
    Path earlier = home.resolve(".codex/skills");
    me.cli("sync", "--to", earlier).ok();
    Folders.write(
        earlier,
        "system-default--skillstream/SKILL.md",
        "my edit",
        "system-default--skillstream/mine.txt",
        "kept");
    me.cli("sync", "--agent", "codex").ok();
    assertThat(Folders.read(earlier)).isEmpty();
    assertThat(Folders.read(home.resolve(".agents/skills")))
        .containsEntry("skillstream/SKILL.md", "- my edit")
        .containsKeys("skillstream/mine.txt", "runbook/SKILL.md");
  }

  @Test
  void eachAgentGetsTheFolderThatItReads() {
    Map<String, String> environment = new HashMap<>(me.environment());
    environment.put("CLAUDE_CONFIG_DIR", work.toString());
    CliUser.run(environment, "", "sync", "--agent", "claude,copilot,gemini,windsurf").ok();
    assertThat(
            List.of(
                work,
                home.resolve(".copilot"),
                home.resolve(".gemini"),
                home.resolve(".codeium/windsurf")))
        .allSatisfy(base -> assertThat(base.resolve("skills/skillstream/SKILL.md")).exists());
    assertThat(claude).doesNotExist();
  }

  @Test
  void editingOneFieldKeepsTheQuotesThatOtherReadersNeed() throws IOException {
    me.cli(
            "import",
            Folders.write(
                work.resolve("q"),
                "SKILL.md",
                "---\n"
                    + "name: q\n"
                    + "description: Test\n"
                    + "metadata:\n"
                    + "  ok: \"yes\"\n"
                    + "  at: \"12:30\"\n"
                    + "  day: \"2026-01-02\"\n"
                    + "---\n"
                    + "B"))
        .ok();
    me.update("q", "description", "New");
    me.cli("sync", "--to", work.resolve("d")).ok();
    assertThat(work.resolve("d/q/SKILL.md"))
        .content()
        .containsPattern("ok: ['\"]yes")
        .containsPattern("at: ['\"]12:30")
        .containsPattern("day: ['\"]2026");
  }
}
