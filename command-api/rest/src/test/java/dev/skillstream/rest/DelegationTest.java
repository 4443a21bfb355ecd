package dev.skillstream.rest;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.message.LoginMessages;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Access that is passed on ends with its reason: tokens, logins, raw commands and retries. */
class DelegationTest {
  private final Http admin = RestServer.SQLITE.admin();
  private final Person me = RestServer.SQLITE.newUser();

  private Person with(JsonNode token) {
    return new Person(me.id(), me.name(), me.http().as(token.path("token").asText()));
  }

  @Test
  void aLoginEndsWithTheTokenThatApprovedIt() {
    JsonNode token = me.http().rest("POST", "/tokens", null).ok();
    String login = approvedBy(with(token));
    me.http().rest("DELETE", "/tokens/" + token.path("id").asText(), null).ok();
    assertThat(poll(login).json().path("error").asText()).isEqualTo("access_denied");
  }

  private String approvedBy(Person approver) {
    JsonNode codes =
        me.http()
            .send("POST", "/api/auth/device/code", object("client_id", "skillstream-cli"))
            .ok();
    approver
        .http()
        .send("POST", "/api/auth/device/approve", object("userCode", codes.path("user_code")))
        .ok();
    return codes.path("device_code").asText();
  }

  private Http.Answer poll(String login) {
    return me.http()
        .send(
            "POST",
            "/api/auth/device/token",
            object(
                "grant_type",
                LoginMessages.GRANT,
                "device_code",
                login,
                "client_id",
                "skillstream-cli"));
  }

  @Test
  void anExpiredTokenIsNotListed() {
    me.http().rest("POST", "/tokens", object("expiresAt", "1h")).ok();
    assertThat(me.http().get("/tokens").path("items")).hasSize(1);
  }

  @Test
  void aRawCommandCannotInviteItsSender() {
    assertThat(
            me.submit(
                    me.newVault(),
                    object(
                        "type",
                        "MemberInvited",
                        "email",
                        me.name() + "@example.com",
                        "role",
                        "admin"))
                .at("/problems/0/message")
                .asText())
        .isEqualTo("Cannot invite your own account");
  }

  @Test
  void makingAVaultForSomeoneCanBeRunAgainAfterItFailedHalfWay() {
    Person founder = RestServer.SQLITE.newUser();
    String slug = Person.unique("team");
    JsonNode wanted = object("name", slug, "defaultAdminEmail", founder.name() + "@example.com");
    // The first step, as a call that was cut off after it has sent it.
    admin
        .rest(
            "POST",
            "/commands",
            object(
                "commands",
                List.of(
                    object(
                        "commandId",
                        "found-" + Ids.derive(slug, slug, "null", founder.name() + "@example.com"),
                        "vaultId",
                        Reserved.DIRECTORY,
                        "changes",
                        List.of(object("type", "VaultCreated", "slug", slug, "name", slug))))))
        .ok();
    admin.mutate("vaults.createEnterprise", wanted).ok();
    assertThat(
            Person.texts(founder.http().get("/vaults/" + slug + "/members").path("items"), "/role"))
        .containsExactly("owner");
    assertThat(admin.mutate("vaults.createEnterprise", wanted).text()).contains("already exists");
  }
}
