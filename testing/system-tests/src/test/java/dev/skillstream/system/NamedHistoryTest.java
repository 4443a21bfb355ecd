package dev.skillstream.system;

import static dev.skillstream.testbed.Person.texts;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Named references in the present, in the past, and in a replayed copy. */
@ParameterizedClass
@EnumSource(Backend.class)
class NamedHistoryTest {
  private final Backend backend;
  private final CliUser me;
  private final Http http;
  @TempDir Path folder;

  NamedHistoryTest(Backend backend) {
    this.backend = backend;
    me = backend.newUser();
    http = me.http();
  }

  private List<String> references(String query) {
    return http.get("/vaults/personal/named-references" + query)
        .path("items")
        .valueStream()
        .map(
            one ->
                one.path("sourcePath").asText()
                    + ":"
                    + one.path("line")
                    + " "
                    + one.path("targetSlug").asText())
        .toList();
  }

  @Test
  void theyFollowTheirTargetThroughCreateDeleteAndThePast() throws Exception {
    me.skill("api", "Use the `auth` skill.");
    backend.newUser().skill("auth", "");
    assertThat(references("")).isEmpty();
    JsonNode auth = me.create("auth", "");
    assertThat(references("")).containsExactly("SKILL.md:5 auth");
    assertThat(http.get("/skills/auth/backlinks").path("items")).isEmpty();
    assertThat(texts(http.get("/graph?vault=personal&named=true").path("edges"), "/origin"))
        .containsExactly("named");
    assertThat(texts(http.get("/skills/auth/dependents?named=true").path("items"), "/slug"))
        .containsExactly("api");
    try (Connection sql = backend.connect();
        Statement statement = sql.createStatement();
        ResultSet row =
            statement.executeQuery(
                "SELECT source_slug FROM named_reference WHERE target_skill_id = '"
                    + auth.path("id").asText()
                    + "'")) {
      assertThat(row.next() ? row.getString(1) : null).isEqualTo("api");
    }
    assertThat(me.cli("delete", "auth", "--yes", "--json").ok().err()).contains("api/SKILL.md:5");
    assertThat(references("")).isEmpty();
    assertThat(references("?at=" + auth.path("createdAt").asText()))
        .containsExactly("SKILL.md:5 auth");
    Path copy = folder.resolve("copy.db");
    me.cli("replay", "--at", auth.path("createdAt").asText(), "--into", copy).ok();
    try (Connection sql = DriverManager.getConnection("jdbc:sqlite:" + copy);
        Statement statement = sql.createStatement();
        ResultSet row =
            statement.executeQuery(
                "SELECT target_slug FROM named_reference WHERE source_slug = 'api'")) {
      assertThat(row.next() ? row.getString(1) : null).isEqualTo("auth");
    }
  }
}
