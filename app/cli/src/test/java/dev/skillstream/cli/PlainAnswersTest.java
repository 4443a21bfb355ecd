package dev.skillstream.cli;

import static dev.skillstream.testbed.Folders.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Folders;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commands store what an author meant, and say what really happened. */
class PlainAnswersTest {
  private final CliUser me = CliServer.SQLITE.newUser();

  @TempDir Path work;

  @Test
  void aDescriptionIsNotCutAtAHashSign() throws IOException {
    assertThat(
            me.cli(
                    "import",
                    Folders.write(
                        work,
                        "a/SKILL.md",
                        page("a", "").replace("About it", "Fixes issue #12 quickly")))
                .ok()
                .err())
        .contains("#12");
    assertThat(me.http().get("/skills/a").path("description").asText())
        .isEqualTo("Fixes issue #12 quickly");
  }

  @Test
  void aFileThatIsNamedInCodeIsMentioned() throws IOException {
    me.cli(
            "validate",
            "--strict",
            Folders.write(
                work, "a/SKILL.md", page("a", "Run `scripts/go.sh`."), "a/scripts/go.sh", ""))
        .ok();
  }

  @Test
  void anAgentsCopyGivesWayToItsSource() throws IOException {
    assertThat(
            me.cli(
                    "import",
                    Folders.write(
                        work,
                        ".cursor/skills/x/SKILL.md",
                        page("x", "Stale"),
                        "skills/x/SKILL.md",
                        page("x", "Source")))
                .ok()
                .err())
        .contains("copy of skills/x");
    assertThat(me.http().get("/skills/x").path("originalMarkdown").asText()).isEqualTo("Source");
  }

  @Test
  void aMissingFileAMissingHeadingAndAnAngleBracketAreNoted() throws IOException {
    Folders.write(
        work,
        "a/SKILL.md",
        page(
                "a",
                "Open `references/playbook.md`, [a](references/a.md#gone) and"
                    + " [b](references/a.md#set-up--run).")
            .replace("About it", "Builds a <my-card> element"),
        "a/references/a.md",
        "# Set up & `run`\n");
    CliUser.Run run = me.cli("validate", "--strict", work);
    assertThat(run.exitCode()).isOne();
    assertThat(run.err())
        .contains("no file references/playbook.md", "no heading #gone", "angle bracket")
        .doesNotContain("set-up");
    me.cli("import", work).ok();
    assertThat(me.cli("report", "--named").ok().out())
        .contains("a/SKILL.md:5 -> references/playbook.md");
  }

  @Test
  void referencesInAPipeSaysThatOthersNameTheSkill() {
    me.skill("code-check", "");
    me.skill("caller", "Use the `code-check` skill.");
    assertThat(me.cli("references", "code-check").ok().err()).contains("named by 1 skill");
  }

  @Test
  void aDeletedOrRenamedSkillIsSaidToBeSo() {
    me.skill("deploy-apps", "");
    me.delete(me.skill("deploy-app", ""));
    me.skill("caller", "Use the `deploy-app` skill.");
    me.cli("get", "deploy-app").failsWith(1, "skillstream restore");
    assertThat(me.cli("report", "--named").ok().out())
        .contains("deploy-app")
        .doesNotContain("did you mean");
    me.update("caller", "slug", "other");
    me.cli("get", "caller").failsWith(1, "renamed to personal/other");
  }

  @Test
  void doingNothingIsSaid() {
    me.skill("a", "");
    assertThat(me.cli("revert", "a", "--to", 1).ok().out()).startsWith("unchanged");
    assertThat(me.cli("submit", "-").err()).contains("no command");
  }

  @Test
  void aMembersRefusedWriteNamesANextStep() {
    CliUser owner = CliServer.SQLITE.newUser();
    String team = owner.newVault();
    owner.admit(me, team, "member");
    me.cli("delete", owner.skill("theirs", "", "vaultId", team), "--yes")
        .failsWith(1, "ask the vault's owner");
  }
}
