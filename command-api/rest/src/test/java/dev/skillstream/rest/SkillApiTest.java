package dev.skillstream.rest;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.mention;
import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(RestServer.class)
class SkillApiTest {
  private final RestServer backend;
  private final Person me;
  private final Http http;

  SkillApiTest(RestServer backend) {
    this.backend = backend;
    me = backend.newUser();
    http = me.http();
  }

  @Test
  void namesAreLookedUpAtReadTime() {
    String auth =
        me.skill(
            "auth",
            "",
            "resources",
            List.of(object("path", "a.md", "content", "", "metadata", object("title", "Guide"))));
    String file = http.get("/skills/auth").at("/resources/0/id").asText();
    me.skill("api", mention(auth) + " [[resource:" + file + "]]");
    me.update(auth, "slug", "login", "name", "Log]in");
    assertThat(http.get("/skills/api").path("renderedMarkdown").asText())
        .isEqualTo(
            "[Log\\]in](/skills/login) [Guide](/skills/login/resources/"
                + file.substring(0, 8)
                + ")");
    JsonNode effect = http.rest("DELETE", "/skills/login", null).ok();
    assertThat(texts(effect.path("broken"), "/source/slug")).containsExactly("api", "api");
    assertThat(http.get("/skills/api").path("renderedMarkdown").asText())
        .isEqualTo("(unknown skill) (unknown resource)");
    assertThat(texts(http.get("/vaults/personal/report").path("broken"), "/target/path"))
        .containsExactlyInAnyOrder("null", "a.md");
  }

  @Test
  void theEditorFormConvertsBothWaysAndNamesNothingToAStranger() {
    String auth = me.skill("auth", "");
    String editable =
        http.rest("POST", "/render", object("markdown", mention(auth), "to", "editor"))
            .ok()
            .path("markdown")
            .asText();
    assertThat(editable).startsWith("[auth](/vault/skills/");
    assertThat(
            http.rest("POST", "/render", object("markdown", editable, "to", "storage"))
                .ok()
                .path("markdown")
                .asText())
        .isEqualTo(mention(auth));
    assertThat(
            backend
                .newUser()
                .http()
                .rest("POST", "/render", object("markdown", mention(auth), "to", "rendered"))
                .text())
        .contains("(unknown skill)");
  }

  @Test
  void onlyAReaderOfTheTargetIsToldThatAMentionCrossesVaults() {
    ObjectNode skill =
        object(
            "slug",
            "x",
            "name",
            "x",
            "description",
            "x",
            "skillMarkdown",
            "\n" + mention(me.skill("far", "", "vaultId", me.newVault())));
    Http.Answer mine = http.rest("POST", "/skills", skill);
    assertThat(mine.header("Content-Type")).startsWith("application/problem+json");
    assertThat(mine.json().at("/problems/0/line").asInt()).isEqualTo(2);
    assertThat(mine.text()).contains("Cross-vault mention");
    assertThat(backend.newUser().http().rest("POST", "/skills", skill).text())
        .contains("not found")
        .doesNotContain("Cross-vault");
  }

  @Test
  void aStaleEtagIsRefusedAndAWriteThatChangesNothingMakesNoVersion() {
    JsonNode created = me.create("api", "one");
    assertThat(me.update("api", "skillMarkdown", "one")).isEqualTo(created);
    Http.Answer updated =
        http.rest(
            "PATCH",
            "/skills/api",
            object("resources", List.of(object("path", "a", "content", ""))),
            "If-Match",
            "\"1\"");
    assertThat(updated.header("ETag")).isEqualTo("\"2\"");
    assertThat(updated.json().path("updatedAt").asText())
        .isGreaterThan(created.path("updatedAt").asText());
    assertThat(
            http.rest("PATCH", "/skills/api", object("name", "Late"), "If-Match", "\"1\"").status())
        .isEqualTo(412);
  }

