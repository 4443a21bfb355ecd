package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.mention;
import static dev.skillstream.testbed.Person.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.json.Json;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.outcome.OutcomeWarning;
import dev.skillstream.outcome.SkillVersion;
import dev.skillstream.testbed.Http;
import dev.skillstream.topologies.FoldedGraph;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The graph topics, their feed and their tables, on a running server. */
@ParameterizedClass
@EnumSource(Backend.class)
class GraphFeedTest {
  private final Backend backend;
  private final CliUser me;
  private final Http http;
  private final String vault;
  @TempDir Path folder;

  GraphFeedTest(Backend backend) {
    this.backend = backend;
    me = backend.newUser();
    http = me.http();
    vault = me.personalVault();
  }

  @ParameterizedTest
  @ValueSource(ints = {501, 5_010})
  void aSnapshotGoesOnPastItsFirstRecord(int nodes) throws IOException {
    for (int left = nodes; left > 0; left -= 501) {
      me.create(
          "s" + left,
          "[[resource:new:0.csv]]",
          "resources",
          IntStream.range(0, 500)
              .mapToObj(n -> object("path", n + ".csv", "content", ""))
              .toList());
    }
    FoldedGraph.current(backend.cluster(), me.http());
    Map<String, JsonNode> graph = new HashMap<>();
    try (Feed feed = new Feed(me.http(), "?vault=personal&snapshot=true")) {
      for (boolean last = false; !last; ) {
        JsonNode change = feed.next();
        FoldedGraph.fold(change, graph);
        last = change.path("last").asBoolean();
      }
      assertThat(graph).hasSize(nodes + nodes / 501);
      me.skill("next", "");
      assertThat(feed.next().at("/nodes/0/slug").asText()).isEqualTo("next");
    }
  }

  @Test
  void theFeedTellsOfAProposalWithoutItsContentAndOfADeprecation() throws IOException {
    me.skill("old", "");
    me.skill("next", "");
    FoldedGraph.current(backend.cluster(), http);
    try (Feed feed = new Feed(http, "?vault=personal&snapshot=true")) {
      assertThat(feed.next().path("last").asBoolean()).isTrue();
      String id =
          me.cli("deprecate", "old", "--use", "next", "--propose", "--json")
              .json()
              .path("proposalId")
              .asText();
      assertThat(feed.next().toString()).contains(id, "opened").doesNotContain("next");
      me.cli("proposal", "approve", id, "--yes").ok();
      JsonNode approved = feed.next();
      assertThat(approved.at("/proposals/0/action").asText()).isEqualTo("approved");
      assertThat(approved.toString()).contains("\"deprecated\":true", "\"replacedBy\":\"next\"");
    }
  }

  /** A reader of server-sent events. */
  private static final class Feed implements AutoCloseable {
    final BufferedReader lines;
    String cursor;

    Feed(Http http, String query, String... headers) {
      HttpResponse<InputStream> answer = http.open("/api/v1/graph-changes" + query, headers);
      assertThat(answer.statusCode()).isEqualTo(200);
      lines = new BufferedReader(new InputStreamReader(answer.body(), UTF_8));
    }

    /** Null once the server has ended the feed. */
    JsonNode next() throws IOException {
      Instant deadline = Instant.now().plusSeconds(60);
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        assertThat(Instant.now()).isBefore(deadline);
        cursor = line.startsWith("id: ") ? line.substring(4) : cursor;
        if (line.startsWith("data: ")) {
          return Json.parse(line.substring(6));
        }
      }
      return null;
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }

