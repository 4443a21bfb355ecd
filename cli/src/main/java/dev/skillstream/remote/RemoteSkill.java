package dev.skillstream.remote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Target;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.wire.Words;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** A whole skill as the server gave it. */
public record RemoteSkill(JsonNode json) {
  public String id() {
    return json.path("id").asText();
  }

  public String slug() {
    return json.path("slug").asText();
  }

  public int version() {
    return json.path("version").asInt();
  }

  public String markdown() {
    return json.path("originalMarkdown").asText();
  }

  /** The frontmatter block as it was written, or one made from the skill's fields. */
  public String header() {
    return json.path("header").isTextual()
        ? json.get("header").textValue()
        : HeaderWriter.write(json);
  }

  public Map<String, JsonNode> resourcesByPath() {
    Map<String, JsonNode> resources = new TreeMap<>();
    json.path("resources")
        .forEach(resource -> resources.put(resource.path("path").asText(), resource));
    return resources;
  }

  /** The mention of each of its files, its own text included, by path. */
  public Map<String, String> tokensByPath() {
    Map<String, String> tokens =
        new HashMap<>(Map.of(Drafts.MAIN_FILE, TargetType.SKILL.token(id())));
    resourcesByPath()
        .forEach(
            (path, resource) ->
                tokens.put(path, TargetType.RESOURCE.token(resource.path("id").asText())));
    return tokens;
  }

  public Map<String, Target> targets() {
    Map<String, Target> targets = new HashMap<>();
    for (JsonNode target : json.path("targets")) {
      targets.put(
          target.path("id").asText(),
          new Target(
              Words.symbol(TargetType.class, target.path("type").asText()),
              target.path("id").asText(),
              target.path("skillId").asText(),
              target.path("skillSlug").asText(),
              target.path("skillName").asText(),
              target.path("path").asText(),
              target.path("title").textValue()));
    }
    return targets;
  }

  public ObjectNode summary() {
    return Trees.of("id", id(), "slug", slug(), "name", json.path("name").asText())
        .put("version", version());
  }
}