  @Test
  void anIdempotencyKeyRepeatsItsFirstAnswerAndIsTheUsersOwn() {
    ObjectNode skill =
        object("slug", "once", "name", "Once", "description", "d", "skillMarkdown", "");
    JsonNode first = http.rest("POST", "/skills", skill, "Idempotency-Key", "k").ok();
    me.update("once", "name", "Renamed");
    assertThat(http.rest("POST", "/skills", skill, "Idempotency-Key", "k").ok()).isEqualTo(first);
    assertThat(http.get("/commands/k").path("status").asText()).isEqualTo("accepted");
    assertThat(
            backend
                .newUser()
                .http()
                .rest("POST", "/skills", skill, "Idempotency-Key", "k")
                .ok()
                .path("id"))
        .isNotEqualTo(first.path("id"));
    assertThat(
            http.rest("POST", "/skills", skill.put("slug", "other"), "Idempotency-Key", "k")
                .status())
        .isEqualTo(422);
  }

  @Test
  void aDryRunGivesTheDeltaAndStoresNothing() {
    String auth = me.skill("auth", "");
    me.skill("api", "");
    assertThat(
            http.rest("PATCH", "/skills/api?dryRun=true", object("skillMarkdown", mention(auth)))
                .ok()
                .at("/deltas/0/added/0/target/id")
                .asText())
        .isEqualTo(auth);
    assertThat(http.get("/skills/api").path("version").asInt()).isEqualTo(1);
  }

  @Test
  void twentyConcurrentUpdatesLeaveTheLinksOfTheTextThatWon() throws Exception {
    List<String> targets = IntStream.range(0, 5).mapToObj(n -> me.skill("t" + n, "")).toList();
    String id = me.skill("api", "");
    assertThat(
            together(
                20,
                n ->
                    http.rest(
                        "PATCH",
                        "/skills/api",
                        object(
                            "skillMarkdown",
                            n + " " + mention(targets.get(n % 5)) + mention(targets.get(n / 5))))))
        .containsOnly(200);
    JsonNode winner = http.get("/skills/api");
    assertThat(winner.path("version").asInt()).isEqualTo(21);
    assertThat(me.linkTargets(id))
        .containsExactlyInAnyOrderElementsOf(
            Mentions.persisted(winner.path("originalMarkdown").asText()).stream()
                .map(Mention::value)
                .toList())
        .hasSize(2);
  }

  @Test
  void tenConcurrentCreatesOfOneSlugLeaveOneSkill() throws Exception {
    assertThat(
            together(
                10,
                n ->
                    http.rest(
                        "POST",
                        "/skills",
                        object(
                            "slug",
                            "one",
                            "name",
                            "n" + n,
                            "description",
                            "d",
                            "skillMarkdown",
                            ""))))
        .containsOnlyOnce(201)
        .containsOnly(201, 409);
    assertThat(http.get("/skills?vault=personal").path("items")).hasSize(1);
  }

  @Test
  void binaryContentAndNulAreKeptExactly() throws IOException {
    byte[] bytes = new byte[700_000];
    new Random(1).nextBytes(bytes);
    JsonNode skill =
        me.create(
            "bin",
            "a\0b",
            "resources",
            List.of(object("path", "assets/<a>.html", "contentBase64", bytes)));
    assertThat(skill.path("originalMarkdown").asText()).isEqualTo("a\0b");
    HttpResponse<InputStream> download =
        http.open("/api/v1/skills/bin/resources/" + skill.at("/resources/0/id").asText());
    assertThat(download.body().readAllBytes()).isEqualTo(bytes);
    assertThat(download.headers().firstValue("Content-Disposition"))
        .hasValue("attachment; filename*=UTF-8''%3Ca%3E.html");
  }

  @Test
  void aDuplicateMentionsItsOwnFilesAndCrossesVaultsOnlyIfNoMentionWould() {
    String auth = me.skill("auth", "");
    me.skill(
        "api",
        "[[resource:new:a.md]] " + mention(auth),
        "resources",
        List.of(object("path", "a.md", "content", "")));
    JsonNode copy = http.rest("POST", "/skills/api/duplicate", null).ok();
    assertThat(copy.path("slug").asText()).isEqualTo("api-copy");
    assertThat(me.linkTargets("api-copy"))
        .containsExactlyInAnyOrder(auth, copy.at("/resources/0/id").asText())
        .doesNotContainSequence(me.linkTargets("api"));
    ObjectNode elsewhere = object("vaultId", me.newVault());
    assertThat(http.rest("POST", "/skills/api/duplicate", elsewhere).text())
        .contains("Cross-vault mention");
    assertThat(http.rest("POST", "/skills/auth/duplicate", elsewhere).status()).isEqualTo(201);
  }

