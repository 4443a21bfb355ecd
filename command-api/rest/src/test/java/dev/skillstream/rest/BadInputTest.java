package dev.skillstream.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.EnumMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(RestServer.class)
class BadInputTest {
  private static final Map<RestServer, Person> USERS = new EnumMap<>(RestServer.class);
  private final Person me;

  BadInputTest(RestServer backend) {
    me =
        USERS.computeIfAbsent(
            backend,
            same -> {
              Person user = backend.newUser();
              user.skill("api", "text");
              return user;
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          PATCH | /skills/api                | {"name": 5}                                 | 400 | name must be a string
          PATCH | /skills/api                | {"name": null}                              | 400 | name must be a string
          PATCH | /skills/api                | {"nmae": "x"}                               | 400 | nmae is not a known field
          PATCH | /skills/api                | {"name": "\\ud800"}                         | 400 | surrogate
          PATCH | /skills/api                | {"name": "a\\u0000"}                        | 400 | control characters
          PATCH | /skills/api                | {"description": "a\\u0000"}                 | 400 | NUL
          PATCH | /skills/api                | {"metadata": []}                            | 400 | metadata must be an object
          PATCH | /skills/api                | {"metadata": {"a": 1e9999999999}}           | 400 | JSON
          PATCH | /skills/api                | {"resources": [null]}                       | 400 | resources.0
          PATCH | /skills/api                | {"resources": [{"id": "x"}]}                | 400 | resources.0.id must be a UUID
          PATCH | /skills/api                | {"resources": [{"path": "a", "kind": "x"}]} | 400 | resources.0.kind
          PATCH | /skills/api                | {"resources": [{"path": "a"}]}              | 400 | needs content
          PATCH | /skills/api                | {"sourceUrl": "nope"}                       | 400 | sourceUrl
          PATCH | /skills/api                | {"vaultId": "system-default"}               | 400 | does not offer moving
          PATCH | /skills/api                | {"name": "secret                            | 400 | line 1
          PATCH | /skills/api                | []                                          | 400 | must be an object
          PATCH | /skills/api                | DEEP                                        | 400 | nested
          PATCH | /skills/api                | LARGE                                       | 413 | the limit is 1,048,576
          POST  | /skills                    | {}                                          | 400 | slug is required
          POST  | /skills/api/revert         | {"to": 9}                                   | 404 | Version 9
          POST  | /skills/api/restore        | {}                                          | 409 | already exists
          GET   | /skills/apj                |                                             | 404 | Skill not found
          GET   | /skills/a'b                |                                             | 404 | Skill not found
          GET   | /skills?limit=0            |                                             | 400 | limit
          GET   | /skills?cursor=%00         |                                             | 400 | cursor
          GET   | /skills?at=soon            |                                             | 400 | at must be
          GET   | /skills?vault=%00          |                                             | 404 | Vault not found
          GET   | /skills/api/graph?depth=99 |                                             | 400 | depth
          GET   | /skills/api/history?cursor=x |                                           | 400 | cursor
          GET   | /search?q=%22%27%5C%00%2A  |                                             | 200 | total
          GET   | /completions?q=%25%5C%00   |                                             | 200 | items
          GET   | /events?vault=nope         |                                             | 404 | Vault not found
          GET   | /nothing                   |                                             | 404 | no such route
          PUT   | /skills                    | {}                                          | 405 | method
          """)
  void isAnsweredWithItsCauseAndChangesNothing(
      String method, String path, String body, int status, String words) {
    String sent =
        "DEEP".equals(body)
            ? "[".repeat(100_000)
            : "LARGE".equals(body)
                ? Http.object("skillMarkdown", "secret".repeat(200_000)).toString()
                : body;
    Http.Answer answer = me.http().rest(method, path, sent);
    assertThat(answer.text()).contains(words).doesNotContain("secret", "Exception", "SELECT");
    assertThat(answer.status()).isEqualTo(status);
    assertThat(Person.texts(me.http().get("/skills?vault=personal").path("items"), "/version"))
        .containsExactly("1");
  }

  @Test
  void aWrongMethodIsToldTheRightOnes() {
    assertThat(me.http().rest("PUT", "/skills", "{}").header("Allow")).contains("GET", "POST");
  }

  @Test
  void aBodyOverTheLimitIsRefusedBeforeItIsSent() throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(me.http().url()).getPort())) {
      socket
          .getOutputStream()
          .write(
              ("POST /api/v1/skills HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
                      + me.http().token()
                      + "\r\nContent-Length: 900000000\r\n\r\n{")
                  .getBytes(UTF_8));
      assertThat(
              new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine())
          .startsWith("HTTP/1.1 413");
    }
  }
}
