package dev.skillstream.system;

import static dev.skillstream.system.AccessTable.PAGES;
import static dev.skillstream.system.AccessTable.REST;
import static dev.skillstream.system.AccessTable.SKILL;
import static dev.skillstream.system.AccessTable.TOOLS;
import static dev.skillstream.system.AccessTable.TRPC;
import static dev.skillstream.testbed.Http.object;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.json.Json;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.trpc.Trpc;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every route and procedure, called about one team vault by each kind of caller. */
class AccessTableTest {
  private static final Map<String, String> VALUES = new HashMap<>();
  private static List<CliUser> people;
  private static Http readOnly;
  private static JsonNode openApi;

  @BeforeAll
  static void setUpTeam() {
    people = Stream.generate(Backend.SQLITE::newUser).limit(5).toList();
    VALUES.putAll(
        Map.of(
            "vault",
            people.get(0).newVault(),
            "owner",
            people.get(0).id(),
            "user",
            people.get(4).id(),
            "command",
            "key"));
    people.get(0).admit(people.get(1), VALUES.get("vault"), "admin");
    people.get(0).admit(people.get(2), VALUES.get("vault"), "member");
    people.subList(1, 3).forEach(member -> member.enable(VALUES.get("vault")));
    readOnly =
        people
            .get(0)
            .http()
            .as(
                people
                    .get(0)
                    .http()
                    .rest("POST", "/tokens", object("readOnly", true))
                    .ok()
                    .path("token")
                    .asText());
    people.get(0).http().rest("POST", "/tokens", null, "Idempotency-Key", "key").ok();
    openApi = people.get(0).http().as(null).send("GET", "/openapi.json", null).ok();
  }

  static Stream<String> rows() {
    return (REST + TRPC).lines();
  }

  @ParameterizedTest
  @MethodSource("rows")
  void eachCallerGetsItsStatus(String row) throws IOException {
    String[] cells = row.split(" +", 8);
    if (!cells[0].equals("GET")
        && cells[2].startsWith("2")
        && !cells[1].matches("/render|/usage")) {
      prepare(row);
      String sent = cells.length > 7 ? fill(cells[7]) : null;
      assertThat(
              (cells[1].startsWith("/")
                      ? readOnly.rest(cells[0], fill(cells[1]), sent)
                      : readOnly.mutate(cells[1], sent))
                  .status())
          .as("a read-only token")
          .isEqualTo(403);
    }
    for (int caller = 0; caller < 5; caller++) {
      if (caller == 0 || (caller < 3 && !cells[0].equals("GET"))) {
        prepare(row);
      }
      Http http = caller < 4 ? people.get(caller).http() : people.get(0).http().as(null);
      String body = cells.length > 7 ? fill(cells[7]) : null;
      if (cells[1].matches("/(link-deltas|graph-changes).*")) {
        HttpResponse<InputStream> feed = http.open("/api/v1" + fill(cells[1]));
        feed.body().close();
        assertThat(feed.statusCode()).hasToString(cells[2 + caller]);
        continue;
      }
      Http.Answer answer =
          cells[1].startsWith("/")
              ? http.rest(cells[0], fill(cells[1]), body)
              : cells[0].equals("GET")
                  ? http.query(cells[1], requireNonNullElse(body, "{}"))
                  : http.mutate(cells[1], body);
      assertThat(answer.status())
          .as("caller %d: %s", caller, answer.text())
          .hasToString(cells[2 + caller]);
      if (caller >= 3) {
        assertThat(answer.text()).doesNotContain(VALUES.get("slug"), VALUES.get("resource"));
      }
      if (caller == 0
          && cells[1].startsWith("/")
          && answer.header("Content-Type").startsWith("application/json")) {
        assertFits(
            answer.json(),
            openApi
                .path("paths")
                .path("/api/v1" + cells[1].replaceFirst("\\?.*", ""))
                .at(
                    "/"
                        + cells[0].toLowerCase(Locale.ROOT)
                        + "/responses/"
                        + answer.status()
                        + "/content/application~1json/schema"));
      }
    }
  }

  @Test
  void anAdministratorsProposeOnlyTokenCanCallNoRouteThatWrites() {
    Http admin = Backend.SQLITE.admin();
    Http agent =
        admin.as(
            admin.rest("POST", "/tokens", object("proposeOnly", true)).ok().path("token").asText());
    assertThat(
            REST.lines()
                .map(row -> row.split(" +"))
                .filter(cells -> !cells[0].equals("GET"))
                .filter(
                    cells ->
                        agent.rest(cells[0], cells[1].replaceAll("[{}]", ""), null).status() != 403)
                .map(cells -> cells[1]))
        .containsExactlyInAnyOrder(
            "/render", "/usage", "/commands", "/proposals/{proposal}/withdraw");
  }

