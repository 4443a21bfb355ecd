package dev.skillstream.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Person;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The sessions that signing in starts. */
class SessionTest {
  private final Person me = ConsoleServer.SQLITE.newUser();

  @Test
  void aConsoleSessionEndsWithTheTokenThatBeganIt() {
    JsonNode issued = me.http().rest("POST", "/tokens", null).ok();
    String session = signIn(issued.path("token").asText());
    List<String> sessions = List.of(session, signIn(session));
    assertThat(sessions)
        .allMatch(token -> me.http().as(token).rest("GET", "/me", null).status() == 200);
    me.http().rest("DELETE", "/tokens/" + issued.path("id").asText(), null).ok();
    assertThat(sessions)
        .allMatch(token -> me.http().as(token).rest("POST", "/tokens", null).status() == 401);
    assertThat(
            me.http()
                .as(session.substring(0, session.indexOf('.')))
                .rest("GET", "/me", null)
                .status())
        .isEqualTo(401);
  }

  private String signIn(String token) {
    return me.http()
        .as(null)
        .send(
            "POST",
            "/sign-in",
            "token=" + token,
            "Content-Type",
            "application/x-www-form-urlencoded")
        .header("Set-Cookie")
        .replaceFirst(".*?=(.*?);.*", "$1");
  }
}
