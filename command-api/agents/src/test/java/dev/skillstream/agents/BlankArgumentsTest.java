package dev.skillstream.agents;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Person;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Models send "" for an argument that they mean to leave out. */
class BlankArgumentsTest {
  private final Person me = AgentServer.SQLITE.newUser();

  BlankArgumentsTest() {
    me.create(
        "triage",
        "The whole method.",
        "description",
        "Sort bugs",
        "resources",
        List.of(object("path", "notes.md", "content", "Notes here")));
  }

  @Test
  void readsTakeItAsAbsent() {
    assertThat(
            call("read_file", "skill", "skill://personal/triage/notes.md", "path", "", "page", ""))
        .contains("Notes here");
    assertThat(call("search_skills", "query", "sort bugs", "vault", "", "limit", ""))
        .contains("triage");
    assertThat(call("list_skills", "vault", "", "cursor", "")).contains("triage");
  }

  @Test
  void aFileThatIsThereIsNotEmptied() {
    call(
        "save_skill",
        "skill",
        "triage",
        "expectedVersion",
        1,
        "files",
        List.of(object("path", "notes.md", "content", "")));

    assertThat(call("read_file", "skill", "triage", "path", "notes.md")).contains("Notes here");
  }

  @Test
  void aSaveKeepsTheTextButMayStillMakeAnEmptyFile() {
    call(
        "save_skill",
        "skill",
        "triage",
        "expectedVersion",
        1,
        "description",
        "Sort new bugs",
        "markdown",
        "",
        "dryRun",
        "",
        "files",
        List.of(
            object("path", "empty.txt", "content", "", "delete", ""),
            object("path", "notes.md", "content", "", "delete", true)));
    JsonNode saved = me.http().get("/skills/triage");
    assertThat(saved.path("originalMarkdown").asText()).isEqualTo("The whole method.");
    assertThat(saved.path("description").asText()).isEqualTo("Sort new bugs");
    assertThat(Person.texts(saved.path("resources"), "/path")).containsExactly("empty.txt");
  }

  private String call(String tool, Object... arguments) {
    JsonNode result = Person.tool(me.http(), tool, object(arguments));
    assertThat(result.path("isError").asBoolean()).as("%s", result).isFalse();
    return result.at("/content/0/text").asText();
  }
}
