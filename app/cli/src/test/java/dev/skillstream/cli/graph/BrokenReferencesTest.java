package dev.skillstream.cli.graph;

import static dev.skillstream.testbed.Person.mention;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The warning before a change, the answer after it and the report tell the same. */
@ParameterizedClass
@EnumSource(CliServer.class)
class BrokenReferencesTest {
  private static final Pattern PLACE = Pattern.compile("(?m)^(?:broken)? +(\\S+) -> .*\\[(\\w+)]");

  private final CliServer server;
  private final CliUser me;
  @TempDir Path folder;

  BrokenReferencesTest(CliServer server) {
    this.server = server;
    me = server.newUser();
  }

  private static List<String> places(String output) {
    return PLACE
        .matcher(output)
        .results()
        .map(found -> found.group(1) + " " + found.group(2))
        .toList();
  }

  private List<String> reported() {
    return places(me.cli("report").ok().out());
  }

  private String link(String source, String target, String kind) {
    return me.cli("link", "add", source, target, "--kind", kind, "--note", "why", "--json")
        .json()
        .path("id")
        .asText();
  }

  @Test
  void everyKindOfReferenceIsInTheWarningTheAnswerTheReportAndTheView() throws SQLException {
    String id = me.skill("signup", "");
    me.skill("a", "One\n" + mention(id) + "\n" + mention(id));
    me.skill(
        "b",
        "For signup flows, see signup.",
        "resources",
        List.of(Http.object("path", "more.md", "content", "\nUse the `signup` skill.")));
    me.skill("c", "");
    link("c", "signup", "depends_on");
    List<String> all =
        List.of(
            "a/SKILL.md:6 mention",
            "a/SKILL.md:7 mention",
            "b/SKILL.md:5 named",
            "b/more.md:2 named",
            "c depends_on");

    assertThat(places(me.cli("delete", "signup").err())).isEqualTo(all);
    assertThat(places(me.cli("delete", "signup", "--yes").ok().out())).isEqualTo(all);
    assertThat(reported()).isEqualTo(all);
    assertThat(me.cli("report", "--named").ok().out())
        .startsWith("signup was deleted by " + me.name())
        .contains("skillstream restore personal/signup")
        .doesNotContain("dangling");
    assertThat(me.cli("report", "--strict").exitCode()).isOne();
    assertThat(me.http().send("GET", "/vaults/personal/broken", null).text())
        .contains("signup was deleted", "b/more.md:2");
    try (Connection tables = server.store().connect();
        ResultSet rows =
            tables
                .createStatement()
                .executeQuery(
                    "SELECT SUM(places), MIN(actor_name), MIN(cause) FROM broken_reference WHERE"
                        + " target_skill_id = '"
                        + id
                        + "'")) {
      assertThat(rows.next()).isTrue();
      assertThat(List.of(rows.getInt(1), rows.getString(2), rows.getString(3)))
          .containsExactly(5, me.name(), "deleted");
    }

    me.cli("restore", id).ok();
    assertThat(reported()).isEmpty();
    assertThat(me.cli("references", "signup", "--named").ok().out().lines()).hasSize(5);
  }

  @Test
  void aNameIsBrokenUntilItIsRewrittenOrHasATargetAgainButALaterOneOnlyDangles() {
    me.skill("pricing", "");
    me.skill("a", "For plans, see pricing.");
    me.skill("b", "Use the `pricing` skill.");
    me.delete("pricing");
    me.skill("later", "Use the `pricing` skill. For plans, see pricing.");
    me.update("a", "skillMarkdown", "A new first line.\n\nFor plans, see pricing.");
    me.update("later", "description", "Edited");
    assertThat(reported()).containsExactly("a/SKILL.md:7 named", "b/SKILL.md:5 named");
    assertThat(me.cli("report", "--named").ok().out())
        .contains("dangling     later/SKILL.md:5 -> pricing");

    me.update("b", "skillMarkdown", "Nothing.");
    assertThat(reported()).containsExactly("a/SKILL.md:7 named");
    me.skill("pricing", "");
    assertThat(reported()).isEmpty();
  }

