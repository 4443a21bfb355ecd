package dev.skillstream.trpc;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.mention;
import static dev.skillstream.testbed.Person.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.rest.RestServer;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrpcTest {
  private final Person me = RestServer.SQLITE.newUser();
  private final Http http = me.http();

  @Test
  void batchedCallsSucceedOrFailIndependently() {
    Http.Answer mixed =
        http.send(
            "GET",
            "/trpc/healthCheck,skills.getById?batch=1&input="
                + URLEncoder.encode("{\"1\":{\"id\":\"" + UUID.randomUUID() + "\"}}", UTF_8),
            null);
    assertThat(mixed.status()).isEqualTo(207);
    assertThat(mixed.text())
        .isEqualTo(
            "[{\"result\":{\"data\":\"OK\"}},{\"error\":{\"message\":\"Skill not"
                + " found\",\"code\":-32004,"
                + "\"data\":{\"code\":\"NOT_FOUND\",\"httpStatus\":404,\"path\":\"skills.getById\"}}}]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET  | nothing                        | application/json |            | NOT_FOUND              | No procedure
          GET  | skills.delete                  | application/json |            | METHOD_NOT_SUPPORTED   | POST
          POST | skills.delete                  | text/plain       | {}         | UNSUPPORTED_MEDIA_TYPE | application/json
          POST | skills.delete,me?batch=1       | application/json | {}         | BAD_REQUEST            | mix
          POST | skills.delete                  | application/json | {"id":     | BAD_REQUEST            | not valid
          POST | skills.delete                  | application/json | {"id": 1}  | BAD_REQUEST            | "path":["id"]
          GET  | skills.list                    | application/json |            | BAD_REQUEST            | must be an object
          """)
  void transportFaultsHaveTheirCodes(
      String method, String path, String type, String body, String code, String words) {
    JsonNode error =
        http.send(method, "/trpc/" + path, body, "Content-Type", type).json().path("error");
    assertThat(error.at("/data/code").asText()).isEqualTo(code);
    assertThat(error.path("message").asText()).contains(words);
  }

  @Test
  void theCliCanUpdateStraightAfterACreateWithTheIdsItGot() {
    JsonNode created =
        data(
            http.mutate(
                "skills.create",
                object(
                    "slug",
                    "api",
                    "name",
                    "API",
                    "description",
                    "d",
                    "skillMarkdown",
                    "`scripts/run.sh`",
                    "ignored",
                    1,
                    "resources",
                    List.of(object("path", "scripts/run.sh", "content", "")))));
    assertThat(created.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder(
            "id",
            "ownerUserId",
            "slug",
            "name",
            "description",
            "frontmatter",
            "metadata",
            "isDefault",
            "sourceUrl",
            "sourceIdentifier",
            "vault",
            "createdAt",
            "updatedAt",
            "originalMarkdown",
            "renderedMarkdown",
            "resources");
    assertThat(created.at("/resources/0/kind").asText()).isEqualTo("reference");
    assertThat(created.path("createdAt").asText())
        .matches("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{3}Z");
    JsonNode updated =
        data(
            http.mutate(
                "skills.update",
                object(
                    "id",
                    created.path("id").asText().toUpperCase(Locale.ROOT),
                    "skillMarkdown",
                    "[[resource:" + created.at("/resources/0/id").asText() + "]]")));
    assertThat(updated.path("renderedMarkdown").asText()).isEqualTo("`scripts/run.sh`");
  }

  @Test
  void aBinaryResourceSentBackEmptyKeepsItsBytes() {
    String id =
        me.skill(
            "bin",
            "",
            "resources",
            List.of(object("path", "a.png", "contentBase64", new byte[] {0, -1})));
    JsonNode resources = data(http.query("skills.getById", object("id", id))).path("resources");
    assertThat(resources.get(0).path("content").asText() + resources.get(0).path("metadata"))
        .isEqualTo("{\"binary\":true}");
    data(http.mutate("skills.update", object("id", id, "resources", resources)));
    assertThat(http.get("/skills/bin").path("version").asInt()).isEqualTo(1);
  }

  @Test
  void syncPageMovesWhenAMentionedTargetIsRenamedOrDeletedButNotWhenItIsEdited() {
    String auth = me.skill("auth", "");
    me.skill("api", mention(auth));
    Supplier<String> stamp =
        () ->
            data(http.query("skills.syncPage", object("limit", 1)))
                .at("/items/0/updatedAt")
                .asText();
    String created = stamp.get();
    me.update(auth, "skillMarkdown", "edited");
    assertThat(stamp.get()).isEqualTo(created);
    me.update(auth, "name", "Login");
    String renamed = stamp.get();
    me.delete(auth);
    assertThat(List.of(created, renamed, stamp.get())).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void anAmbiguousSlugListsItsMatches() {
    me.skill("beta", "");
    me.skill("beta", "", "vaultId", me.newVault());
    assertThat(
            http.query("skills.getBySlug", object("slug", " Beta"))
                .json()
                .at("/error/message")
                .asText())
        .startsWith(
            "ambiguous skill slug \"beta\"; provide <vault-slug>/<skill-slug>\n"
                + "matches:\n"
                + "- personal/beta ("
                + me.name()
                + "'s Vault)\n- team-");
    assertThat(
            data(http.query("skills.getBySlug", object("slug", "beta", "vaultSlug", "personal")))
                .at("/vault/type")
                .asText())
        .isEqualTo("personal");
  }

  @Test
  void referencesAndGraphsHaveTheOriginalsShapes() {
    String auth = me.skill("auth", "");
    JsonNode api =
        me.create(
            "api",
            "x".repeat(300),
            "resources",
            List.of(object("path", "a.md", "content", mention(auth))));
    assertThat(
            texts(
                data(http.query("skills.references", object("skillId", auth))).path("references"),
                "/sourceResourcePath"))
        .containsExactly("a.md");
    JsonNode graph = data(http.query("skills.graphForSkill", object("skillId", auth)));
    assertThat(texts(graph.path("edges"), "/kind")).containsExactly("mention", "parent");
    assertThat(graph.at("/edges/1/id").asText())
        .isEqualTo("parent-" + api.at("/resources/0/id").asText());
    assertThat(texts(graph.path("nodes"), "/contentSnippet"))
        .containsExactlyInAnyOrder("null", "x".repeat(200), mention(auth));
  }

  @Test
  void theDeviceLoginGivesATokenThatSignOutRevokes() {
    Http stranger = http.as(null);
    JsonNode codes =
        stranger
            .send(
                "POST",
                "/api/auth/device/code",
                object("client_id", "better-skills-cli", "scope", "openid profile email"))
            .ok();
    ObjectNode poll =
        object(
            "grant_type",
            "urn:ietf:params:oauth:grant-type:device_code",
            "device_code",
            codes.path("device_code"),
            "client_id",
            "better-skills-cli");
    assertThat(stranger.send("POST", "/api/auth/device/token", poll).json().path("error").asText())
        .isEqualTo("authorization_pending");
    assertThat(
            stranger
                .send(
                    "POST", "/api/auth/device/approve", object("userCode", codes.path("user_code")))
                .status())
        .isEqualTo(401);
    http.send("POST", "/api/auth/device/approve", object("userCode", codes.path("user_code"))).ok();
    Http device =
        http.as(
            stranger
                .send("POST", "/api/auth/device/token", poll)
                .ok()
                .path("access_token")
                .asText());
    assertThat(data(device.query("me", "{}")).at("/user/id").asText()).isEqualTo(me.id());
    device.send("POST", "/api/auth/sign-out", null).ok();
    assertThat(device.query("me", "{}").status()).isEqualTo(401);
  }

  private static JsonNode data(Http.Answer answer) {
    return answer.ok().at("/result/data");
  }
}
