package dev.skillstream.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.json.Json;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes that ask for no more than their outcome. */
@ParameterizedClass
@EnumSource(RestServer.class)
class MinimalWriteTest {
  private final RestServer backend;
  private final Person me;
  private final Http http;
  private final String vault;

  MinimalWriteTest(RestServer backend) {
    this.backend = backend;
    me = backend.newUser();
    http = me.http();
    vault = me.personalVault();
  }

  /** A reader of server-sent events. */
  private static final class Feed implements AutoCloseable {
    final BufferedReader lines;
    String cursor;

    Feed(Http http, String query, String... headers) {
      HttpResponse<InputStream> answer = http.open("/api/v1/graph-changes" + query, headers);
      assertThat(answer.statusCode()).isEqualTo(200);
      lines = new BufferedReader(new InputStreamReader(answer.body(), UTF_8));
    }

    /** Null once the server has ended the feed. */
    JsonNode next() throws IOException {
      Instant deadline = Instant.now().plusSeconds(60);
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        assertThat(Instant.now()).isBefore(deadline);
        cursor = line.startsWith("id: ") ? line.substring(4) : cursor;
        if (line.startsWith("data: ")) {
          return Json.parse(line.substring(6));
        }
      }
      return null;
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }

  @Test
  void aMinimalWriteAnswersWithItsVersionAndCanBeFollowedAtOnce() {
    String[] minimal = {"Prefer", "wait=5, return=minimal", "Idempotency-Key", "one"};
    JsonNode skill =
        Http.object("slug", "api", "name", "api", "description", "d", "skillMarkdown", "");
    Http.Answer created = http.rest("POST", "/skills", skill, minimal);
    assertThat(
            List.of(
                created.header("Preference-Applied"),
                created.header("ETag"),
                created.header("Location")))
        .containsExactly(
            "return=minimal", "\"1\"", "/api/v1/skills/" + created.ok().path("id").asText());
    assertThat(http.rest("POST", "/skills", skill, minimal).ok()).isEqualTo(created.ok());
    for (boolean changed : List.of(true, false)) {
      JsonNode receipt =
          http.rest(
                  "PATCH",
                  "/skills/api",
                  Http.object("description", "e"),
                  "Prefer",
                  "return=minimal")
              .ok();
      assertThat(
              List.of(
                  receipt.path("version").asInt(),
                  receipt.path("changed").asBoolean(),
                  receipt.path("sequence").asLong()))
          .containsExactly(2, changed, created.ok().path("sequence").asLong() + 1);
    }
    assertThat(
            http.rest(
                    "PATCH",
                    "/skills/api",
                    Http.object("description", ""),
                    "Prefer",
                    "return=minimal")
                .status())
        .isEqualTo(400);
    assertThat(
            http.rest("DELETE", "/skills/api", null, "Prefer", "return=minimal")
                .ok()
                .path("version")
                .asInt())
        .isEqualTo(3);
  }
}
