package dev.skillstream.cli.history;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Limits;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Whatever the store accepted can be duplicated, deleted, restored and reverted. */
class ComebackTest {
  private final CliUser me = CliServer.SQLITE.newUser();

  @Test
  void aThousandFilesWithLongPathsAndMetadata() {
    comesBack(
        me.create(
            "s",
            "",
            "resources",
            IntStream.range(0, 1_000)
                .mapToObj(
                    n ->
                        object(
                            "path",
                            "d".repeat(200) + "/" + "f".repeat(200) + n,
                            "content",
                            "x".repeat(600),
                            "metadata",
                            object("note", "m".repeat(1_000))))
                .toList()));
  }

  @Test
  void aLargeBinaryFileThatWasRenamedToText() {
    JsonNode skill =
        me.create(
            "s",
            "",
            "resources",
            List.of(object("path", "a.bin", "contentBase64", new byte[2 * Limits.MIB])));
    comesBack(
        me.update(
            "s", "resources", List.of(object("id", skill.at("/resources/0/id"), "path", "a.txt"))));
  }

  @Test
  void manyMentionsOfAFileWithALongPath() {
    JsonNode file =
        me.create("s", "", "resources", List.of(object("path", "p".repeat(250), "content", "")))
            .at("/resources/0/id");
    comesBack(
        me.update("s", "skillMarkdown", ("[[resource:" + file.asText() + "]] ").repeat(5_000)));
  }

  @Test
  void aVersionWhoseSlugAnotherSkillHasTaken() {
    String id = me.skill("old", "first");
    me.update(id, "slug", "new", "skillMarkdown", "second");
    me.skill("old", "");
    me.cli("revert", "new", "--to", 1).ok();
    assertThat(me.cli("get", "new", "--raw").ok().out()).isEqualTo("first");
  }

  @Test
  void revertingADeletedSkillPointsToRestore() {
    me.delete(me.skill("s", ""));
    me.cli("revert", "s", "--to", 1).failsWith(1, "restore it first");
  }

  private void comesBack(JsonNode skill) {
    JsonNode copy = me.http().rest("POST", "/skills/s/duplicate", null).ok();
    assertThat(Person.texts(copy.path("resources"), "/hash"))
        .isEqualTo(Person.texts(skill.path("resources"), "/hash"));
    assertThat(Person.texts(copy.path("targets"), "/skillSlug"))
        .hasSameSizeAs(skill.path("targets"))
        .allMatch("s-copy"::equals);
    me.delete("s");
    me.http().rest("POST", "/skills/s/restore", null).ok();
    me.update(
        "s",
        "skillMarkdown",
        "other",
        "resources",
        skill
            .path("resources")
            .valueStream()
            .map(file -> object("id", file.path("id"), "delete", true))
            .toList());
    JsonNode back =
        me.http().rest("POST", "/skills/s/revert", object("to", skill.path("version"))).ok();
    assertThat(back.path("originalMarkdown")).isEqualTo(skill.path("originalMarkdown"));
    assertThat(List.of("/id", "/path", "/hash", "/metadata/note"))
        .allSatisfy(
            field ->
                assertThat(Person.texts(back.path("resources"), field))
                    .isEqualTo(Person.texts(skill.path("resources"), field)));
  }
}
