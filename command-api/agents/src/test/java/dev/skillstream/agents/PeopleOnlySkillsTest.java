package dev.skillstream.agents;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Person;
import org.junit.jupiter.api.Test;

/** Skills that only a person may start. */
class PeopleOnlySkillsTest {
  private final Person me = AgentServer.SQLITE.newUser();

  @Test
  void aModelIsNotOfferedASkillThatOnlyAPersonMayStart() {
    me.skill("deploy-now", "", "frontmatter", object("disable-model-invocation", true));
    me.skill("deploy-notes", "");
    assertThat(Person.tool(me.http(), "search_skills", object("query", "deploy")).toString())
        .contains("deploy-notes")
        .doesNotContain("deploy-now");
    assertThat(Person.tool(me.http(), "read_skill", object("skill", "deploy-now")).toString())
        .contains("only a person");
  }
}
