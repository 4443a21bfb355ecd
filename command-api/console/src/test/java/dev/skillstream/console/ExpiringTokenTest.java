package dev.skillstream.console;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.caller.Secrets;
import dev.skillstream.message.LoginMessages;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Times;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Tokens, sessions and logins that are had with a token which expires. */
class ExpiringTokenTest {
  private final Http admin = ConsoleServer.SQLITE.admin();
  private final Person me = ConsoleServer.SQLITE.newUser();

  private Person with(JsonNode token) {
    return new Person(me.id(), me.name(), me.http().as(token.path("token").asText()));
  }

  @Test
  void anExpiringTokenGivesNothingThatOutlastsIt() {
    String expiry = Times.text(Instant.now().plusSeconds(600));
    Person brief = with(me.http().rest("POST", "/tokens", object("expiresAt", expiry)).ok());
    brief.http().rest("POST", "/tokens", null).ok();
    assertThat(
            brief
                .submit(
                    Reserved.DIRECTORY,
                    object(
                        "type",
                        "TokenIssued",
                        "userId",
                        me.id(),
                        "hash",
                        Secrets.hash(Secrets.newToken()),
                        "label",
                        "raw"))
                .path("ids"))
        .hasSize(1);
    me.http()
        .as(null)
        .send(
            "POST",
            "/sign-in",
            "token=" + brief.http().token(),
            "Content-Type",
            "application/x-www-form-urlencoded");
    assertThat(poll(approvedBy(brief)).ok().path("expires_in").asInt()).isLessThanOrEqualTo(600);
    assertThat(Person.texts(me.http().get("/tokens").path("items"), "/expiresAt"))
        .containsExactly("null", expiry, expiry, expiry, expiry, expiry);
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
}
