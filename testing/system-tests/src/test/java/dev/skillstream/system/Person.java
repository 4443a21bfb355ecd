package dev.skillstream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.Main;
import dev.skillstream.json.Json;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.testbed.Http;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** A user of a running server, with short ways to do the usual things. */
record Person(String id, String name, Http http) {
  /** What a command printed. */
  record Run(int exitCode, String out, String err) {
    Run ok() {
      assertThat(exitCode).as(out + err).isZero();
      return this;
    }

    JsonNode json() {
      return Json.parse(ok().out);
    }

    void failsWith(int code, String words) {
      assertThat(err).contains(words).doesNotContain("\tat ");
      assertThat(exitCode).isEqualTo(code);
    }
  }

  static Person addedBy(Http admin) {
    String name = unique("user");
    JsonNode added =
        admin
            .rest("POST", "/users", Http.object("name", name, "email", name + "@example.com"))
            .ok();
    return new Person(added.path("id").asText(), name, admin.as(added.path("token").asText()));
  }

  static String unique(String prefix) {
    return prefix + "-" + UUID.randomUUID().toString().substring(0, 8);
  }

  static String mention(String skillId) {
    return "[[skill:" + skillId + "]]";
  }

  static List<String> texts(JsonNode array, String pointer) {
    return array.valueStream().map(item -> item.at(pointer).asText()).toList();
  }

  /**
   * Runs the command line in this JVM, which is quicker than the launcher and otherwise the same.
   */
  static Run run(Map<String, String> environment, String input, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int code =
        Main.run(
            new Terminal(
                environment,
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8),
                false),
            Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    return new Run(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  Map<String, String> environment() {
    return Map.of(
        "SKILLSTREAM_URL",
        http.url(),
        "SKILLSTREAM_TOKEN",
        http.token(),
        "HOME",
        Backend.WORK.resolve(name).toString());
  }

  Run cli(Object... arguments) {
    return run(environment(), "", arguments);
  }

  /** Creates a skill named as its slug; further fields follow as names and values. */
  JsonNode create(String slug, String markdown, Object... more) {
    JsonNode body =
        Http.object(
                "slug", slug, "name", slug, "description", "About it", "skillMarkdown", markdown)
            .setAll(Http.object(more));
    Http.Answer answer = http.rest("POST", "/skills", body);
    // On a busy machine a very large skill takes longer than the server waits for its outcome.
    for (int tries = 0;
        tries < 2 && answer.status() == 503 && answer.json().hasNonNull("commandId");
        tries++) {
      answer =
          http.rest(
              "POST", "/skills", body, "Idempotency-Key", answer.json().path("commandId").asText());
    }
    return answer.ok();
  }

  String skill(String slug, String markdown, Object... more) {
    return create(slug, markdown, more).path("id").asText();
  }

  JsonNode update(String skill, Object... fields) {
    return http.rest("PATCH", "/skills/" + skill, Http.object(fields)).ok();
  }

  void delete(String skill) {
    http.rest("DELETE", "/skills/" + skill, null).ok();
  }

  /** The result of one raw command. */
  JsonNode submit(String vault, JsonNode... changes) {
    return http.rest(
            "POST",
            "/commands",
            Http.object("commands", List.of(Http.object("vaultId", vault, "changes", changes))))
        .ok()
        .at("/items/0");
  }

  /** The slugs that a share link serves, by its URL; none if it has ended. */
  List<String> served(String url) {
    return texts(
        http.as(null)
            .send("GET", URI.create(url).getPath() + "/.well-known/agent-skills/index.json", null)
            .json()
            .path("skills"),
        "/name");
  }

  String personalVault() {
    return http.get("/me").path("personalVaultId").asText();
  }

  String newVault() {
    return http.rest("POST", "/vaults", Http.object("slug", unique("team")))
        .ok()
        .path("id")
        .asText();
  }

  void admit(Person other, String vault, String role) {
    http.rest("PUT", "/vaults/" + vault + "/members/" + other.name, Http.object("role", role)).ok();
  }

  List<String> linkTargets(String skill) {
    return texts(http.get("/skills/" + skill + "/links").path("items"), "/target/id");
  }

  void enable(String vault) {
    http.rest("PATCH", "/vaults/" + vault, Http.object("isEnabled", true)).ok();
  }

  /** The result of one MCP tool call. */
  static JsonNode tool(Http http, String name, JsonNode arguments) {
    return http.send(
            "POST",
            "/mcp",
            Http.object(
                "jsonrpc",
                "2.0",
                "id",
                1,
                "method",
                "tools/call",
                "params",
                Http.object("name", name, "arguments", arguments)),
            "Accept",
            "application/json, text/event-stream")
        .ok()
        .required("result");
  }
}
