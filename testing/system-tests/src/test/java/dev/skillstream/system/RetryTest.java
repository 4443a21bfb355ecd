package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Http;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A request means the skill that its sender meant, also on a second try and among namesakes. */
class RetryTest {
  private final Person me = Backend.SQLITE.newUser();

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

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void purgeAndRestoreRefuseASlugThatFitsSeveralSkills(boolean sameVault) {
    String deleted = me.skill("ship", "secret");
    me.delete(deleted);
    String live = me.skill("ship", "one", "vaultId", sameVault ? "personal" : me.newVault());
    me.update(live, "skillMarkdown", "two");
    assertThat(List.of(me.cli("purge", "ship", "--yes"), me.cli("restore", "ship")))
        .allSatisfy(
            run -> {
              run.failsWith(1, deleted);
              run.failsWith(1, live);
            });
    assertThat(me.cli("purge", deleted, "--yes").ok().out())
        .contains("1 past version of personal/ship (id " + deleted);
    assertThat(me.http().get("/skills/" + live + "?version=1").path("originalMarkdown").asText())
        .isEqualTo("one");
  }

  @Test
  void aRefusedLinkAcrossVaultsIsReportedAsRefusedAndLeavesNoEvent() {
    Person owner = Backend.SQLITE.newUser();
    String team = owner.newVault();
    owner.admit(me, team, "member");
    JsonNode link =
        object(
            "sourceId",
            owner.skill("theirs", "", "vaultId", team),
            "targetId",
            me.skill("mine", ""));
    String events = me.cli("replay", "--vault", "personal").ok().out();
    assertThat(keyed("POST", "/links", link).status()).isEqualTo(403);
    assertThat(me.http().get("/commands/key").path("status").asText()).isEqualTo("rejected");
    assertThat(me.cli("replay", "--vault", "personal").ok().out()).isEqualTo(events);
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