  @Test
  void pagingNeitherSkipsNorRepeatsAmongSkillsOfOneCommandOrAfterADeletion() {
    List<ObjectNode> changes =
        IntStream.range(0, 7)
            .mapToObj(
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
                        ""))
            .toList();
    List<String> ids =
        texts(
            http.rest("POST", "/commands", object("commands", List.of(object("changes", changes))))
                .ok()
                .at("/items/0/ids"),
            "");
    List<String> seen = new ArrayList<>();
    for (String cursor = ""; cursor != null; ) {
      JsonNode page = http.get("/skills?vault=personal&limit=2" + cursor);
      seen.addAll(texts(page.path("items"), "/id"));
      me.delete(seen.get(seen.size() - 1));
      cursor =
          page.path("nextCursor").isNull() ? null : "&cursor=" + page.path("nextCursor").asText();
    }
    assertThat(seen).hasSize(7).containsExactlyInAnyOrderElementsOf(ids);
  }

  @Test
  void graphWalksAreSafeOnCyclesAndStopAtTheirDepth() {
    String a = me.skill("a", "");
    String d = me.skill("d", mention(me.skill("c", mention(me.skill("b", mention(a))))));
    me.update(
        a,
        "skillMarkdown",
        mention(d),
        "resources",
        List.of(object("path", "unused.md", "content", "")));
    assertThat(texts(http.get("/skills/a/dependents").path("items"), "/slug"))
        .containsExactly("b", "c", "d");
    assertThat(texts(http.get("/skills/a/graph?depth=1").path("nodes"), "/label"))
        .containsExactly("a", "b", "d", "unused.md");
    assertThat(http.get("/graph?vault=personal").path("edges")).hasSize(4);
    assertThat(http.get("/graph?vault=personal&limit=2").path("totalSkills").asInt()).isEqualTo(4);
    assertThat(texts(http.get("/vaults/personal/report").path("unmentioned"), "/path"))
        .containsExactly("unused.md");
  }

  @Test
  void aRevokedTokenStopsWorkingAtOnce() {
    JsonNode issued = http.rest("POST", "/tokens", object("label", "ci")).ok();
    assertThat(http.as(issued.path("token").asText()).get("/me").path("name").asText())
        .isEqualTo(me.name());
    assertThat(http.rest("GET", "/tokens", null).text())
        .contains("ci")
        .doesNotContain(issued.path("token").asText());
    http.rest("DELETE", "/tokens/" + issued.path("id").asText(), null);
    assertThat(http.as(issued.path("token").asText()).rest("GET", "/me", null).status())
        .isEqualTo(401);
  }

  @Test
  void theDefaultSkillIsThereForEveryoneAndWritableByNoOne() {
    JsonNode skill = http.get("/skills/skillstream");
    assertThat(
            List.of(
                skill.path("isDefault").asBoolean(),
                skill.at("/vault/isReadOnly").asBoolean(),
                skill.path("ownerUserId").isNull()))
        .containsOnly(true);
    assertThat(
            backend
                .admin()
                .rest("PATCH", "/skills/" + skill.path("id").asText(), object("name", "Mine"))
                .text())
        .contains("System default vault is read-only");
  }

  private static List<Integer> together(int count, IntFunction<Http.Answer> call) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(count);
    List<Integer> statuses = new ArrayList<>();
    for (Future<Integer> status :
        threads.invokeAll(
            IntStream.range(0, count)
                .<Callable<Integer>>mapToObj(n -> () -> call.apply(n).status())
                .toList())) {
      statuses.add(status.get());
    }
    threads.shutdown();
    return statuses;
  }
}
