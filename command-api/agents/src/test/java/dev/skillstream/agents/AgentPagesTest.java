package dev.skillstream.agents;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Person;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An agent that follows the pages gets everything once. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AgentPagesTest {
  private static final Pattern CURSOR = Pattern.compile("with cursor: (\\S+)\\.]");
  private static final Pattern SLUG = Pattern.compile("personal/(s\\d+)");
  private static final int MOST_PAGES = 100;

  private final Person me = AgentServer.SQLITE.newUser();
  private final List<String> slugs = IntStream.range(0, 1_001).mapToObj(n -> "s" + n).toList();

  /** The first skills have long descriptions, so that some pages end by size and some by count. */
  AgentPagesTest() {
    me.submit(
        me.personalVault(),
        slugs.stream()
            .map(
                slug ->
                    object(
                        "type",
                        "SkillCreated",
                        "slug",
                        slug,
                        "name",
                        slug,
                        "markdown",
                        "",
                        "description",
                        slug.length() < 4 ? "d".repeat(1_000) : "d"))
            .toArray(JsonNode[]::new));
  }

  @Test
  void theToolListsEachSkillOnce() {
    List<String> found = new ArrayList<>();
    JsonNode arguments = object();
    for (int page = 0; page < MOST_PAGES; page++) {
      String text = Person.tool(me.http(), "list_skills", arguments).at("/content/0/text").asText();
      found.addAll(slugsIn(text));
      Matcher more = CURSOR.matcher(text);
      if (!more.find()) {
        break;
      }
      arguments = object("cursor", more.group(1));
    }

    assertThat(found).containsExactlyInAnyOrderElementsOf(slugs);
  }

  @ParameterizedTest
  @CsvSource({"skills/list, skills", "resources/list, resources"})
  void theProtocolsListsGiveEachSkillOnce(String method, String field) {
    List<String> found = new ArrayList<>();
    JsonNode parameters = object();
    for (int page = 0; page < MOST_PAGES; page++) {
      JsonNode result =
          me.http()
              .send(
                  "POST",
                  "/mcp",
                  object("jsonrpc", "2.0", "id", 1, "method", method, "params", parameters),
                  "Accept",
                  "application/json, text/event-stream")
              .ok()
              .required("result");
      found.addAll(slugsIn(Person.texts(result.path(field), "/uri").toString()));
      if (!result.has("nextCursor")) {
        break;
      }
      parameters = object("cursor", result.path("nextCursor"));
    }

    assertThat(found).containsExactlyInAnyOrderElementsOf(slugs);
  }

  @ParameterizedTest
  @CsvSource({"2250, 2", "22500, 11"})
  void thePagesOfAFileJoinToItsTextThoughACharacterStraddlesEachEdge(int characters, int pages) {
    Person author = AgentServer.SQLITE.newUser();
    String text = "a" + "😀".repeat(characters);
    author.skill("long", "", "resources", List.of(object("path", "a.txt", "content", text)));

    assertThat(
            IntStream.rangeClosed(1, pages)
                .mapToObj(page -> object("skill", "long", "path", "a.txt", "page", page))
                .map(asked -> Person.tool(author.http(), "read_file", asked))
                .map(
                    result ->
                        result.at("/content/0/text").asText().replaceFirst("\n\n\\[Page .*", ""))
                .collect(Collectors.joining()))
        .isEqualTo(text);
  }

  private static List<String> slugsIn(String text) {
    return SLUG.matcher(text).results().map(match -> match.group(1)).toList();
  }
}
