package dev.skillstream.testbed;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** A user of a running server, with short ways to do the usual things. */
public class Person {
  private static final Set<String> GIVEN = ConcurrentHashMap.newKeySet();

  private final String id;
  private final String name;
  private final Http http;

  public Person(String id, String name, Http http) {
    this.id = id;
    this.name = name;
    this.http = http;
  }

  public String id() {
    return id;
  }

  public String name() {
    return name;
  }

  public Http http() {
    return http;
  }

  public static Person addedBy(Http admin) {
    String name = unique("user");
    JsonNode added =
        admin
            .rest("POST", "/users", Http.object("name", name, "email", name + "@example.com"))
            .ok();
    return new Person(added.path("id").asText(), name, admin.as(added.path("token").asText()));
  }

  /** Never the same twice in one JVM. */
  public static String unique(String prefix) {
    while (true) {
      String suffix = UUID.randomUUID().toString().substring(0, 8);
      if (GIVEN.add(suffix)) {
        return prefix + "-" + suffix;
      }
    }
  }

  public static String mention(String skillId) {
    return "[[skill:" + skillId + "]]";
  }

  public static List<String> texts(JsonNode array, String pointer) {
    return array.valueStream().map(item -> item.at(pointer).asText()).toList();
  }

  /** Creates a skill named as its slug; further fields follow as names and values. */
  public JsonNode create(String slug, String markdown, Object... more) {
    JsonNode body =
        Http.object(
                "slug", slug, "name", slug, "description", "About it", "skillMarkdown", markdown)
            .setAll(Http.object(more));
    return http.rest("POST", "/skills", body).ok();
  }

  public String skill(String slug, String markdown, Object... more) {
    return create(slug, markdown, more).path("id").asText();
  }

  public JsonNode update(String skill, Object... fields) {
    return http.rest("PATCH", "/skills/" + skill, Http.object(fields)).ok();
  }

  public void delete(String skill) {
    http.rest("DELETE", "/skills/" + skill, null).ok();
  }

  /** The result of one raw command. */
  public JsonNode submit(String vault, JsonNode... changes) {
    return http.rest(
            "POST",
            "/commands",
            Http.object("commands", List.of(Http.object("vaultId", vault, "changes", changes))))
        .ok()
        .at("/items/0");
  }

  /** The slugs that a share link serves, by its URL; none if it has ended. */
  public List<String> served(String url) {
    return texts(
        http.as(null)
            .send("GET", URI.create(url).getPath() + "/.well-known/agent-skills/index.json", null)
            .json()
            .path("skills"),
        "/name");
  }

  public String personalVault() {
    return http.get("/me").path("personalVaultId").asText();
  }

  public String newVault() {
    return http.rest("POST", "/vaults", Http.object("slug", unique("team")))
        .ok()
        .path("id")
        .asText();
  }

  public void admit(Person other, String vault, String role) {
    http.rest("PUT", "/vaults/" + vault + "/members/" + other.name, Http.object("role", role)).ok();
  }

  public List<String> linkTargets(String skill) {
    return texts(http.get("/skills/" + skill + "/links").path("items"), "/target/id");
  }

  public void enable(String vault) {
    http.rest("PATCH", "/vaults/" + vault, Http.object("isEnabled", true)).ok();
  }

  /** The result of one MCP tool call. */
  public static JsonNode tool(Http http, String name, JsonNode arguments) {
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