  @Test
  void anIndexThatSawNoneOfTheVersionsFindsTheSame() throws SQLException {
    me.skill("pricing", "");
    me.skill("a", "Nothing yet.");
    me.skill("later", "");
    IntStream.range(0, 3)
        .forEach(n -> me.update("a", "skillMarkdown", "For plans, see pricing. " + n));
    me.delete("pricing");
    for (String slug : List.of("a", "later", "a", "later")) {
      me.update(slug, "skillMarkdown", "For plans, see pricing. " + UUID.randomUUID());
    }
    assertThat(reported()).containsExactly("a/SKILL.md:5 named");

    indexAgain();
    assertThat(reported()).containsExactly("a/SKILL.md:5 named");
  }

  private void indexAgain() throws SQLException {
    try (Connection tables = server.store().connect()) {
      for (String table : List.of("name_position", "name_candidate", "skill_name", "former_name")) {
        tables
            .createStatement()
            .executeUpdate(
                "DELETE FROM " + table + " WHERE vault_id = '" + me.personalVault() + "'");
      }
    }
    me.skill("wakes-the-index", "");
  }

  private void pluginWithAReference() {
    JsonNode plugin = Http.object("skillstream", Http.object("plugin", "acme"));
    me.skill("code-check", "", "metadata", plugin, "name", "Hidden Words");
    me.skill(
        "ship",
        "You must understand acme:code-check first.\n\nRun /acme:code-check now.",
        "metadata",
        plugin);
  }

