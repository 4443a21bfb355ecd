package dev.skillstream.agents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Search as an agent sees it. */
@ParameterizedClass
@EnumSource(AgentServer.class)
class AgentSearchTest {
  private final AgentServer backend;
  private final Person me;
  private final Http http;

  AgentSearchTest(AgentServer backend) {
    this.backend = backend;
    me = backend.newUser();
    http = me.http();
  }

  @Test
  void anAgentSeesWholeDescriptionsWeakMatchesAndTheSentenceOfAReference() {
    String description =
        "Writes landing pages. " + "More words. ".repeat(40) + "For email, see drip.";
    me.skill("copy", "Pages have an outage of ideas.", "description", description);
    me.skill("drip", "First think. Then use the `copy` skill for the words. Done.");
    Function<String, String> found =
        query ->
            Person.tool(http, "search_skills", Http.object("query", query, "vault", "personal"))
                .at("/content/0/text")
                .asText();
    assertThat(found.apply("write landing pages"))
        .contains(description, "Matches: ")
        .doesNotContain("weak");
    assertThat(found.apply("postgres replica outage during failover tonight"))
        .contains("only weak matches", "Weak match: outage");
    assertThat(Person.tool(http, "list_skills", Http.object()).toString())
        .contains("personal/copy: " + description, "personal/drip");
    assertThat(Person.tool(http, "related_skills", Http.object("skill", "copy")).toString())
        .contains("> Then use the `copy` skill for the words.\\n");
  }
}
