package dev.skillstream.cli.edit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeprecateTest {
  private static final String OLD =
      "---\n"
          + "name: old-deploy # the first one\n"
          + "description: 'Ships to the mainframe'\n"
          + "metadata:\n"
          + "  version: 2.0.0\n"
          + "---\n"
          + "Text\n";

  private final CliUser me = CliServer.SQLITE.newUser();
  @TempDir Path folder;

  @BeforeEach
  void importThree() throws IOException {
    me.cli(
            "import",
            Folders.write(
                folder.resolve("in"),
                "old-deploy/SKILL.md",
                OLD,
                "old-deploy/a.md",
                "A",
                "old-deploy/b.md",
                "B",
                "roll-out/SKILL.md",
                Folders.page("roll-out", "It replaces the `old-deploy` skill."),
                "roll-out/a.md",
                "A",
                "release/SKILL.md",
                Folders.page(
                    "release",
                    "Use the `old-deploy` skill.\n"
                        + "[Read](../old-deploy/SKILL.md) [a](../old-deploy/a.md)"
                        + " [b](../old-deploy/b.md)\n"
                        + "Run `../old-deploy/b.md`.\n")))
        .ok();
  }

  private String exported(String slug) throws IOException {
    Path out = folder.resolve(Person.unique("out"));
    me.cli("export", out).ok();
    return Files.readString(out.resolve(slug + "/SKILL.md"));
  }

  private String tool(String name, Object... arguments) {
    return Person.tool(me.http(), name, Http.object(arguments)).at("/content/0/text").asText();
  }

  @Test
  void itAddsTwoLinesToTheFrontmatterAndTakesThemAwayAgain() throws IOException {
    me.cli("deprecate", "old-deploy", "--use", "roll-out", "--reason", "Too slow: see #12").ok();
    assertThat(exported("old-deploy"))
        .isEqualTo(
            OLD.replace(
                "2.0.0\n", "2.0.0\n  deprecated: 'Too slow: see #12'\n  replaced-by: roll-out\n"));
    assertThat(me.cli("activity").ok().out()).contains("deprecated old-deploy");
    me.cli("rename", "roll-out", "ship-it", "--yes").ok();
    assertThat(me.http().get("/skills/old-deploy").at("/deprecation/replacedBy").asText())
        .isEqualTo("ship-it");
    me.cli("deprecate", "ship-it", "--use", "old-deploy").failsWith(1, "deprecated itself");
    me.cli("deprecate", "release", "--rewrite", "--yes").failsWith(1, "no replacement");
    me.cli("deprecate", "old-deploy", "--clear").ok();
    assertThat(exported("old-deploy")).isEqualTo(OLD);
  }

  @Test
  void everyReaderIsToldOfTheReplacementAlsoAfterTheDeletion() {
    me.cli("deprecate", "old-deploy", "--use", "roll-out").ok();
    String id = me.http().get("/skills/old-deploy").path("id").asText();
    assertThat(Person.texts(me.http().get("/search?q=mainframe").path("items"), "/slug"))
        .containsExactly("roll-out", "old-deploy");
    assertThat(tool("search_skills", "query", "mainframe"))
        .startsWith("- personal/roll-out")
        .contains("is deprecated; use personal/roll-out instead");
    assertThat(me.http().send("GET", "/vault/skills/" + id, null).text())
        .contains("is deprecated", "personal/roll-out");
    assertThat(me.http().send("GET", "/vault/skills/" + id + "/deprecate", null).text())
        .contains("value=\"personal/roll-out\"");
    Supplier<List<String>> answers =
        () ->
            List.of(
                tool("read_skill", "skill", "old-deploy"),
                me.cli("get", "old-deploy").err(),
                me.cli("install", "old-deploy", "--agent", "claude", "--project", folder).err());
    assertThat(answers.get())
        .allMatch(text -> text.matches("(?s).*is deprecated; use (personal/)?roll-out instead.*"));

    me.delete(id);
    assertThat(answers.get())
        .allMatch(text -> text.contains("It was deprecated; use personal/roll-out instead"));
    me.cli("install", "--update", "--project", folder)
        .failsWith(1, "use personal/roll-out instead");
    assertThat(me.http().send("GET", "/vault/skills/" + id + "/history", null).text())
        .contains("was deprecated", "personal/roll-out");
    assertThat(me.cli("report").ok().out()).contains("use its replacement personal/roll-out");
  }

  @Test
  void aRewriteMovesWhatTheReplacementCanStandForAndListsTheRest() throws IOException {
    me.cli("link", "add", "release", "old-deploy", "--kind", "depends_on", "--note", "First").ok();
    assertThat(
            me.cli("deprecate", "old-deploy", "--use", "roll-out", "--rewrite", "--dry-run")
                .ok()
                .out())
        .contains("+Use the `roll-out` skill.", "+  deprecated: ");
    assertThat(exported("old-deploy")).isEqualTo(OLD);

    assertThat(
            me.cli("deprecate", "old-deploy", "--use", "roll-out", "--rewrite", "--yes").ok().err())
        .contains("roll-out has no b.md", "It still has 3 references");
    assertThat(exported("release"))
        .endsWith(
            "Use the `roll-out` skill.\n"
                + "[Read](../roll-out/SKILL.md) [a](../roll-out/a.md) [b](../old-deploy/b.md)\n"
                + "Run `../old-deploy/b.md`.\n");
    assertThat(exported("roll-out")).contains("replaces the `old-deploy` skill");
    assertThat(me.cli("links", "release").ok().out())
        .containsPattern("roll-out \\[depends_on].*First")
        .doesNotContain("old-deploy [depends_on]");
  }
}
