package dev.skillstream.cli.edit;

import static dev.skillstream.testbed.Folders.page;
import static dev.skillstream.testbed.Folders.write;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Workspace;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderCommandsTest {
  private final CliUser me = CliServer.SQLITE.newUser();
  @TempDir Path work;

  @Test
  void anAwkwardCollectionComesBackByteForByteAndASecondImportChangesNothing() throws IOException {
    Path source =
        write(
            work.resolve("source"),
            "windows/SKILL.md",
            "\uFEFF"
                + page("windows", "See [the notes](references/my%20notes.md#top \"T\").")
                    .replace("\n", "\r\n"),
            "windows/references/my notes.md",
            "![图](../assets/图.png)\n\n[up][u]\n\n[u]: ../SKILL.md\n",
            "windows/assets/图.png",
            new byte[] {-119, 0, 1},
            "by-hand/SKILL.md",
            "---\n# kept\ndescription: Use when: due\nname: 'by-hand'\nhint: [a] [b]\n---",
            "by-hand/.gitignore",
            "",
            "by-hand/scripts/run.sh",
            "[[skill:x]]",
            "ping/SKILL.md",
            page(
                "ping",
                "[pong](../pong/SKILL.md)\n\n"
                    + "> ```\n"
                    + "> [x](../pong/SKILL.md)\n"
                    + "> ```\n"
                    + "\\[[skill:x]] [gone](gone.md)"),
            "pong/SKILL.md",
            page("pong", "[ping](../ping/SKILL.md) and demo/SKILL.md"),
            "pong/demo/SKILL.md",
            page("nested", ""));
    source.resolve("by-hand/scripts/run.sh").toFile().setExecutable(true);
    Map<String, String> original = Folders.read(source);

    assertThat(me.cli("import", source).ok().out()).isEqualTo("4 created\n");
    assertThat(
            Stream.of("windows", "by-hand", "ping", "pong")
                .map(slug -> me.linkTargets(slug).size()))
        .containsExactly(3, 0, 1, 2);
    me.cli("export", work.resolve("out")).ok();
    assertThat(Folders.read(work.resolve("out")))
        .isEqualTo(original)
        .isEqualTo(Folders.read(source));
    assertThat(me.cli("import", source).ok().out()).isEqualTo("4 unchanged\n");
  }

  @Test
  void importMirrorsChangesAndOneBadSkillDoesNotStopTheOthers() throws IOException {
    write(
        work,
        ".claude/a/SKILL.md",
        page("a", "one"),
        ".claude/a/old.md",
        "",
        "b/SKILL.md",
        page("b", ""));
    me.cli("import", work).ok();
    Files.delete(work.resolve(".claude/a/old.md"));
    write(
        work,
        "bad/SKILL.md",
        page("bad", "\n[[skill:nope]]"),
        "twin/SKILL.md",
        page("b", ""),
        "c/SKILL.md",
        page("c", ""));
    assertThat(me.cli("import", work, "--dry-run").out())
        .contains("to update .claude/a", "to create c");
    assertThat(me.http().get("/skills/a").path("resources")).hasSize(1);

    CliUser.Run run = me.cli("import", work);
    run.failsWith(1, "b and twin both have the slug");
    assertThat(run.err()).contains("file: bad/SKILL.md:6");
    assertThat(run.out()).isEqualTo("1 created, 2 failed, 1 unchanged, 1 updated\n");
    assertThat(me.cli("import", work.resolve("c"), "--prune").ok().out())
        .contains("deleted a", "deleted b");
  }

  @Test
  void createIsStrictUnlessLenient() throws IOException {
    Path skill =
        write(work.resolve("demo"), "SKILL.md", page("demo", ""), "references/alone.md", "");
    me.cli("create", "--from", skill)
        .failsWith(
            1,
            "resource file has no mentions\n"
                + "file: references/alone.md\n"
                + "fix: add [[resource:new:references/alone.md]]");
    assertThat(
            me.cli("create", "--from", skill, "--lenient", "--slug", "other", "--json")
                .json()
                .path("slug")
                .asText())
        .isEqualTo("other");
  }

  @Test
  void aCloneDoesNotOverwriteANewerVersionOrAStrangersFiles() throws IOException {
    me.skill(
        "api",
        "one",
        "frontmatter",
        Http.object("license", "MIT", "tags", List.of("a", 1.5, true)));
    write(work, "mine/notes.txt", "");
    me.cli("clone", "api", "--to", work.resolve("mine")).failsWith(1, "not empty");
    Path clone = work.resolve("clone");
    me.cli("clone", "api", "--to", clone).ok();
    assertThat(me.cli("update", "api", "--from", clone).ok().out()).startsWith("unchanged");
    me.update("api", "skillMarkdown", "theirs");
    me.cli("update", "api", "--from", clone).failsWith(1, "clone of version 1");
    assertThat(me.cli("update", "api", "--from", clone, "--force").ok().out())
        .startsWith("updated api (version 3");
  }

  @Test
  void aHeaderStaysAsWrittenButForTheValueThatTheApiChanges() throws IOException {
    me.cli(
            "create",
            "--from",
            write(
                work.resolve("demo"),
                "SKILL.md",
                "---\n# note\nlicense: MIT\nname: demo\ndescription: Old\n---\nBody"))
        .ok();
    me.update("demo", "description", "Now: new");
    me.cli("export", work.resolve("out")).ok();
    assertThat(work.resolve("out/demo/SKILL.md"))
        .hasContent("---\n# note\nlicense: MIT\nname: demo\ndescription: 'Now: new'\n---\nBody");
  }

  @Test
  void syncRewritesWhatChangedRemovesOnlyWhatItWroteAndKeepsLocalEdits() throws IOException {
    String auth = me.skill("auth", "");
    me.skill("api", Person.mention(auth));
    me.skill("edited", "one");
    Path root =
        write(Workspace.WORK.resolve(me.name() + "/.claude/skills"), "own/SKILL.md", "mine");
    assertThat(me.cli("sync", "--to", root).ok().out())
        .contains("installed system-default--skillstream", "4 installed");

    me.update(auth, "slug", "login");
    me.update("edited", "skillMarkdown", "two");
    write(root, "edited/SKILL.md", "my edit");
    me.cli("vault", "disable", "system-default").ok();
    me.cli("sync", "--to", root).failsWith(1, "has local changes");
    assertThat(Folders.read(root))
        .containsOnlyKeys("api/SKILL.md", "edited/SKILL.md", "login/SKILL.md", "own/SKILL.md")
        .containsEntry("edited/SKILL.md", "- my edit");
    assertThat(root.resolve("api/SKILL.md")).content().endsWith("../login/SKILL.md");
    assertThat(me.cli("sync", "--to", root, "--force").ok().out())
        .isEqualTo("updated edited\n2 unchanged, 1 updated\n");
  }

  @Test
  void rewriteLinksPrintsADiffAndKeepsAFilesEncoding() throws IOException {
    Path skill =
        write(
            work.resolve("demo"),
            "SKILL.md",
            page("demo", "Café [a](a.md)\n").getBytes(StandardCharsets.UTF_16),
            "a.md",
            "");
    assertThat(me.cli("rewrite-links", skill, "--dry-run").ok().out())
        .contains("-Café [a](a.md)\n+Café [a]([[resource:new:a.md]])");
    me.cli("rewrite-links", skill).ok();
    assertThat(skill.resolve("SKILL.md"))
        .hasBinaryContent(
            page("demo", "Café [a]([[resource:new:a.md]])\n").getBytes(StandardCharsets.UTF_16));
  }

  @Test
  void mistakesGetOneSentenceAndTheRightExitCode() {
    me.skill("deploy", "");
    me.cli("get", "depoly").failsWith(1, "did you mean personal/deploy?");
    me.cli("get").failsWith(2, "SKILL");
    me.cli("lists").failsWith(2, "list");
    me.cli("list", "--at", "soon").failsWith(2, "--at must be");
    me.cli("validate", work.resolve("nothing")).failsWith(1, "does not exist");
    String nowhere = "http://127.0.0.1:" + Child.freePort();
    CliUser.run(Map.of("SKILLSTREAM_URL", nowhere, "HOME", work.toString()), "", "list")
        .failsWith(1, "cannot reach the server at " + nowhere);
    assertThat(me.cli("completion").ok().out()).contains("rewrite-links", "--lenient");
  }

  @Test
  void aLoginIsKeptPrivateAndGoesOnlyToItsServer() throws IOException {
    Map<String, String> home = Map.of("HOME", work.toString());
    CliUser.run(home, me.http().token(), "login", "--url", me.http().url(), "--token", "-").ok();
    assertThat(Files.getPosixFilePermissions(work.resolve(".config/skillstream/login.json")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(CliUser.run(home, "", "whoami").ok().out()).startsWith(me.name());
    CliUser.run(
            Map.of("HOME", work.toString(), "SKILLSTREAM_URL", CliServer.POSTGRESQL.url()),
            "",
            "whoami")
        .failsWith(1, "no token for");
    CliUser.run(home, "", "logout").ok();
    assertThat(work.resolve(".config/skillstream/login.json")).doesNotExist();
  }

  @Test
  void teamsAndManualLinksHaveTheirCommands() {
    CliUser admin = new CliUser("", "admin", CliServer.SQLITE.admin());
    String name = Person.unique("user");
    String team = Person.unique("team");
    CliUser added =
        new CliUser(
            "",
            name,
            me.http()
                .as(
                    admin
                        .cli("user", "add", name, "--email", name + "@example.com", "--json")
                        .json()
                        .path("token")
                        .asText()));
    me.cli("vault", "create", team).ok();
    me.cli("vault", "add-member", team, name, "--role", "admin").ok();
    added.skill("runbook", "", "vaultId", team);
    me.skill("deploy", "");
    String link =
        me.cli("link", "add", "deploy", team + "/runbook", "--kind", "depends_on", "--json")
            .json()
            .path("id")
            .asText();
    assertThat(me.cli("references", "runbook").ok().out())
        .startsWith("deploy -> runbook [depends_on]");
    me.cli("link", "remove", link).ok();
    me.cli("vault", "remove-member", team, name).ok();
    assertThat(texts(added.cli("vaults", "--json").json(), "/slug"))
        .containsExactly("personal", "system-default");
  }

  @Test
  void everyCorpusSkillSurvivesACloneAndASecondImportWithNoNewVersion() {
    int skills = Integer.getInteger("corpus.skills", 6);
    assertThat(me.cli("import", Workspace.CORPUS).ok().out()).isEqualTo(skills + " created\n");
    JsonNode before = me.cli("list", "--all", "--vault", "personal", "--json").json();
    for (String slug : texts(before, "/slug")) {
      me.cli("clone", slug, "--to", work.resolve(slug)).ok();
      me.cli("update", slug, "--from", work.resolve(slug)).ok();
    }
    assertThat(me.cli("import", Workspace.CORPUS).ok().out()).isEqualTo(skills + " unchanged\n");
    assertThat(me.cli("list", "--all", "--vault", "personal", "--json").json()).isEqualTo(before);
  }
}
