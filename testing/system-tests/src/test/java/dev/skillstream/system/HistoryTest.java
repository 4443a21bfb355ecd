package dev.skillstream.system;

import static dev.skillstream.system.Person.mention;
import static dev.skillstream.system.Person.texts;
import static dev.skillstream.testbed.Http.object;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.json.Json;
import dev.skillstream.tables.Database;
import dev.skillstream.testbed.Served;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Backend.class)
class HistoryTest {
  private final Backend backend;
  private final Person me;
  private final String auth;
  private final JsonNode first;
  @TempDir Path folder;

  HistoryTest(Backend backend) {
    this.backend = backend;
    me = backend.newUser();
    auth = me.skill("auth", "", "name", "=SUM(A1)<&\"");
    first =
        me.create(
            "api",
            "one " + mention(auth) + " [[resource:new:a.md]]\n",
            "resources",
            List.of(object("path", "a.md", "content", "old")));
    me.update(
        "api",
        "skillMarkdown",
        "two\n",
        "resources",
        List.of(
            object("id", first.at("/resources/0/id"), "delete", true),
            object("path", "b.md", "content", "new")));
  }

  @Test
  void versionsSayWhoChangedWhatAndDiffShowsIt() {
    JsonNode versions = me.cli("history", "api", "--json").json();
    assertThat(texts(versions, "/version")).containsExactly("1", "2");
    assertThat(versions.get(1).path("actorName").asText() + versions.get(1).path("changed"))
        .isEqualTo(me.name() + "[\"markdown\",\"resources\"]");
    assertThat(me.cli("diff", "api", 1, 2).ok().out())
        .contains(
            "--- a/SKILL.md\n+++ b/SKILL.md\n@@ -1,1 +1,1 @@\n-one",
            "+two",
            "+++ b/b.md",
            "link removed: api -> auth [mention]");
  }

  @Test
  void everyReadCanBeOfThePast() {
    String then = first.path("updatedAt").asText();
    me.update(auth, "name", "Renamed");
    me.skill("later", "");
    assertThat(me.cli("get", "api", "--version", 1).ok().out())
        .contains("one [=SUM(A1)", "resources: a.md");
    assertThat(texts(me.cli("list", "--vault", "personal", "--at", then, "--json").json(), "/slug"))
        .containsExactly("api", "auth");
    Person.Run references = me.cli("references", "auth", "--at", then).ok();
    assertThat(references.out()).isEqualTo("api -> auth [mention]\n");
    assertThat(references.err()).contains("local zone");
    me.cli("export", folder, "--at", then).ok();
    assertThat(folder.resolve("api/SKILL.md")).content().endsWith("one ../auth/SKILL.md ./a.md\n");
    assertThat(me.cli("graph", "--vault", "personal", "--at", then, "--format", "dot").ok().out())
        .contains("label=\"=SUM(A1)<&amp;\\\"\"", " -> ");
    assertThat(
            me.cli("graph", "--vault", "personal", "--at", then, "--format", "graphml").ok().out())
        .contains("=SUM(A1)&lt;&amp;&quot;", "<edge ");
    assertThat(me.cli("graph", "--vault", "personal", "--from", then).ok().out())
        .contains("- link api -> auth", "+ skill later", "- resource a.md");
  }

  @Test
  void revertBringsFilesBackUnderTheirIds() {
    me.cli("revert", "api", "--to", 1).ok();
    assertThat(texts(me.http().get("/skills/api").path("resources"), "/id"))
        .isEqualTo(texts(first.path("resources"), "/id"));
    assertThat(me.linkTargets("api"))
        .containsExactlyInAnyOrder(auth, first.at("/resources/0/id").asText());
  }

  @Test
  void restoreMakesMentionsLinksAgainEvenIfTheSlugIsTaken() {
    me.skill("fan", mention(auth));
    Person.run(me.environment(), "n\n", "delete", "auth")
        .failsWith(1, "mentions would break in 1 place:\n  fan -> auth");
    Person.run(me.environment(), "y\n", "delete", "auth").ok();
    me.skill("auth", "");
    me.cli("restore", auth).failsWith(1, "is taken");
    me.cli("restore", auth, "--slug", "old-auth").ok();
    assertThat(me.linkTargets("fan")).containsExactly(auth);
    assertThat(texts(me.cli("history", auth, "--json").json(), "/action"))
        .containsExactly("created", "deleted", "restored");
  }

