package dev.skillstream.rest;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.util.List;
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
}
