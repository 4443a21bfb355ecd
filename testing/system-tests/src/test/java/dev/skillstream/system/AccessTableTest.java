package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.json.Json;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.trpc.Trpc;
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
  private static final String SKILL =
      "\"slug\": \"{unique}\", \"name\": \"n\", \"description\": \"d\", \"skillMarkdown\": \"\","
          + " \"vaultId\": \"{vault}\"";
  // The statuses are for the owner, an admin, a member, an outsider and a caller with no token.
  static final String REST =
      """
      GET    /me                                  200 200 200 200 401
      GET    /skills?vault={vault}                200 200 200 404 401
      POST   /skills                              201 201 403 403 401 {SKILL}
      GET    /skills/{skill}                      200 200 200 404 401
      PATCH  /skills/{skill}                      200 200 403 404 401 {"name": "{unique}"}
      DELETE /skills/{skill}                      200 200 403 404 401
      POST   /skills/{skill}/duplicate            201 201 403 404 401 {"vaultId": "{vault}", "slug": "{unique}"}
      POST /skills/{skill}/rename 200 200 403 404 401 {"slug": "{unique}"}
      GET /vaults/{vault}/named-references 200 200 200 404 401
      GET /skills/{skill}/resources/{resource} 200 200 200 404 401
      GET    /skills/{skill}/links                200 200 200 404 401
      GET    /skills/{skill}/backlinks            200 200 200 404 401
      GET    /skills/{skill}/dependents           200 200 200 404 401
      GET    /skills/{skill}/graph                200 200 200 404 401
      GET    /skills/{skill}/history              200 200 200 404 401
      GET    /skills/{skill}/diff?from=0&to=1     200 200 200 404 401
      POST   /skills/{skill}/revert               200 200 403 404 401 {"to": 1}
      POST   /skills/{skill}/restore              200 200 403 404 401
      POST   /skills/{skill}/purge                200 200 403 404 401
      GET    /search?q=about&vault={vault}        200 200 200 404 401
      GET    /completions?vault={vault}           200 200 200 404 401
      POST   /render                              200 200 200 200 401 {"markdown": "", "to": "editor"}
      GET    /graph?vault={vault}                 200 200 200 404 401
      GET    /graph/diff?from=1h&vault={vault}    200 200 200 404 401
      POST   /links                               201 201 403 404 401 {"sourceId": "{resource}", "targetId": "{skill}"}
      DELETE /links/{link}                        204 204 403 404 401
      GET    /link-deltas?vault={vault}           200 200 200 404 401
      GET    /graph-changes?vault={vault}         200 200 200 404 401
      GET    /actors?vault={vault}                200 200 200 404 401
      GET    /events?vault={vault}                200 200 200 404 401
      GET    /vaults                              200 200 200 200 401
      POST   /vaults                              201 201 201 201 401 {"slug": "{unique}"}
      PATCH  /vaults/{vault}                      204 204 204 404 401 {"isEnabled": true}
      POST   /vaults/{vault}/skills               200 200 403 404 401 {"writes": [{"create": {SKILL}}]}
      GET    /vaults/{vault}/digests              200 200 200 404 401
      POST /vaults/{vault}/import 200 200 403 404 401 {"writes": [{"create": {SKILL}}]}
      GET    /vaults/{vault}/repositories         200 200 200 404 401
      GET    /moment?at=1h                        200 200 200 200 401
      GET    /vaults/{vault}/report               200 200 200 404 401
      GET    /vaults/{vault}/activity             200 200 200 404 401
      GET    /vaults/{vault}/commands             200 200 200 404 401
      POST   /undo?vault={vault}&dryRun=true      200 200 403 404 401 {"sequence": {sequence}}
      GET    /vaults/{vault}/members              200 200 403 404 401
      PUT    /vaults/{vault}/members/{user}       200 200 403 404 401 {"role": "admin"}
      DELETE /vaults/{vault}/members/{user}       204 204 403 404 401
      PUT /vaults/{vault}/owner 204 403 403 404 401 {"user": "{owner}"}
      GET /vaults/{vault}/invitations 200 200 403 404 401
      POST /vaults/{vault}/invitations 201 201 403 404 401 {"email": "{unique}@example.com"}
      DELETE /vaults/{vault}/invitations/{invitation} 204 204 403 404 401
      GET /invitations 200 200 200 200 401
      POST /invitations/{invitation} 403 403 403 403 401 {"accept": true}
      GET /shares?vault={vault} 200 200 200 404 401
      POST /shares 201 201 403 404 401 {"skill": "{skill}"}
      DELETE /shares/{share} 204 204 404 404 401
      GET /bundle?skills={skill} 200 200 200 404 401
      PATCH /users/{user} 403 403 403 403 401 {"disabled": true}
      GET /users 403 403 403 403 401
      POST   /users                               403 403 403 403 401 {"name": "{unique}", "email": "{unique}@example.com"}
      GET    /tokens?user={owner}                 200 403 403 403 401
      POST   /tokens                              201 403 403 403 401 {"user": "{owner}"}
      DELETE /tokens/{token}                      204 404 404 404 401
      POST   /commands                            200 200 200 200 401 {"commands": [{"changes": []}]}
      GET    /commands/{command}                  200 404 404 404 401
      POST   /admin/check                         403 403 403 403 401
      POST   /admin/rebuild                       403 403 403 403 401
      GET    /admin/backup                        403 403 403 403 401
      GET    /admin/dead-letters                  403 403 403 403 401
      GET    /admin/vaults                        403 403 403 403 401
      """;
  private static final String TRPC =
      """
      GET  healthCheck                        200 200 200 200 200
      GET  me                                 200 200 200 200 401
      GET  skills.count                       200 200 200 200 200
      GET  skills.countByOwner                200 200 200 200 401
      GET  skills.list                        200 200 200 400 401 {"cursor": "{skill}"}
      GET  skills.listByOwner                 200 200 200 400 401 {"cursor": "{skill}"}
      GET  skills.syncPage                    200 200 200 400 401 {"cursor": "{skill}"}
      GET  skills.getById                     200 200 200 404 401 {"id": "{skill}"}
      GET  skills.getBySlug                   200 200 200 404 401 {"slug": "{slug}"}
      GET  skills.getResourceByPath           200 200 200 404 401 {"skillSlug": "{slug}", "resourcePath": "a.md"}
      GET  skills.getResourceBySkillIdAndPath 200 200 200 404 401 {"skillId": "{skill}", "resourcePath": "a.md"}
      GET  skills.search                      200 200 200 200 401 {"query": "about"}
      GET  skills.searchMentions              200 200 403 403 401 {"query": "", "skillId": "{skill}"}
      GET  skills.references                  200 200 200 404 401 {"skillId": "{skill}"}
      GET  skills.graph                       200 200 200 200 401
      GET  skills.graphForSkill               200 200 200 200 401 {"skillId": "{skill}"}
      POST skills.create                      200 200 403 403 401 {SKILL}
      POST skills.update                      200 200 403 403 401 {"id": "{skill}", "name": "{unique}"}
      POST skills.delete                      200 200 403 403 401 {"id": "{skill}"}
      POST skills.duplicate                   200 200 403 404 401 {"id": "{skill}", "vaultId": "{vault}"}
      GET skills.previewShare 200 200 403 404 401 {"skillId": "{skill}"}
      POST skills.createShare 200 200 403 404 401 {"skillId": "{skill}"}
      GET skills.getShareById 404 404 404 404 404 {"shareId": "{share}"}
      GET skills.getShareInstallPackage 404 404 404 404 404 {"shareId": "{share}"}
      GET skills.graphForShare 404 404 404 404 404 {"shareId": "{share}"}
      POST skills.importShare 404 404 404 404 401 {"shareId": "{share}"}
      GET hasActivated 200 200 200 200 401
      POST completeOnboarding 200 200 200 200 401 {}
      POST vaults.createEnterprise 401 401 401 401 401 {"name": "{unique}", "defaultAdminEmail": "a@example.com"}
      POST vaults.updateColor 200 200 403 403 401 {"vaultId": "{vault}", "color": null}
      POST vaults.inviteMember 200 200 403 403 401 {"vaultId": "{vault}", "email": "{unique}@example.com"}
      GET vaults.invitations.listPending 200 200 200 200 401
      POST vaults.invitations.acceptInvitation 403 403 403 403 401 {"invitationId": "{invitation}"}
      POST vaults.invitations.declineInvitation 403 403 403 403 401 {"invitationId": "{invitation}"}
      GET vaults.listMine                    200 200 200 200 401
      POST vaults.setEnabled                  200 200 200 404 401 {"vaultId": "{vault}", "isEnabled": true}
      GET  vaults.members.list                200 200 403 403 401 {"vaultId": "{vault}"}
      POST vaults.members.updateRole          200 200 403 403 401 {"vaultId": "{vault}", "userId": "{user}", "role": "admin"}
      POST vaults.members.remove              200 200 403 403 401 {"vaultId": "{vault}", "userId": "{user}"}
      """;

  private static final String PAGES =
      """
      GET /account 200 200 200 200 401
      POST /account/tokens 200 200 200 200 401 label=a
      POST /account/tokens/{token}/revoke 303 404 404 404 401 a=b
      POST /account/vaults 303 303 303 303 401 slug={unique}
      POST /account/vaults/{vault} 303 303 303 404 401 enabled=true
      POST /account/invitations/{invitation} 403 403 403 403 401 answer=accept
      GET /users 403 403 403 403 401
      POST /users 403 403 403 403 401 name={unique}&email={unique}@example.com
      POST /users/{user} 403 403 403 403 401 disabled=true
      GET /vaults/{vault}/members 200 200 200 404 401
      POST /vaults/{vault}/members/{user} 303 303 403 404 401 change=admin
      POST /vaults/{vault}/invitations 303 303 403 404 401 email={unique}@example.com&role=member
      POST /vaults/{vault}/invitations/{invitation}/revoke 303 303 403 404 401 a=b
      GET /vaults/{vault}/shares 200 200 200 404 401
      POST /vaults/{vault}/shares 200 200 403 404 401 skill={skill}
      POST /vaults/{vault}/shares/{share}/revoke 303 303 404 404 401 a=b
      GET /vaults/{vault}/import 200 200 200 404 401
      GET /vaults/{vault}/undo/{sequence} 200 200 403 404 401
      POST /vaults/{vault}/undo/{sequence} 303 303 403 404 401 a=b
      GET /vault/skills/{skill}/rename?slug={unique} 200 200 403 404 401
      """;

  // Whether the tool does its work, for the same callers but the last.
  private static final String TOOLS =
      """
      search_skills yes yes yes no {"query": "about", "vault": "{vault}"}
      read_skill yes yes yes no {"skill": "{skill}"}
      read_file yes yes yes no {"skill": "{skill}", "path": "a.md"}
      list_skills yes yes yes no {"vault": "{vault}"}
      related_skills yes yes yes no {"skill": "{skill}"}
      save_skill yes yes no no {"skill": "{skill}", "expectedVersion": 1, "dryRun": true}
      """;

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
    if (!cells[0].equals("GET") && cells[2].startsWith("2") && !cells[1].equals("/render")) {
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
    prepare("");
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
