package dev.skillstream.agents;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Person;
import org.junit.jupiter.api.Test;

class McpTest {
  private final Person me = AgentServer.SQLITE.newUser();

  @Test
  void whatAnAgentReadsItCanSaveAgainWithItsLinks() {
    String auth = me.skill("auth", "");
    me.skill("api", "First " + Person.mention(auth) + ", [then](" + Person.mention(auth) + ").");
    String read =
        Person.tool(me.http(), "read_skill", object("skill", "api")).at("/content/0/text").asText();
    assertThat(read).contains("version 1", "[@auth](skill://personal/auth/SKILL.md)");
    String markdown = read.substring(read.indexOf("---"));
    assertThat(
            Person.tool(
                    me.http(),
                    "save_skill",
                    object("skill", "api", "expectedVersion", 1, "markdown", markdown))
                .toString())
        .contains("unchanged");
    assertThat(
            Person.tool(
                    me.http(),
                    "save_skill",
                    object(
                        "skill",
                        "api",
                        "expectedVersion",
                        1,
                        "markdown",
                        markdown + "\n[@x](skill://personal/atuh/SKILL.md)"))
                .toString())
        .contains("SKILL.md:6", "did you mean personal/auth?");
    assertThat(
            Person.tool(
                    me.http(),
                    "save_skill",
                    object("skill", "api", "expectedVersion", 7, "markdown", "x"))
                .toString())
        .contains("call read_skill");
  }
}
