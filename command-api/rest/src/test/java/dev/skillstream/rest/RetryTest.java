package dev.skillstream.rest;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Reserved;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A request means the skill that its sender meant, also on a second try and among namesakes. */
class RetryTest {
  private final Person me = RestServer.SQLITE.newUser();

  @Test
  void aRetriedDeleteDoesNotReachANamesake() {
    String first = me.skill("dd", "");
    String answer = keyed("DELETE", "/skills/dd", null).text();
    for (String vault : List.of(me.newVault(), "personal")) {
      String namesake = me.skill("dd", "", "vaultId", vault);
      assertThat(keyed("DELETE", "/skills/dd", null).text()).isEqualTo(answer);
      assertThat(me.http().get("/skills/" + namesake).path("id").asText()).isNotEqualTo(first);
    }
  }

  @Test
  void aRetriedRenameAndARetriedUnlinkGetTheirFirstAnswers() {
    String id = me.skill("r1", "");
    assertThat(List.of(1, 2))
        .allSatisfy(
            attempt ->
                assertThat(
                        keyed("PATCH", "/skills/r1", object("slug", "r2"))
                            .ok()
                            .path("version")
                            .asInt())
                    .isEqualTo(2));
    String link =
        me.http()
            .rest("POST", "/links", object("sourceId", id, "targetId", id))
            .ok()
            .path("id")
            .asText();
    assertThat(List.of(1, 2))
        .allSatisfy(
            attempt ->
                assertThat(
                        me.http()
                            .rest("DELETE", "/links/" + link, null, "Idempotency-Key", "unlink")
                            .status())
                    .isEqualTo(204));
  }

  @Test
  void aKeyIsBoundInEveryVaultAndToItsPrecondition() {
    me.skill("s", "");
    assertThat(keyed("PATCH", "/skills/s", object("name", "New"), "If-Match", "\"7\"").status())
        .isEqualTo(412);
    assertThat(keyed("PATCH", "/skills/s", object("name", "New"), "If-Match", "\"1\"").status())
        .isEqualTo(422);
    assertThat(
            keyed(
                    "POST",
                    "/skills",
                    object(
                        "slug",
                        "t",
                        "name",
                        "t",
                        "description",
                        "d",
                        "skillMarkdown",
                        "",
                        "vaultId",
                        me.newVault()))
                .status())
        .isEqualTo(422);
    assertThat(keyed("POST", "/vaults", object("slug", Person.unique("v"))).status())
        .isEqualTo(422);
  }

  private Http.Answer keyed(String method, String path, Object body, String... headers) {
    return me.http()
        .rest(
            method,
            path,
            body,
            Stream.concat(Stream.of("Idempotency-Key", "key"), Stream.of(headers))
                .toArray(String[]::new));
  }

  @Test
  void aCommandIdThatIsReusedForOtherContentSaysSo() {
    for (String vault : List.of("personal", Reserved.DIRECTORY)) {
      Function<String, JsonNode> submit =
          slug -> {
            JsonNode change =
                vault.equals("personal")
                    ? object(
                        "type",
                        "SkillCreated",
                        "slug",
                        slug,
                        "name",
                        "n",
                        "description",
                        "d",
                        "markdown",
                        "")
                    : object("type", "VaultCreated", "slug", slug + me.name(), "name", "n");
            return me.http()
                .rest(
                    "POST",
                    "/commands",
                    object(
                        "commands",
                        List.of(
                            object(
                                "commandId", vault, "vaultId", vault, "changes", List.of(change)))))
                .ok()
                .at("/items/0");
          };
      assertThat(submit.apply("one").path("warnings")).isEmpty();
      assertThat(submit.apply("one").path("warnings")).isEmpty();
      assertThat(Person.texts(submit.apply("two").path("warnings"), "/code"))
          .containsExactly("command-id-reused");
      assertThat(me.http().get("/commands/" + vault).path("warnings")).isEmpty();
    }
  }

  @Test
  void aKeyThatASubmittedCommandHasUsedIsRefused() {
    String id = me.skill("kept", "");
    Object change = object("type", "SkillUpdated", "skillId", id, "description", "Other");
    me.http()
        .rest(
            "POST",
            "/commands",
            object("commands", List.of(object("commandId", "mine", "changes", List.of(change)))))
        .ok();

    assertThat(me.http().rest("DELETE", "/skills/kept", null, "Idempotency-Key", "mine").status())
        .isEqualTo(422);
  }

  @Test
  void aRetriedRenameGetsItsOwnWarningsAfterALaterEdit() {
    String id = me.skill("ship-it", "", "name", "Shipping");
    me.skill("plan", "Then use the `ship-it` skill.");
    Supplier<JsonNode> rename =
        () ->
            me.http()
                .rest(
                    "PATCH",
                    "/skills/" + id,
                    object("slug", "release"),
                    "Idempotency-Key",
                    "warned")
                .ok()
                .path("warnings");
    JsonNode first = rename.get();
    me.update(id, "description", "Later");
    assertThat(first).isNotEmpty();
    assertThat(rename.get()).isEqualTo(first);
  }
}
