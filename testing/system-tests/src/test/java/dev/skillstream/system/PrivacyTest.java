package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Workspace;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PrivacyTest {
  private final CliUser me = Backend.SQLITE.newUser();
  @TempDir Path work;

  @Test
  void aReadersEventsHoldNoOtherMemberAndNoLinkThatTheyCannotSee() {
    CliUser reader = Backend.SQLITE.newUser();
    CliUser other = Backend.SQLITE.newUser();
    String team = me.newVault();
    me.admit(reader, team, "member");
    me.admit(other, team, "admin");
    String shared = me.skill("shared", "", "vaultId", team);
    String own = other.skill("own", "");
    other.http().rest("POST", "/links", object("sourceId", shared, "targetId", own)).ok();
    other.http().rest("POST", "/links", object("sourceId", own, "targetId", shared)).ok();
    me.delete(shared);
    assertThat(me.cli("replay").ok().out()).contains(other.id());
    assertThat(reader.cli("replay").ok().out())
        .contains("SkillRemoved")
        .doesNotContain(other.id(), own);
    reader.cli("replay", "--into", work.resolve("copy.db")).ok();
  }

  @Test
  void jsonOutputEscapesWhatATerminalWouldObey() {
    me.skill("s", "", "description", "a\u009b2J");
    assertThat(
            List.of(
                me.cli("list", "--json"), me.cli("replay"), me.cli("replay", "--format", "csv")))
        .allSatisfy(
            run -> assertThat(run.ok().out()).contains("a\\u009b2J").doesNotContain("\u009b"));
  }

  @ParameterizedTest
  @EnumSource(Backend.class)
  void aPurgeTakesPastFieldsOutOfTheTablesTheirFilesAndTheLogsCopies(Backend backend)
      throws Exception {
    CliUser author = backend.newUser();
    String marker = Person.unique("secret");
    String noise =
        new Random(1).ints(3_000).mapToObj(Integer::toHexString).collect(Collectors.joining());
    JsonNode skill =
        author.create(
            "leaky",
            "same",
            "name",
            marker,
            "description",
            marker,
            "frontmatter",
            object("key", marker),
            "header",
            "---\nkey: " + marker + "\n---\n",
            "metadata",
            object("key", marker),
            "sourceUrl",
            "https://example.com/" + marker,
            "resources",
            List.of(
                object(
                    "path",
                    "a.txt",
                    "content",
                    noise + marker + noise,
                    "metadata",
                    object("key", marker))));
    author.update(
        "leaky",
        "name",
        "Clean",
        "description",
        "Clean",
        "frontmatter",
        object(),
        "metadata",
        object(),
        "sourceUrl",
        null,
        "resources",
        List.of(object("id", skill.at("/resources/0/id"), "content", "", "metadata", object())));
    author.update("leaky", "description", "Cleaner");
    author.cli("purge", "leaky", "--yes").ok();

    assertThat(
            List.of(
                "/skills/leaky?version=1&content=false",
                "/skills/leaky/history",
                "/vaults/personal/activity",
                "/skills?at=" + skill.path("updatedAt").asText(),
                "/events"))
        .allSatisfy(
            path ->
                assertThat(author.http().rest("GET", path, null).text())
                    .contains("leaky")
                    .doesNotContain(marker));
    assertThat(Person.texts(author.cli("history", "leaky", "--json").json(), "/name"))
        .containsExactly("(purged)", "Clean", "Clean");
    author.cli("revert", "leaky", "--to", 2).failsWith(1, "purged");
    try (InputStream backup =
        new GZIPInputStream(backend.admin().open("/api/v1/admin/backup").body())) {
      assertThat(holds(backup, marker)).isFalse();
    }
    assertThat(
            Folders.holding(
                backend == Backend.SQLITE
                    ? backend.served().data()
                    : Workspace.postgres().filesOf(backend.shared().jdbcUrl()),
                backend == Backend.SQLITE ? "tables.db" : "base",
                marker))
        .isEmpty();
  }

  private static boolean holds(InputStream in, String text) {
    return new java.util.Scanner(in, ISO_8859_1).findAll(text).findAny().isPresent();
  }
}
