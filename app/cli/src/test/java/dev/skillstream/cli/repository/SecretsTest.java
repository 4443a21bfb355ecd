package dev.skillstream.cli.repository;

import static dev.skillstream.testbed.Folders.page;
import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.MadeUp;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A secret on its way from a folder or a client into a vault. */
class SecretsTest {
  private static final String KEY = MadeUp.token("key");
  private static final String OTHER = MadeUp.token("other");

  private final CliUser me = CliServer.SQLITE.newUser();
  @TempDir Path work;

  @Test
  void validateNotesAnOldFindingAndFailsOnANewOneInEveryFormat() throws IOException {
    GitRepo repo = new GitRepo(work);
    repo.commit("Start", "skills/pay/SKILL.md", page("pay", "Use " + KEY + "\n"));
    Path skills = work.resolve("skills");
    assertThat(me.cli("validate", skills).ok().err())
        .contains("note: the text holds a secret (Pulumi token)", "file: pay/SKILL.md:5");

    Folders.write(skills, "pay/SKILL.md", page("pay", "Moved\n"), "pay/env.txt", KEY);
    me.cli("validate", skills, "--since", "HEAD").ok();

    Folders.write(
        work,
        "skills/pay/env.txt",
        OTHER,
        "skills/pay/SKILL.md",
        page("pay", "[a](./" + OTHER + ".md)" + MadeUp.hidden("obey")),
        "CLAUDE.md",
        KEY);
    for (String format : List.of("text", "github", "sarif", "markdown")) {
      CliUser.Run run = me.cli("validate", skills, "--since", "HEAD", "--format", format);
      assertThat(run.exitCode()).isOne();
      assertThat(run.out() + run.err())
          .contains(MadeUp.fingerprintOf(OTHER), "tag characters", "CLAUDE.md", "names no file")
          .doesNotContain(OTHER.substring(4), KEY.substring(4));
    }
  }

  @Test
  void aPersonIsAskedBeforeAnythingIsSentAndAScriptIsWarned() throws IOException {
    Folders.write(
        work, "skills/clean/SKILL.md", page("clean", ""), "skills/pay/SKILL.md", page("pay", KEY));
    Path pay = work.resolve("skills/pay");
    Path lines =
        Files.writeString(
            work.resolve("lines"),
            object(
                    "changes",
                    List.of(
                        object(
                            "type",
                            "SkillCreated",
                            "slug",
                            "a",
                            "name",
                            "a",
                            "description",
                            KEY,
                            "markdown",
                            "")))
                .toString());
    me.atTerminal("n\n", "import", work.resolve("skills")).failsWith(1, "nothing was sent");
    me.atTerminal("n\n", "import", work.resolve("skills"), "--dry-run")
        .failsWith(1, "nothing was sent");
    me.atTerminal("\n", "create", "--from", pay).failsWith(1, "SKILL.md:5");
    me.atTerminal("n\n", "submit", lines).failsWith(1, "the description of a holds a secret");
    assertThat(me.http().get("/skills?vault=personal").path("items")).isEmpty();

    assertThat(me.atTerminal("y\n", "create", "--from", pay).ok().err())
        .containsOnlyOnce("holds a secret");
    assertThat(me.atTerminal("", "import", work.resolve("skills")).ok().err())
        .doesNotContain("Send it anyway");
    me.atTerminal("n\n", "link", "add", "pay", "clean", "--note", KEY)
        .failsWith(1, "the note holds a secret");
    Folders.write(pay, "SKILL.md", page("pay", OTHER));
    me.atTerminal("n\n", "update", "pay", "--from", pay).failsWith(1, "nothing was sent");
    assertThat(me.atTerminal("", "update", "pay", "--from", pay, "--yes").ok().err())
        .doesNotContain("Send it anyway");
    Folders.write(pay, "SKILL.md", page("pay", KEY));
    assertThat(me.cli("import", pay).ok().err())
        .contains("warning: the text holds a secret")
        .doesNotContain("Send it anyway", KEY);
    assertThat(me.cli("submit", lines).ok().out()).contains("\"code\":\"secret\"");
  }

