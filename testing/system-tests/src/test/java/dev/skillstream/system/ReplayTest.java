package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.mention;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.json.Json;
import dev.skillstream.tables.Database;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.Served;
import dev.skillstream.topologies.FoldedGraph;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What analysts get: replays of the events topic, and the example queries. */
@ParameterizedClass
@EnumSource(Backend.class)
class ReplayTest {
  private final Backend backend;
  private final CliUser me;
  private final String auth;
  private final JsonNode first;
  @TempDir Path folder;

  ReplayTest(Backend backend) {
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
    GitRepo repository = new GitRepo(folder.resolve("repository"));
    repository.commit(
        "Add",
        "old/SKILL.md",
        GitRepo.skill("old", "o", "Use the `older` skill."),
        "older/SKILL.md",
        GitRepo.skill("older", "p", ""));
    repository.git("commit", "--quiet", "--amend", "--no-edit", "--date=2020-01-08T12:00:00Z");
    me.cli("import", repository.root, "--git", "--vault", me.newVault()).ok();
    me.http()
        .rest(
            "POST",
            "/usage",
            object(
                "uses",
                Stream.of("old", "api")
                    .map(
                        skill ->
                            object("id", skill, "skill", skill, "version", 1, "how", "invoked"))
                    .toList()))
        .ok();
    Map<String, String> expected =
        Map.of(
            "unused",
            "fan",
            "stale-but-used",
            "old",
            "take-up",
            "api",
            "most-linked",
            "auth",
            "churn-by-week",
            "2020-01-06",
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
}
