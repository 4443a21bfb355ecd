package dev.skillstream.cli.repository;

import static dev.skillstream.testbed.Folders.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A marketplace in a vault, and what git ignores in it. */
@ParameterizedClass
@EnumSource(CliServer.class)
class PluginImportTest {
  private final CliUser me;
  @TempDir Path work;

  PluginImportTest(CliServer server) {
    me = server.newUser();
  }

  private List<String> references(String query) {
    return me.http()
        .get("/vaults/personal/named-references" + query)
        .path("items")
        .valueStream()
        .map(
            one ->
                one.path("sourceSlug").asText()
                    + ":"
                    + one.path("line")
                    + " "
                    + one.path("targetSlug").asText())
        .sorted()
        .toList();
  }

  private void importMarketplace() throws IOException {
    Folders.write(
        work.resolve("in/plugins"),
        "web/skills/lint-code/SKILL.md",
        page("lint-code", "Web"),
        "web/skills/ship/SKILL.md",
        page(
            "ship",
            "Use the `lint-code` skill.\n"
                + "Use the `data:lint-code` skill.\n"
                + "Use the `other:lint-code` skill.\n"),
        "data/skills/lint-code/SKILL.md",
        page("lint-code", "Data"),
        "docs/skills/publish/SKILL.md",
        page("publish", "Use the `lint-code` skill.\nUse the `docs:lint-code` skill.\n"));
    me.cli("import", work.resolve("in")).ok();
  }

  @Test
  void aNameMeansTheSkillOfItsOwnPluginAlsoInThePast() throws IOException {
    importMarketplace();
    List<String> expected = List.of("ship:5 web-lint-code", "ship:6 data-lint-code");
    String at = me.http().get("/vaults/personal/activity").at("/items/0/time").asText();

    assertThat(references("")).isEqualTo(expected);
    assertThat(
            me.cli("report", "--named")
                .ok()
                .out()
                .lines()
                .filter(line -> !line.startsWith("named")))
        .containsExactly(
            "dangling     publish/SKILL.md:6 -> docs:lint-code; did you mean data-lint-code?",
            "ambiguous    publish/SKILL.md:5 -> lint-code; write PLUGIN:lint-code");
    me.delete("data-lint-code");
    assertThat(references("")).containsExactly("publish:5 web-lint-code", "ship:5 web-lint-code");
    assertThat(references("?at=" + at)).isEqualTo(expected);
  }

  @Test
  void aRenameLeavesTheNamesakesAndTheAmbiguousName() throws IOException {
    importMarketplace();

    assertThat(
            me.cli("rename", "web-lint-code", "tidy-up", "--yes")
                .ok()
                .out()
                .lines()
                .filter(line -> line.startsWith("+Use")))
        .containsExactly("+Use the `tidy-up` skill.");
  }

  @Test
  void anExportThatIsImportedAgainStaysInItsPlugins() throws IOException {
    importMarketplace();
    me.cli("export", work.resolve("out")).ok();

    assertThat(me.cli("import", work.resolve("out")).ok().out()).contains("4 unchanged");
  }

  @Test
  void whatGitIgnoresIsSkippedUnlessItIsNamedOrAskedFor() throws IOException {
    new GitRepo(work)
        .commit(
            "Start",
            ".gitignore",
            "dist/",
            "dist/built/SKILL.md",
            page("built", ""),
            "dist/built/.gitignore",
            "*.log",
            "dist/built/run.log",
            "",
            "tasks/SKILL.md",
            page("tasks", ""),
            "tasks/.gitignore",
            ".session/",
            "tasks/.session/token.json",
            "{}");

    assertThat(me.cli("import", work).ok().err())
        .contains("dist/built: skipped, since git ignores it", "tasks/.session: skipped");
    assertThat(files("tasks")).containsExactly(".gitignore");
    me.cli("create", "--from", work.resolve("dist/built")).ok();
    assertThat(files("built")).containsExactly(".gitignore");
    me.cli("update", "tasks", "--from", work.resolve("tasks"), "--no-ignore").ok();
    assertThat(files("tasks")).contains(".session/token.json");

    assertThat(me.cli("import", work, "--prune").ok().err()).contains("built is not pruned");
    assertThat(files("tasks")).contains(".session/token.json");
    assertThat(files("built")).isNotEmpty();
  }

  private List<String> files(String slug) {
    return Person.texts(me.http().get("/skills/" + slug).path("resources"), "/path");
  }
}
