package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static dev.skillstream.testbed.Person.mention;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A check and a rebuild concern a whole store, so each run has a server of its own. */
class RebuildTest {
  @ParameterizedTest
  @EnumSource(Backend.class)
  void checkFindsDamageAndRebuildMendsIt(Backend kind, @TempDir Path work) throws Exception {
    try (Deployment store = Deployment.start(kind, work)) {
      CliUser me = store.newUser();
      String auth = me.skill("auth", "");
      JsonNode first =
          me.create(
              "api",
              mention(auth) + " [[resource:new:a.md]]\n",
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
      me.update("api", "skillMarkdown", mention(auth));
      try (Connection sql = store.connect();
          Statement statement = sql.createStatement()) {
        statement.execute("DELETE FROM skill_link WHERE target_id = '" + auth + "'");
        statement.execute("UPDATE skill SET name = 'damaged' WHERE id = '" + auth + "'");
      }
      CliUser.Run check = store.admin().cli("check");
      assertThat(check.exitCode()).isEqualTo(1);
      assertThat(check.out())
          .contains(
              "is missing",
              "differs from the log",
              "are not the mentions in its text",
              "3 differences");
      assertThat(store.admin().cli("rebuild").ok().out()).contains("mended 2 differences");
      assertThat(me.linkTargets("api")).containsExactly(auth);
    }
  }
}