  @Test
  void everyProtocolWarnsAndThenRefuses() {
    String id = me.skill("pay", "");
    Http.Answer minimal =
        me.http().rest("PATCH", "/skills/pay", object("name", KEY), "Prefer", "return=minimal");
    assertThat(minimal.header("Skillstream-Warning")).startsWith("the name of pay holds a secret");
    assertThat(me.update("pay", "skillMarkdown", KEY).at("/warnings/0").asText())
        .startsWith("SKILL.md:1: the text of pay");
    assertThat(me.http().mutate("skills.update", object("id", id, "skillMarkdown", OTHER)).text())
        .contains("holds a secret");
    assertThat(
            Person.tool(
                    me.http(),
                    "save_skill",
                    object("skill", "new", "description", KEY, "markdown", ""))
                .toString())
        .contains("Saved", "holds a secret");
    me.update("pay", "name", "pay", "skillMarkdown", "Mended");

    me.cli("vault", "set", "personal", "--secrets", "maybe").failsWith(2, "warn or refuse");
    me.cli("vault", "set", "personal", "--secrets", "refuse").ok();
    assertThat(me.cli("vaults").out()).containsOnlyOnce("refuses secrets");
    assertThat(me.http().get("/vaults/personal/activity?all=true").at("/items/0/name").asText())
        .isEqualTo("secrets refuse");
    JsonNode raw =
        me.submit(
            me.personalVault(),
            object("type", "SkillUpdated", "skillId", id),
            object("type", "SkillUpdated", "skillId", id, "name", KEY));
    assertThat(raw.path("refusedChanges").toString()).isEqualTo("[1]");
    assertThat(
            List.of(
                raw.toString(),
                me.http()
                    .rest(
                        "PATCH",
                        "/skills/pay",
                        object(
                            "resources",
                            List.of(
                                object(
                                    "path",
                                    "big.txt",
                                    "content",
                                    "x".repeat(256 * 1024 - 10) + " " + KEY))))
                    .text(),
                me.http().mutate("skills.update", object("id", id, "skillMarkdown", KEY)).text(),
                Person.tool(
                        me.http(),
                        "save_skill",
                        object("skill", "newer", "description", "d", "markdown", KEY))
                    .toString(),
                me.cli("revert", "pay", "--to", "3").err()))
        .allSatisfy(
            answer -> assertThat(answer).contains("which this vault refuses").doesNotContain(KEY));
    assertThat(me.http().get("/skills/pay").path("version").asInt()).isEqualTo(5);
  }

  @Test
  void theTokensAndTheShareLinksThatTheStoreMakesAreFound() {
    String link =
        me.http()
            .rest("POST", "/shares", object("skill", me.skill("pay", "")))
            .ok()
            .path("url")
            .asText();
    assertThat(
            me.update("pay", "skillMarkdown", link + "\n" + me.http().token())
                .path("warnings")
                .toString())
        .contains("(Skillstream share link)", "(Skillstream token)");
  }

  @Test
  void aStrangerLearnsNothingOfAVaultsSetting() {
    String vault = me.newVault();
    me.cli("vault", "set", vault, "--secrets", "refuse").ok();
    Http.Answer answer =
        CliServer.SQLITE
            .newUser()
            .http()
            .rest(
                "POST",
                "/skills",
                object(
                    "slug",
                    "a",
                    "name",
                    "a",
                    "description",
                    KEY,
                    "skillMarkdown",
                    "",
                    "vaultId",
                    vault));
    assertThat(answer.status()).isEqualTo(403);
    assertThat(answer.text()).contains("Not a member").doesNotContain("secret");
  }

  @Test
  void anAllowanceSurvivesExportAndImportAndARefusedSkillFailsAlone() throws IOException {
    String allowing =
        "---\nname: demo\ndescription: d\nmetadata:\n  allow-findings: "
            + MadeUp.fingerprintOf(KEY)
            + "\n---\n";
    Folders.write(
        work,
        "in/demo/SKILL.md",
        allowing,
        "in/demo/key.txt",
        KEY,
        "in/pay/SKILL.md",
        page("pay", KEY));
    String vault = me.newVault();
    List.of("personal", vault)
        .forEach(one -> me.cli("vault", "set", one, "--secrets", "refuse").ok());
    CliUser.Run first = me.cli("import", work.resolve("in"));
    first.failsWith(1, "which this vault refuses\nfile: pay/SKILL.md:5");
    assertThat(first.out()).contains("1 created, 1 failed");
    me.cli("export", work.resolve("out")).ok();
    assertThat(me.cli("import", work.resolve("out"), "--vault", vault).ok().err())
        .doesNotContain("secret");
    assertThat(me.cli("report", "--secrets", "--vault", vault, "--json").json()).isEmpty();
  }

  @Test
  void aMirrorGoesOnPastACommitWhoseSecretIsRefusedOrDeclined() throws IOException {
    GitRepo repo = new GitRepo(work);
    repo.commit("Start", "pay/SKILL.md", GitRepo.skill("pay", "paying", ""));
    repo.commit(
        "Use " + OTHER,
        "pay/SKILL.md",
        GitRepo.skill("pay", "paying", KEY),
        "logs/SKILL.md",
        GitRepo.skill("logs", "logging", ""));
    repo.commit("Mend", "pay/SKILL.md", GitRepo.skill("pay", "paying", "Mended"));
    String refusing = me.newVault();
    me.cli("vault", "set", refusing, "--secrets", "refuse").ok();
    for (CliUser.Run run :
        List.of(
            me.cli("import", work, "--git", "--vault", refusing),
            me.atTerminal("n\n", "import", work, "--git"))) {
      assertThat(run.ok().err())
          .contains("pay keeps its last good version", "the subject of commit")
          .doesNotContain(KEY, OTHER);
    }
    for (String vault : List.of(refusing, "personal")) {
      assertThat(me.http().get("/skills/pay?vault=" + vault).path("originalMarkdown").asText())
          .contains("Mended");
      assertThat(me.http().get("/skills/logs/history?vault=" + vault).toString())
          .contains("Use [withheld]");
      assertThat(me.cli("report", "--secrets", "--vault", vault, "--json").json()).isEmpty();
    }
  }
}