  @Test
  void replayGivesLinesCellsThatAreNoFormulasAndAPrivateCopy() throws Exception {
    assertThat(
            me.cli("replay", "--vault", "personal", "--from", first.path("updatedAt").asText())
                .ok()
                .out()
                .lines()
                .map(line -> Json.parse(line).path("type").asText()))
        .startsWith("ContentWritten")
        .containsOnlyOnce("ResourceRemoved")
        .doesNotContain("VaultOpened");
    assertThat(me.cli("replay", "--vault", "personal", "--format", "csv").ok().out())
        .contains(",\"'=SUM(A1)");
    me.cli(
            "replay",
            "--vault",
            "personal",
            "--to",
            first.path("updatedAt").asText(),
            "--into",
            folder.resolve("then.db"))
        .ok();
    try (Database copy = Database.sqlite(folder.resolve("then.db"))) {
      assertThat(
              copy.<List<String>>read(
                  sql ->
                      sql.list(String.class, "SELECT markdown FROM skill_text WHERE slug = 'api'")))
          .containsExactly(first.path("originalMarkdown").asText());
    }
  }

  @Test
  void theExampleQueriesAnswerTheirQuestions() throws Exception {
    me.skill("fan", mention(auth).repeat(500));
    me.delete(auth);
    me.cli("restore", auth).ok();
    Map<String, String> expected =
        Map.of(
            "most-linked",
            "auth",
            "churn-by-week",
            me.personalVault(),
            "who-broke-this-link",
            me.name(),
            "rising",
            "auth",
            "orphans",
            "fan",
            "most-changed",
            "auth");
    FoldedGraph.current(backend.cluster(), me.http());
    me.http().get("/graph?named=true");
    try (Connection sql = backend.connect();
        Statement statement = sql.createStatement()) {
      for (Map.Entry<String, String> example : expected.entrySet()) {
        Path file = Served.installed().resolve("examples/analyst/" + example.getKey() + ".sql");
        Path own = file.resolveSibling(example.getKey() + ".postgresql.sql");

        // Other tests' skills would crowd this one's out of the first ten.
        String query =
            Files.readString(backend == Backend.POSTGRESQL && Files.exists(own) ? own : file)
                .replace("LIMIT 10", "");
        await()
            .pollInSameThread()
            .untilAsserted(
                () -> {
                  ResultSet rows = statement.executeQuery(query);
                  List<String> cells = new ArrayList<>();
                  while (rows.next()) {
                    Collections.addAll(cells, rows.getString(1), rows.getString(2));
                  }
                  assertThat(cells).contains(example.getValue());
                });
      }
    }
  }

  @Test
  void theFeedResumesWithNoGapOrRepeatAndShowsOnlyWhatTheReaderMaySee() throws IOException {
    List<String> before = feed(2, "?from=2020-01-01&vault=personal");
    backend.newUser().skill("other", "[[resource:new:SKILL.md]]");
    String fan = me.skill("fan", mention(auth));
    List<String> after = feed(2, "?vault=personal", "Last-Event-ID", before.get(0));
    assertThat(after.subList(0, 2)).isEqualTo(before.subList(2, 4));
    assertThat(Json.parse(after.get(3)).at("/source/id").asText()).isEqualTo(fan);
    assertThat(me.http().rest("GET", "/link-deltas", null, "Last-Event-ID", "nonsense").status())
        .isEqualTo(400);
  }

  @Test
  void checkFindsDamageAndRebuildMendsIt() throws SQLException {
    Person admin = new Person("", "admin", backend.admin());
    me.update("api", "skillMarkdown", mention(auth));
    try (Connection sql = backend.connect();
        Statement statement = sql.createStatement()) {
      statement.execute("DELETE FROM skill_link WHERE target_id = '" + auth + "'");
      statement.execute("UPDATE skill SET name = 'damaged' WHERE id = '" + auth + "'");
    }
    Person.Run check = admin.cli("check");
    assertThat(check.exitCode()).isEqualTo(1);
    assertThat(check.out())
        .contains(
            "is missing",
            "differs from the log",
            "are not the mentions in its text",
            "3 differences");
    assertThat(admin.cli("rebuild").ok().out()).contains("mended 2 differences");
    assertThat(me.linkTargets("api")).containsExactly(auth);
  }

  /** The id and the data of the first events, in turn. */
  private List<String> feed(int events, String query, String... headers) throws IOException {
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                me.http().open("/api/v1/link-deltas" + query, headers).body(), UTF_8))) {
      return lines
          .lines()
          .limit(40)
          .filter(line -> line.matches("(id|data): .*"))
          .skip(1)
          .limit(2L * events)
          .map(line -> line.split(": ", 2)[1])
          .toList();
    }
  }
}
