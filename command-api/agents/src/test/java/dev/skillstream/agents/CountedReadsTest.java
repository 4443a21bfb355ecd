package dev.skillstream.agents;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Person;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which requests of agents and of share links count as the use of a skill. */
class CountedReadsTest {
  private final Person me = AgentServer.SQLITE.newUser();

  @Test
  void aSkillsTextCountsOnceForAllItsPagesAndNothingElseCounts() {
    me.skill(
        "long",
        "Line of text.\n".repeat(2_000),
        "resources",
        List.of(object("path", "a.md", "content", "A")));
    for (int page = 1; page <= 3; page++) {
      assertThat(
              Person.tool(me.http(), "read_skill", object("skill", "long", "page", page))
                  .has("isError"))
          .isFalse();
    }
    Person.tool(me.http(), "read_file", object("skill", "long", "path", "a.md"));
    Person.tool(me.http(), "search_skills", object("query", "long"));
    Person.tool(me.http(), "related_skills", object("skill", "long"));
    Person.tool(
        AgentServer.SQLITE.newUser().http(),
        "read_skill",
        object("skill", me.http().get("/skills/long").path("id")));
    readResource("a.md");
    assertThat(figures("long")).isEqualTo("1 1 0");

    Person.tool(me.http(), "read_file", object("skill", "long", "path", "SKILL.md"));
    readResource("SKILL.md");
    assertThat(figures("long")).isEqualTo("3 1 0");
  }

  @Test
  void anArchiveOfAShareLinkIsADownloadAndItsIndexIsNot() {
    me.skill("guide", Person.mention(me.skill("base", "")));
    String url =
        me.http().rest("POST", "/shares", object("skill", "guide")).ok().path("url").asText();

    assertThat(me.served(url)).hasSize(2);
    assertThat(
            me.http()
                .as(null)
                .send(
                    "GET",
                    URI.create(url).getPath() + "/.well-known/agent-skills/archives/base.zip",
                    null)
                .status())
        .isEqualTo(200);

    assertThat(List.of(figures("base"), figures("guide"))).containsExactly("0 0 1", "0 0 0");
  }

  private void readResource(String path) {
    me.http()
        .send(
            "POST",
            "/mcp",
            object(
                "jsonrpc",
                "2.0",
                "id",
                1,
                "method",
                "resources/read",
                "params",
                object("uri", "skill://personal/long/" + path)),
            "Accept",
            "application/json, text/event-stream")
        .ok()
        .required("result");
  }

  private String figures(String skill) {
    JsonNode item = me.http().get("/skills/" + skill + "/usage").at("/items/0");
    return item.path("uses") + " " + item.path("people") + " " + item.path("downloads");
  }
}