  private static List<String> rows(Connection sql, String query) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (sql;
        Statement statement = sql.createStatement();
        ResultSet row = statement.executeQuery(query)) {
      while (row.next()) {
        rows.add(row.getString(1));
      }
    }
    return rows;
  }

  @Test
  void eachCauseReachesTheTopicTheTableAndAPrivateCopy() throws Exception {
    me.skill("api", "Use the `auth` skill.");
    me.skill("auth", "");
    me.update("auth", "slug", "login", "name", "login");
    me.update("api", "skillMarkdown", "Use the `login` skill, and the `missing` skill.");
    me.update("api", "description", "Only this changes");
    me.delete("login");
    List<String> story =
        List.of(
            "+ api auth named target_created",
            "- api login named target_renamed",
            "+ api login named text_changed",
            "- api login named target_deleted");
    assertThat(FoldedGraph.current(backend.cluster(), http).story(vault)).isEqualTo(story);

    String query =
        "SELECT CASE action WHEN 'added' THEN '+ ' ELSE '- ' END || source_slug || ' ' ||"
            + " target_slug || ' ' || basis || ' ' || cause FROM reference_history WHERE vault_id ="
            + " '"
            + vault
            + "' AND actor_name = '"
            + me.name()
            + "' ORDER BY sequence";
    await().untilAsserted(() -> assertThat(rows(backend.connect(), query)).isEqualTo(story));
    me.cli("replay", "--vault", "personal", "--into", folder.resolve("copy.db")).ok();
    assertThat(rows(DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("copy.db")), query))
        .isEqualTo(story);
    assertThat(
            rows(
                DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("copy.db")),
                "SELECT name FROM dangling_name"))
        .containsExactlyInAnyOrder("login", "missing");

    assertThat(texts(http.get("/skills/login/dependents?named=true").path("items"), "/slug"))
        .containsExactly("api");
    assertThat(me.cli("diff", "api", 1, 2, "--named").ok().out())
        .contains("link added: api/SKILL.md:5 -> login [named]");
    String second = http.get("/skills/api/history").at("/items/1/time").asText();
    assertThat(me.cli("graph", "--from", second, "--named").ok().out())
        .contains("- link api/SKILL.md:5 -> login [named]");
    assertThat(me.cli("graph", "--at", second, "--vault", "personal", "--format", "csv").ok().out())
        .contains("\napi,login,1,0,0,1,");
    me.cli("graph", "--depth", 1).failsWith(2, "--depth goes with a SKILL");
  }

  @Test
  void theFeedBeginsWithASnapshotAndResumesWithNoGap() throws Exception {
    String auth = me.skill("auth", "");
    me.skill("api", mention(auth) + " and the `logs` skill");
    me.update("api", "skillMarkdown", "\n" + mention(auth) + " and the `logs` skill");
    FoldedGraph.current(backend.cluster(), http);
    Map<String, JsonNode> folded = new TreeMap<>();
    String cursor;
    try (Feed feed = new Feed(http, "?vault=personal&snapshot=true")) {
      JsonNode snapshot = feed.next();
      assertThat(snapshot.path("cause").asText()).isEqualTo("snapshot");
      FoldedGraph.fold(snapshot, folded);
      me.skill("logs", "");
      FoldedGraph.fold(feed.next(), folded);
      cursor = feed.cursor;
    }
    me.delete(auth);
    try (Feed feed = new Feed(http, "?vault=personal&snapshot=true", "Last-Event-ID", cursor)) {
      FoldedGraph.fold(feed.next(), folded);
    }
    Map<String, JsonNode> present = FoldedGraph.current(backend.cluster(), http).present();
    present.keySet().removeIf(key -> !key.startsWith(vault));
    assertThat(folded).hasSize(3).hasToString(present.toString());
    assertThat(http.rest("GET", "/graph-changes", null, "Last-Event-ID", "x").status())
        .isEqualTo(400);
  }

  @Test
  void aLinkIntoAnotherVaultShowsNoNamesAndAFeedEndsWithItsRight() throws Exception {
    CliUser colleague = backend.newUser();
    String team = me.newVault();
    me.admit(colleague, team, "member");
    String secret = me.skill("secret-plan", "");
    http.rest(
            "POST",
            "/links",
            Http.object("sourceId", me.skill("open", "", "vaultId", team), "targetId", secret))
        .ok();
    me.skill("last", "", "vaultId", team);
    assertThat(FoldedGraph.current(backend.cluster(), http).story(team))
        .containsExactly("+ open null manual manual");
    try (Feed feed = new Feed(colleague.http(), "?snapshot=true&vault=" + team)) {
      assertThat(feed.next().toString()).contains("open").doesNotContain(secret);
    }
    try (Feed feed = new Feed(colleague.http(), "?from=start&vault=" + team)) {
      assertThat(List.of(feed.next(), feed.next()))
          .extracting(change -> change.at("/nodes/0/slug").asText())
          .containsExactly("open", "last");
      http.rest("DELETE", "/vaults/" + team + "/members/" + colleague.name(), null).ok();
      me.skill("later", "", "vaultId", team);
      assertThat(feed.next()).isNull();
    }
  }

  @Test
  void aProducerLearnsVersionsRepeatsWarningsAndWhichChangeWasRefused() throws Exception {
    String id = me.skill("api", "");
    String whole = "---\nname: api\ndescription: About it\nlicense: MIT\n---\nText.\n";
    try (SkillstreamClient client = new SkillstreamClient(backend.cluster())) {
      CommandBuilder update =
          new CommandBuilder(vault, me.id())
              .add(SkillUpdated.newBuilder().setSkillId(id).setMarkdown(whole).build());
      for (boolean repeat : List.of(false, true)) {
        OutcomeDetails details = client.detailsOf(client.submit(update).join());
        assertThat(details.getRepeat()).isEqualTo(repeat);
        assertThat(details.getVersions()).containsExactly(new SkillVersion(id, 2));
        assertThat(details.getWarnings())
            .extracting(OutcomeWarning::getCode)
            .containsExactly("frontmatter-in-markdown");
      }
      Outcome refused =
          client
              .submit(
                  new CommandBuilder(vault, me.id())
                      .add(SkillUpdated.newBuilder().setSkillId(id).setName("Fine").build())
                      .add(new SkillDeleted("api", null))
                      .add(
                          new ResourceUpserted(
                              id, null, "a.md", null, mention(vault), null, UpsertMode.UPSERT)))
              .join();
      assertThat(client.detailsOf(refused).getRefusedChanges()).containsExactly(1, 2);
      assertThat(refused.getProblems().get(0).getMessage())
          .contains("takes an id (a UUID), not a slug");
    }
    await().until(() -> http.get("/skills/api").path("version").asInt() == 2);
    me.cli("export", folder).ok();
    assertThat(folder.resolve("api/SKILL.md")).hasContent(whole);
  }
}
