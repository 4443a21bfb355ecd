package dev.skillstream.rest;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.mention;
import static dev.skillstream.testbed.Person.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.json.Json;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every paged list gives each item once, past its largest page and over ten of its usual ones. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SecondPageTest {
  private static final int SPOKES = 1_001;

  private final Person me = RestServer.SQLITE.newUser();
  private final String vault = me.newVault();
  private final String hub = me.skill("hub", "", "vaultId", vault);
  private final List<String> spokes;

  /** Each spoke mentions the hub and names it, and the hub mentions each spoke. */
  SecondPageTest() {
    spokes =
        texts(
            submit(
                    me,
                    vault,
                    SPOKES,
                    n ->
                        object(
                            "type",
                            "SkillCreated",
                            "slug",
                            "s" + n,
                            "name",
                            "s" + n,
                            "description",
                            "d",
                            "markdown",
                            "Use the `hub` skill.\n" + mention(hub)))
                .path("ids"),
            "");
    me.update(
        hub, "skillMarkdown", String.join("\n", spokes.stream().map(Person::mention).toList()));
  }

  @ParameterizedTest
  @CsvSource({
    "/skills?vault=VAULT, 1002",
    "/skills?vault=VAULT&at=NOW, 1002",
    "/vaults/VAULT/digests?, 1002",
    "/vaults/VAULT/activity?, 1003",
    "/vaults/VAULT/activity?all=true, 1003",
    "/skills/HUB/links?, 1001",
    "/skills/HUB/links?at=NOW, 1001",
    "/skills/HUB/backlinks?, 1001",
    "/skills/HUB/backlinks?at=NOW, 1001",
    "/skills/HUB/backlinks?named=true, 2002",
    "/vaults/VAULT/named-references?, 1001",
    "/vaults/VAULT/named-references?at=NOW, 1001"
  })
  void theUsualAndTheLargestPagesGiveTheSameItemsOnce(String route, int count) {
    String path =
        route.replace("VAULT", vault).replace("HUB", hub).replace("NOW", Instant.now().toString());

    assertThat(all(me.http(), path))
        .hasSize(count)
        .doesNotHaveDuplicates()
        .isEqualTo(all(me.http(), path + "&limit=1000"));
  }

  @Test
  void namedReferencesFollowLinksThatEndWithAFullPage() {
    int divisorOfTheLinks = SPOKES / 7;

    assertThat(
            all(me.http(), "/skills/" + hub + "/backlinks?named=true&limit=" + divisorOfTheLinks))
        .hasSize(2 * SPOKES)
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({"skills.list,", "skills.list, 100", "skills.syncPage, 100"})
  void trpcPagesGiveEachSkillOnce(String procedure, @Nullable Integer limit) {
    List<JsonNode> skills =
        all(
            cursor -> {
              ObjectNode input = limit == null ? object() : object("limit", limit);
              return me.http()
                  .query(procedure, cursor == null ? input : input.put("cursor", cursor))
                  .ok()
                  .at("/result/data");
            });

    assertThat(skills.stream().map(skill -> skill.path("id").asText()))
        .doesNotHaveDuplicates()
        .containsAll(spokes);
  }

  @ParameterizedTest
  @CsvSource({"100, 200", "101, 400"})
  void aTrpcBatchHasAtMostAHundredCalls(int calls, int status) {
    String names = String.join(",", Collections.nCopies(calls, "healthCheck"));

    assertThat(me.http().send("GET", "/trpc/" + names + "?batch=1", null).status())
        .isEqualTo(status);
  }

  @Test
  void aHistoryGivesEachVersionOnceInOrder() {
    Person author = RestServer.SQLITE.newUser();
    String skill = author.skill("edited", "");
    IntStream.range(0, 100).forEach(n -> author.update(skill, "description", "d" + n));
    String path = "/skills/" + skill + "/history?";

    assertThat(all(author.http(), path))
        .isEqualTo(all(author.http(), path + "limit=10"))
        .map(entry -> entry.path("version").asInt())
        .isEqualTo(IntStream.rangeClosed(1, 101).boxed().toList());
  }

  @Test
  void anAdministratorsListsGiveEachUserAndVaultOnce() {
    List<Person> users = IntStream.range(0, 21).mapToObj(n -> RestServer.SQLITE.newUser()).toList();
    List<String> vaults = users.stream().map(Person::newVault).toList();
    Function<String, List<String>> ids =
        path ->
            all(RestServer.SQLITE.admin(), path + "?limit=2").stream()
                .map(item -> item.path("id").asText())
                .toList();

    assertThat(ids.apply("/users"))
        .doesNotHaveDuplicates()
        .containsAll(users.stream().map(Person::id).toList());
    assertThat(ids.apply("/admin/vaults")).doesNotHaveDuplicates().containsAll(vaults);
  }

  /**
   * A command that removes 2,500 members and so ends 500 invitations has 3,000 entries. They are
   * written as rows here, since adding so many users would take seconds.
   */
  @Test
  void activityGoesOnPastACommandWithMoreEntriesThanChanges() throws SQLException {
    Person owner = RestServer.SQLITE.newUser();
    String team = owner.newVault();
    owner.skill("earlier", "", "vaultId", team);
    try (Connection tables = RestServer.SQLITE.store().connect();
        PreparedStatement insert =
            tables.prepareStatement(
                """
                WITH RECURSIVE number (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM number WHERE n < 2999)
                INSERT INTO access_log SELECT ?, 3, n, '2026-01-01T00:00:00.000Z', 'ann', 'removed', n FROM number
                """)) {
      insert.setString(1, team);
      insert.executeUpdate();
    }

    assertThat(
            all(owner.http(), "/vaults/" + team + "/activity?all=true").stream()
                .map(entry -> entry.path("name").asText())
                .distinct()
                .count())
        .isEqualTo(3_001);
  }

  /** The feed reads 500 links at a time, and a delta of three straddles that edge. */
  @ParameterizedTest
  @ValueSource(ints = {167, 1_670})
  @Timeout(60)
  void theLinkFeedGivesEachDeltaOnceAndWhole(int sources) throws IOException {
    Person author = RestServer.SQLITE.newUser();
    String text = mention(author.skill("target", "")).repeat(3);
    submit(
        author,
        author.personalVault(),
        sources,
        n ->
            object(
                "type",
                "SkillCreated",
                "slug",
                "s" + n,
                "name",
                "n",
                "description",
                "d",
                "markdown",
                text));
    String last = author.skill("last", text);

    try (BufferedReader feed =
        new BufferedReader(
            new InputStreamReader(
                author
                    .http()
                    .open("/api/v1/link-deltas?vault=personal&from=" + Instant.EPOCH)
                    .body(),
                UTF_8))) {
      List<JsonNode> deltas =
          feed.lines()
              .filter(line -> line.startsWith("data: "))
              .map(line -> Json.parse(line.substring("data: ".length())))
              .takeWhile(delta -> !delta.at("/source/id").asText().equals(last))
              .toList();

      assertThat(deltas)
          .hasSize(sources)
          .doesNotHaveDuplicates()
          .allMatch(delta -> delta.path("added").size() == 3);
    }
  }

  private static JsonNode submit(
      Person actor, String vault, int count, IntFunction<JsonNode> change) {
    return actor.submit(vault, IntStream.range(0, count).mapToObj(change).toArray(JsonNode[]::new));
  }

  private static List<JsonNode> all(Http http, String path) {
    return all(
        cursor ->
            http.get((cursor == null ? path : path + "&cursor=" + cursor).replace("?&", "?")));
  }

  private static List<JsonNode> all(Function<@Nullable String, JsonNode> pageAfter) {
    List<JsonNode> items = new ArrayList<>();
    List<String> cursors = new ArrayList<>();
    for (String cursor = null; ; cursors.add(cursor)) {
      JsonNode page = pageAfter.apply(cursor);
      page.required("items").forEach(items::add);
      cursor = page.path("nextCursor").textValue();
      if (cursor == null) {
        return items;
      }
      assertThat(cursors).as("A cursor that comes again would never end").doesNotContain(cursor);
    }
  }
}