  @Test
  void aPurgeLeavesTheNamesOfADeletedSkillBrokenAndOffersNoWayBack() throws SQLException {
    pluginWithAReference();
    me.delete("code-check");
    List<String> broken = reported();
    assertThat(broken).hasSize(2);

    me.cli("purge", "code-check", "--yes").ok();
    assertThat(reported()).isEqualTo(broken);
    assertThat(me.cli("report").ok().out()).doesNotContain("restore");
    me.cli("get", "code-check").failsWith(1, "has been purged");
    assertThat(formerNames()).containsExactly("(purged):code-check");
    indexAgain();
    assertThat(reported()).isEqualTo(broken);
    assertThat(formerNames()).containsExactly("(purged):code-check");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--yes", "--yes --versions 1"})
  void aPurgeOfARenamedSkillErasesItsOldNameAndLeavesItsOldSlugBroken(String options)
      throws SQLException {
    pluginWithAReference();
    me.update("code-check", "slug", "review", "name", "review");
    List<String> broken = reported();
    assertThat(broken).hasSize(2);
    assertThat(formerNames()).containsExactly("acme:code-check", "acme:hidden-words");

    me.cli((Object[]) ("purge review " + options).split(" ")).ok();
    assertThat(reported()).isEqualTo(broken);
    assertThat(me.cli("report").ok().out()).doesNotContain("undo");
    assertThat(formerNames()).containsExactly("acme:code-check");
  }

  private List<String> formerNames() throws SQLException {
    List<String> names = new ArrayList<>();
    try (Connection tables = server.store().connect();
        ResultSet rows =
            tables
                .createStatement()
                .executeQuery(
                    "SELECT plugin || ':' || name FROM former_name WHERE vault_id = '"
                        + me.personalVault()
                        + "' ORDER BY name")) {
      while (rows.next()) {
        names.add(rows.getString(1));
      }
    }
    return names;
  }

  @Test
  void aRenameAndARemovedFileAreCausesOfTheirOwn() {
    String id =
        me.skill(
            "old-name",
            "Run `scripts/go.sh`.",
            "resources",
            List.of(
                Http.object("path", "scripts/go.sh", "content", "true"),
                Http.object("path", "scripts/stay.sh", "content", "true")));
    me.skill("a", "Use the `old-name` skill.");
    assertThat(texts(me.update(id, "slug", "new-name", "name", "new-name").path("warnings"), ""))
        .singleElement()
        .asString()
        .contains("a/SKILL.md:5");
    me.skill("b", "Run ../new-name/scripts/go.sh now.");
    assertThat(
            me.http()
                .send("GET", "/vault/skills/" + id + "/delete?file=scripts/go.sh", null)
                .text())
        .contains("2 references would break", "b/SKILL.md:5", "new-name/SKILL.md:5");
    me.update(
        id,
        "resources",
        List.of(
            Http.object(
                "id", me.http().get("/skills/" + id).at("/resources/0/id"), "delete", true)));

    assertThat(texts(me.http().get("/vaults/personal/report").path("brokenReferences"), "/what"))
        .containsExactly("new-name lost scripts/go.sh", "old-name was renamed to new-name");
    assertThat(reported())
        .containsExactly("b/SKILL.md:5 named", "new-name/SKILL.md:5 named", "a/SKILL.md:5 named");
  }

  @Test
  void anUndoWarnsOfWhatHasComeToDependOnItsCommand() {
    me.skill("old-name", "");
    me.skill("a", "Use the `old-name` skill.");
    me.cli("rename", "old-name", "new-name", "--yes").ok();
    int rename =
        me.http()
            .get("/vaults")
            .path("items")
            .valueStream()
            .filter(vault -> vault.path("slug").asText().equals("personal"))
            .findAny()
            .orElseThrow()
            .path("sequence")
            .asInt();
    me.skill("b", "Use the `new-name` skill.");
    assertThat(places(me.cli("undo", rename, "--yes").ok().err()))
        .isEqualTo(reported())
        .containsExactly("b/SKILL.md:5 named");
  }

  @Test
  void aNameThatWouldLeadToANamesakeIsToldApart() {
    me.skill("review", "");
    me.http()
        .rest(
            "POST",
            "/skills",
            Http.object("slug", "other", "name", "review", "description", "d", "skillMarkdown", ""))
        .ok();
    me.skill("a", "Use the `review` skill.");
    assertThat(me.cli("delete", "review").err())
        .contains("would break no reference", "a/SKILL.md:5 would then lead to other");
    me.delete("review");
    assertThat(reported()).isEmpty();
  }

  @Test
  void aManualLinkIsBrokenUntilItIsGivenUpAndThenDoesNotComeBack() {
    String id = me.skill("base", "");
    me.skill("a", "");
    me.skill("b", "");
    me.cli("link", "remove", link("a", "base", "related")).ok();
    String given = link("a", "base", "depends_on");
    link("b", "base", "depends_on");
    me.delete("base");
    assertThat(reported()).containsExactly("a depends_on", "b depends_on");

    me.cli("link", "remove", given).ok();
    assertThat(reported()).containsExactly("b depends_on");
    me.cli("restore", id).ok();
    assertThat(me.linkTargets("a")).isEmpty();
    assertThat(me.linkTargets("b")).containsExactly(id);
  }

  @Test
  void anUpdateKeepsANeededSkillThatWasDeletedUntilItsAuthorOrItsUserLetsGo() throws IOException {
    List<String> needed = List.of("by-link", "by-mention", "by-path");
    List<String> ids = needed.stream().map(slug -> me.skill(slug, "")).toList();
    me.skill("root", mention(ids.get(1)) + " and ../by-path/SKILL.md");
    link("root", "by-link", "depends_on");
    me.cli("install", "root", "--agent", "claude", "--project", folder).ok();
    ids.forEach(me::delete);

    for (int run = 0; run < 2; run++) {
      CliUser.Run update = me.cli("install", "--update", "--project", folder);
      needed.forEach(
          slug ->
              update.failsWith(
                  1,
                  "personal/" + slug + " stays at its pinned version: " + slug + " was deleted"));
      assertThat(folder.resolve(".claude/skills").toFile().list()).containsAll(needed);
    }
    me.update("root", "skillMarkdown", "Alone.");
    me.cli("install", "--update", "--project", folder).failsWith(1, "by-link stays");
    me.cli("install", "--remove", "by-link", "--project", folder).ok();
    assertThat(me.cli("install", "--update", "--project", folder).ok().err())
        .contains("by-link was deleted, but root still needs it");
    assertThat(Folders.read(folder.resolve(".claude/skills"))).containsOnlyKeys("root/SKILL.md");
  }

  @Test
  void anImportThatPrunesSaysWhatTheReportSays() throws IOException {
    Folders.write(
        folder,
        "a/SKILL.md",
        Folders.page("a", "For plans, see pricing."),
        "pricing/SKILL.md",
        Folders.page("pricing", ""));
    me.cli("import", folder).ok();
    Files.delete(folder.resolve("pricing/SKILL.md"));
    assertThat(places(me.cli("import", folder, "--prune", "--dry-run").ok().err()))
        .containsExactly("a/SKILL.md:5 named");
    assertThat(places(me.cli("import", folder, "--prune").ok().err()))
        .isEqualTo(reported())
        .hasSize(1);
  }
}
