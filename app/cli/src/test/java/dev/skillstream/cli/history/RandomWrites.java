package dev.skillstream.cli.history;

import static dev.skillstream.testbed.Http.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.testbed.Person;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Makes writes of every kind that an undo covers, valid and not, in two vaults of one user. */
final class RandomWrites {

  private final Random random;
  private final Person me;
  private final List<JsonNode> known = new ArrayList<>();
  private List<JsonNode> skills = List.of();

  RandomWrites(Random random, Person me) {
    this.random = random;
    this.me = me;
  }

  /**
   * @param all every skill of both vaults as REST gives it, each with its links
   */
  void next(String vault, List<JsonNode> all) {
    skills = all.stream().filter(skill -> vaultOf(skill).equals(vault)).toList();
    skills.stream()
        .filter(skill -> known.stream().noneMatch(old -> idOf(old).equals(idOf(skill))))
        .forEach(known::add);
    switch (skills.size() < 3 ? -1 : random.nextInt(12)) {
      case -1 -> me.submit(vault, created(), file(null).put("path", path()));
      case 0, 1 -> post(pick(skills), "rename", object("slug", slug()));
      case 2 -> post(pick(skills), "revert", object("to", 1 + random.nextInt(3)));
      case 3, 4 ->
          post(
              pick(
                  known.stream()
                      .filter(skill -> vaultOf(skill).equals(vault))
                      .sorted(
                          Comparator.comparing(
                              skill ->
                                  skills.stream().anyMatch(live -> idOf(live).equals(idOf(skill)))))
                      .limit(2)
                      .toList()),
              "restore",
              object());
      case 5 -> post(pick(skills), "duplicate", object());
      case 6, 7 -> me.http().rest("POST", "/links", link(pick(all)));
      default ->
          me.submit(
              vault,
              Stream.generate(this::changes)
                  .limit(1 + random.nextInt(3))
                  .flatMap(List::stream)
                  .toArray(JsonNode[]::new));
    }
  }

  private List<JsonNode> changes() {
    JsonNode skill = pick(skills);
    JsonNode other = pick(skills);
    List<JsonNode> files = skill.path("resources").valueStream().toList();
    List<JsonNode> links =
        skills.stream()
            .flatMap(one -> one.path("links").valueStream())
            .filter(link -> link.path("origin").asText().equals("manual"))
            .toList();
    return switch (random.nextInt(files.isEmpty() ? 12 : 16)) {
      case 0 -> List.of(created());
      case 1, 2 -> List.of(object("type", "SkillDeleted", "skillId", idOf(skill)));
      case 3 -> List.of(updated(skill).put("markdown", text()));
      case 4 ->
          List.of(
              updated(skill)
                  .put("description", "Like the `" + slug() + "` skill")
                  .put("frontmatter", json()));
      case 5 ->
          List.of(
              updated(skill)
                  .put("header", random.nextBoolean() ? "" : header(slug()))
                  .put("metadata", json()));
      case 6 ->
          List.of(
              random.nextBoolean()
                  ? updated(skill)
                      .put("sourceUrl", "https://example.com/" + slug())
                      .put("sourceIdentifier", slug())
                  : updated(skill).setAll(object("clear", List.of("SOURCE_URL"))));
      case 7 ->
          List.of(
              updated(skill).set("slug", other.get("slug")),
              updated(other).set("slug", skill.get("slug")));
      case 8 -> List.of(file(skill).put("path", path()));
      case 9 -> List.of(link(other).put("type", "ManualLinkAdded"));
      case 10, 11 ->
          links.isEmpty()
              ? List.of(file(skill).put("path", path()))
              : Stream.of(pick(links))
                  .<JsonNode>map(
                      link ->
                          object(
                              "type",
                              "ManualLinkRemoved",
                              "sourceId",
                              link.at("/source/id"),
                              "linkId",
                              idOf(link)))
                  .toList();
      case 12 ->
          List.of(
              object(
                  "type",
                  "ResourceDeleted",
                  "skillId",
                  idOf(skill),
                  "resourceId",
                  idOf(pick(files))));
      case 13 ->
          List.of(moved(skill, pick(files), path()).put("kind", "ASSET").put("metadata", json()));
      case 14 -> List.of(file(skill).put("resourceId", idOf(pick(files))).put("path", path()));
      default ->
          List.of(
              moved(skill, files.get(0), files.get(files.size() - 1).path("path").asText()),
              moved(skill, files.get(files.size() - 1), files.get(0).path("path").asText()));
    };
  }

  private ObjectNode created() {
    String slug = slug();
    return object(
        "type",
        "SkillCreated",
        "slug",
        slug,
        "name",
        slug,
        "description",
        "d",
        "markdown",
        text(),
        "header",
        random.nextBoolean() ? header(slug) : null);
  }

  private static ObjectNode updated(JsonNode skill) {
    return object("type", "SkillUpdated", "skillId", idOf(skill));
  }

  private ObjectNode file(JsonNode skill) {
    return object(
        "type",
        "ResourceUpserted",
        "skillId",
        skill == null ? null : idOf(skill),
        "content",
        random.nextInt(5) == 0 ? "\0" + random.nextInt() : text());
  }

  private static ObjectNode moved(JsonNode skill, JsonNode file, String path) {
    return object(
        "type", "ResourceUpserted", "skillId", idOf(skill), "resourceId", idOf(file), "path", path);
  }

  private ObjectNode link(JsonNode target) {
    return object(
        "sourceId",
        nodeOf(pick(skills)),
        "targetId",
        nodeOf(target),
        "kind",
        pick(List.of("related", "depends_on")),
        "note",
        "note " + random.nextInt(99));
  }

  private String nodeOf(JsonNode skill) {
    return random.nextInt(3) > 0 || skill.path("resources").isEmpty()
        ? idOf(skill)
        : idOf(skill.at("/resources/0"));
  }

  private String text() {
    StringBuilder text = new StringBuilder("Text " + random.nextInt(99));
    for (int i = skills.isEmpty() ? 0 : random.nextInt(5); i > 0; i--) {
      JsonNode skill = pick(skills);
      String node = nodeOf(skill);
      text.append(
          pick(
              List.of(
                  " [[" + (node.equals(idOf(skill)) ? "skill:" : "resource:") + node + "]]",
                  "\r\nUse the `" + skill.path("slug").asText() + "` skill.",
                  "\nRun /" + slug() + "  \n",
                  " \\" + Person.mention(node))));
    }
    return text.toString();
  }

  private String header(String slug) {
    return "---\n# "
        + random.nextInt(99)
        + "\nname:   '"
        + slug
        + "'\ndescription: d\ntools: [Read,  Grep]\n---\n";
  }

  private String json() {
    return pick(List.of("{}", "{\"b\": 1.50, \"a\": [ ]}", "{\"license\":\"MIT\"}"));
  }

  private String slug() {
    return pick(List.of("plan", "ship", "code-review", "test-first"))
        + pick(List.of("", "", "-2", "-3", "-4"));
  }

  private String path() {
    return pick(List.of("a.md", "references/b.md", "c.txt", "scripts/d.sh"));
  }

  private void post(JsonNode skill, String verb, JsonNode body) {
    me.http().rest("POST", "/skills/" + idOf(skill) + "/" + verb, body);
  }

  private static String idOf(JsonNode node) {
    return node.path("id").asText();
  }

  private static String vaultOf(JsonNode skill) {
    return skill.at("/vault/id").asText();
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}