  static Stream<String> pages() {
    return PAGES.lines();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void eachCallerGetsItsPage(String row) {
    String[] cells = row.split(" +", 8);
    boolean posts = cells[0].equals("POST");
    for (int caller = 0; caller < (posts ? 6 : 5); caller++) {
      if (caller == 0 || (caller < 3 && posts)) {
        prepare(row);
      }
      Http http =
          caller < 4 ? people.get(caller).http() : caller == 4 ? readOnly.as(null) : readOnly;
      assertThat(
              http.send(
                      cells[0],
                      fill(cells[1]),
                      posts ? fill(cells[7]) : null,
                      "Content-Type",
                      "application/x-www-form-urlencoded")
                  .status())
          .as("caller %d", caller)
          .hasToString(caller == 5 ? "403" : cells[2 + caller]);
    }
  }

  @Test
  void eachCallerGetsItsTools() {
    prepare("{proposal}");
    for (String[] cells : TOOLS.lines().map(row -> row.split(" +", 6)).toList()) {
      for (int caller = 0; caller < 4; caller++) {
        assertThat(
                Person.tool(people.get(caller).http(), cells[0], Json.parse(fill(cells[5])))
                        .path("isError")
                        .asBoolean()
                    ? "no"
                    : "yes")
            .as("%s, caller %d", cells[0], caller)
            .isEqualTo(cells[1 + caller]);
      }
      assertThat(
              Person.tool(readOnly, cells[0], Json.parse(fill(cells[5])))
                  .path("isError")
                  .asBoolean())
          .isEqualTo(cells[0].equals("save_skill"));
    }
    assertThat(readOnly.as(null).send("POST", "/mcp", "{}").status()).isEqualTo(401);
  }

  @Test
  void theTableAndTheOpenApiDocumentHaveExactlyTheRoutersRoutes() {
    List<String> mounted = MountedRoutes.ofRest();
    assertThat(REST.lines().map(row -> row.replaceFirst("(\\w+) +([^ ?]+).*", "$1 /api/v1$2")))
        .containsExactlyInAnyOrderElementsOf(mounted);
    assertThat(
            openApi
                .path("paths")
                .propertyStream()
                .flatMap(
                    path ->
                        path.getValue()
                            .propertyStream()
                            .map(
                                method ->
                                    method.getKey().toUpperCase(Locale.ROOT)
                                        + " "
                                        + path.getKey())))
        .containsExactlyInAnyOrderElementsOf(mounted);
    assertThat(TRPC.lines().map(row -> row.split(" +")[1]))
        .containsExactlyInAnyOrderElementsOf(
            new Trpc(MountedRoutes.CATALOG, null).procedureNames());
  }

  /** An answer has exactly the documented fields, of the documented types. */
  private static void assertFits(JsonNode value, JsonNode schema) {
    if (schema.has("$ref") || schema.has("anyOf")) {
      assertFits(
          value,
          schema.has("$ref")
              ? openApi.at(schema.get("$ref").asText().substring(1))
              : schema.get("anyOf").get(value.isNull() ? 1 : 0));
      return;
    }
    assertThat(schema.path("type").asText().replace("integer", "number"))
        .as("%s", value)
        .isEqualToIgnoringCase(value.getNodeType().name());
    if (value.isArray()) {
      value.forEach(item -> assertFits(item, schema.path("items")));
    } else if (schema.has("properties")) {
      value.forEachEntry((name, field) -> assertFits(field, schema.path("properties").path(name)));
      schema
          .path("required")
          .forEach(name -> assertThat(value.has(name.asText())).as(name.asText()).isTrue());
    }
  }

  private static void prepare(String route) {
    CliUser owner = people.get(0);
    VALUES.put("slug", Person.unique("skill"));
    VALUES.put("setting", "secrets");
    JsonNode skill =
        owner.create(
            VALUES.get("slug"),
            "[[resource:new:a.md]]",
            "vaultId",
            VALUES.get("vault"),
            "resources",
            List.of(object("path", "a.md", "content", "")));
    VALUES.putAll(
        Map.of(
            "skill", skill.path("id").asText(), "resource", skill.at("/resources/0/id").asText()));
    if (route.contains("members")) {
      owner.admit(people.get(4), VALUES.get("vault"), "member");
    } else if (route.contains("{link}")) {
      VALUES.put(
          "link",
          owner
              .http()
              .rest(
                  "POST",
                  "/links",
                  object("sourceId", VALUES.get("skill"), "targetId", VALUES.get("resource")))
              .ok()
              .path("id")
              .asText());
    } else if (route.contains("{token}")) {
      VALUES.put("token", owner.http().rest("POST", "/tokens", null).ok().path("id").asText());
    } else if (route.contains("{invitation}")) {
      VALUES.put(
          "invitation",
          owner
              .http()
              .rest(
                  "POST",
                  fill("/vaults/{vault}/invitations"),
                  object("email", fill("{unique}@example.com")))
              .ok()
              .path("id")
              .asText());
    } else if (route.contains("{share}")) {
      // Its id, which opens nothing.
      VALUES.put(
          "share",
          owner
              .http()
              .rest("POST", "/shares", object("skill", VALUES.get("skill")))
              .ok()
              .path("id")
              .asText());
    } else if (route.contains("{other}")) {
      VALUES.put("other", Reserved.SYSTEM_VAULT);
      owner.http().rest("PUT", fill("/vaults/{vault}/uses/{other}"), null).ok();
    } else if (route.contains("{proposal}")) {
      VALUES.put(
          "proposal",
          owner
              .http()
              .rest("PATCH", fill("/skills/{skill}?propose=true"), object("name", "New"))
              .ok()
              .path("proposalId")
              .asText());
    } else if (route.contains("/migrate")) {
      String next = owner.skill(Person.unique("next"), "", "vaultId", VALUES.get("vault"));
      owner.skill(
          Person.unique("user"),
          Person.mention(VALUES.get("skill")),
          "vaultId",
          VALUES.get("vault"));
      owner.http().rest("POST", fill("/skills/{skill}/deprecate"), object("use", next)).ok();
    } else if (route.contains("/undo")) {
      VALUES.put(
          "sequence",
          owner.http().get(fill("/vaults/{vault}/commands")).at("/items/0/sequence").asText());
    } else if (route.contains("/restore")) {
      owner.delete(VALUES.get("skill"));
    }
  }

  private static String fill(String template) {
    VALUES.put("unique", Person.unique("x"));
    return Pattern.compile("\\{(\\w+)}")
        .matcher(template.replace("SKILL", SKILL))
        .replaceAll(match -> VALUES.get(match.group(1)));
  }
}
