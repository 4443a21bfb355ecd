package dev.skillstream.agents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Answers fit the limits of agents' hosts. */
class HostLimitsTest {
  private final Person me = AgentServer.SQLITE.newUser();

  @Test
  void aPageFitsTheSmallestHostAndSavingAsksForApproval() {
    me.skill("long", "语".repeat(7_000));
    List<String> pages =
        IntStream.rangeClosed(1, 3)
            .mapToObj(
                page ->
                    Person.tool(me.http(), "read_skill", Http.object("skill", "long", "page", page))
                        .at("/content/0/text")
                        .asText())
            .toList();
    assertThat(pages).allMatch(page -> page.getBytes(UTF_8).length < 10_000);
    assertThat(String.join("", pages).replaceAll("[^语]", "")).hasSize(7_000);
    assertThat(
            rpc("tools/list", Http.object())
                .path("tools")
                .valueStream()
                .filter(tool -> !tool.at("/annotations/readOnlyHint").asBoolean()))
        .singleElement()
        .matches(tool -> tool.at("/annotations/destructiveHint").asBoolean());
  }

  @Test
  void aSkillThatIsTooLargeToListCanStillBeGot() {
    me.skill(
        "many",
        "",
        "resources",
        IntStream.range(0, 513)
            .mapToObj(n -> Http.object("path", n + ".txt", "content", ""))
            .toList());
    assertThat(rpc("skills/list", Http.object()).path("skills").toString())
        .doesNotContain("personal/many");
    assertThat(
            rpc("skills/get", Http.object("uri", "skill://personal/many/SKILL.md"))
                .at("/skill/resources"))
        .hasSize(514);
  }

  private JsonNode rpc(String method, JsonNode parameters) {
    return me.http()
        .send(
            "POST",
            "/mcp",
            Http.object("jsonrpc", "2.0", "id", 1, "method", method, "params", parameters),
            "Accept",
            "application/json, text/event-stream")
        .ok()
        .required("result");
  }
}
