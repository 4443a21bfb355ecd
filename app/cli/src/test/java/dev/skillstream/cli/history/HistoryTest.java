package dev.skillstream.cli.history;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.mention;
import static dev.skillstream.testbed.Person.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(CliServer.class)
class HistoryTest {
  private final CliServer backend;
  private final CliUser me;
  private final String auth;
  private final JsonNode first;
  @TempDir Path folder;

  HistoryTest(CliServer backend) {
    this.backend = backend;
    me = backend.newUser();
    auth = me.skill("auth", "", "name", "=SUM(A1)<&\"");
    first =
        me.create(
            "api",
            "one " + mention(auth) + " [[resource:new:a.md]]\n",
            "resources",
            List.of(object("path", "a.md", "content", "old")));
    me.update(
        "api",
        "skillMarkdown",
        "two\n",
        "resources",
        List.of(
            object("id", first.at("/resources/0/id"), "delete", true),
            object("path", "b.md", "content", "new")));
  }

  @Test
  void versionsSayWhoChangedWhatAndDiffShowsIt() {
    JsonNode versions = me.cli("history", "api", "--json").json();
    assertThat(texts(versions, "/version")).containsExactly("1", "2");
    assertThat(versions.get(1).path("actorName").asText() + versions.get(1).path("changed"))
        .isEqualTo(me.name() + "[\"markdown\",\"resources\"]");
    assertThat(me.cli("diff", "api", 1, 2).ok().out())
        .contains(
            "--- a/SKILL.md\n+++ b/SKILL.md\n@@ -1,1 +1,1 @@\n-one",
            "+two",
            "+++ b/b.md",
            "link removed: api -> auth [mention]");
  }

  @Test
  void everyReadCanBeOfThePast() {
    String then = first.path("updatedAt").asText();
    me.update(auth, "name", "Renamed");
    me.skill("later", "");
    assertThat(me.cli("get", "api", "--version", 1).ok().out())
        .contains("one [=SUM(A1)", "resources: a.md");
    assertThat(texts(me.cli("list", "--vault", "personal", "--at", then, "--json").json(), "/slug"))
        .containsExactly("api", "auth");
    CliUser.Run references = me.cli("references", "auth", "--at", then).ok();
    assertThat(references.out()).isEqualTo("api -> auth [mention]\n");
    assertThat(references.err()).contains("local zone");
    me.cli("export", folder, "--at", then).ok();
    assertThat(folder.resolve("api/SKILL.md")).content().endsWith("one ../auth/SKILL.md ./a.md\n");
    assertThat(me.cli("graph", "--vault", "personal", "--at", then, "--format", "dot").ok().out())
        .contains("label=\"=SUM(A1)<&amp;\\\"\"", " -> ");
    assertThat(
            me.cli("graph", "--vault", "personal", "--at", then, "--format", "graphml").ok().out())
        .contains("=SUM(A1)&lt;&amp;&quot;", "<edge ");
    assertThat(me.cli("graph", "--vault", "personal", "--from", then).ok().out())
        .contains("- link api -> auth", "+ skill later", "- resource a.md");
  }

  @Test
  void revertBringsFilesBackUnderTheirIds() {
    me.cli("revert", "api", "--to", 1).ok();
    assertThat(texts(me.http().get("/skills/api").path("resources"), "/id"))
        .isEqualTo(texts(first.path("resources"), "/id"));
    assertThat(me.linkTargets("api"))
        .containsExactlyInAnyOrder(auth, first.at("/resources/0/id").asText());
  }

  @Test
  void restoreMakesMentionsLinksAgainEvenIfTheSlugIsTaken() {
    me.skill("fan", mention(auth));
    CliUser.run(me.environment(), "n\n", "delete", "auth")
        .failsWith(1, "would break 1 reference:\n  fan/SKILL.md:5 -> auth");
    CliUser.run(me.environment(), "y\n", "delete", "auth").ok();
    me.skill("auth", "");
    me.cli("restore", auth).failsWith(1, "is taken");
    me.cli("restore", auth, "--slug", "old-auth").ok();
    assertThat(me.linkTargets("fan")).containsExactly(auth);
    assertThat(texts(me.cli("history", auth, "--json").json(), "/action"))
        .containsExactly("created", "deleted", "restored");
  }

  @Test
  void theFeedResumesWithNoGapOrRepeatAndShowsOnlyWhatTheReaderMaySee() throws IOException {
    List<String> before = feed(2, "?from=2020-01-01&vault=personal");
    backend.newUser().skill("other", "[[resource:new:SKILL.md]]");
    String fan = me.skill("fan", mention(auth));
    List<String> after = feed(2, "?vault=personal", "Last-Event-ID", before.get(0));
    assertThat(after.subList(0, 2)).isEqualTo(before.subList(2, 4));
    assertThat(Json.parse(after.get(3)).at("/source/id").asText()).isEqualTo(fan);
    assertThat(me.http().rest("GET", "/link-deltas", null, "Last-Event-ID", "nonsense").status())
        .isEqualTo(400);
  }

  @Test
  void anIdFromBeforeAnEarlierBackupWasRestoredIsRefused() throws IOException {
    String id = feed(1, "?from=2020-01-01&vault=personal").get(0);
    String pastTheEnd = id.replaceFirst(":[0-9]+", ":9999");
    String ofAnEarlierCommand = id.replaceFirst(";[0-9]+", ";1000");

    for (String stale : List.of(pastTheEnd, ofAnEarlierCommand)) {
      assertThat(me.http().rest("GET", "/link-deltas", null, "Last-Event-ID", stale).text())
          .contains("an earlier backup was restored");
    }
  }

  /** The id and the data of the first events, in turn. */
  private List<String> feed(int events, String query, String... headers) throws IOException {
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                me.http().open("/api/v1/link-deltas" + query, headers).body(), UTF_8))) {
      return lines
          .lines()
          .limit(40)
          .filter(line -> line.matches("(id|data): .*"))
          .skip(1)
          .limit(2L * events)
          .map(line -> line.split(": ", 2)[1])
          .toList();
    }
  }
}
