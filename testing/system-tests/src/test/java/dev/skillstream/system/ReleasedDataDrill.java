package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliUser;
import dev.skillstream.projection.PrivateCopy;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.topologies.FoldedGraph;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.EventFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each release stored opens whole. */
class ReleasedDataDrill {
  @TempDir Path work;

  /** Each was written by a release, with the script beside them. 0.1.0 imported in two passes. */
  @ParameterizedTest
  @CsvSource({
    "0.1.0, created updated updated deleted restored",
    "0.2.0, created updated deleted restored",
    "0.3.0, created updated deleted restored",
    "0.4.0, created updated deleted restored"
  })
  void theDataFolderOfEachReleaseOpensWhole(String release, String history) throws Exception {
    ReleasedData.unpack(release, work);
    try (Served server = Served.start(work, Map.of()).awaitReady()) {
      CliUser admin = new CliUser("", "admin", server.admin());
      assertThat(Person.texts(admin.cli("history", "debugging", "--json").json(), "/action"))
          .containsExactly(history.split(" "));
      admin.cli("export", work.resolve("export")).ok();
      assertThat(Folders.read(work.resolve("export")))
          .isEqualTo(Folders.read(work.resolve("expected")));
      admin.cli("check").ok();
      // These need the stream's state: a taken slug, and the links into a skill.
      admin.cli("duplicate", "debugging", "--slug", "code-review").failsWith(1, "is taken");
      assertThat(
              admin
                  .cli("delete", "debugging", "--yes", "--json")
                  .json()
                  .path("brokenCount")
                  .asInt())
          .isEqualTo(2);
      admin.cli("replay", "--into", work.resolve("copy.db")).ok();
      assertThat(
              FoldedGraph.current(Cluster.at(server.kafka()), server.admin())
                  .story(admin.personalVault()))
          .contains(
              "+ incident-response debugging mention target_restored",
              "- incident-response debugging mention target_deleted");
    }
    try (InputStream backup = Files.newInputStream(work.resolve("store.backup"))) {
      assertThat(
              PrivateCopy.write(
                  work.resolve("backup.db"), EventFile.read(backup), (sql, commands) -> {}))
          .isGreaterThan(10);
    }
  }

  @Test
  void proposalsSettingsUsesAndUsageSurviveInTheFolder() throws Exception {
    ReleasedData.unpack("0.4.0", work);
    try (Served server = Served.start(work, Map.of()).awaitReady()) {
      assertWhatFormat4Added(server.admin());
    }
  }

  @Test
  void proposalsSettingsUsesAndUsageSurviveInTheBackup() throws Exception {
    ReleasedData.unpack("0.4.0", work);
    String backup = work.resolve("store.backup").toString();
    try (Served server =
        Served.start(work.resolve("restored"), Map.of(), "--restore", backup).awaitReady()) {
      assertWhatFormat4Added(new Http(server.url(), token("data/admin.token")));
    }
  }

  private void assertWhatFormat4Added(Http http) throws IOException {
    CliUser admin = new CliUser("", "admin", http);
    CliUser agent = new CliUser("", "reader", http.as(token("agent.token")));

    assertThat(
            admin
                .cli("usage", "personal/code-review", "--since", "2027-01-01", "--json")
                .json()
                .at("/items/0/uses")
                .asInt())
        .isOne();
    assertThat(admin.cli("report", "--vault", "platform").ok().out())
        .contains("roll-out", "payments/release-app/SKILL.md:8");
    agent.cli("get", "team/guide").failsWith(1, "not found");
    admin.cli("duplicate", "platform/roll-out", "--vault", "handbook").failsWith(1, "review");

    String proposal = http.get("/proposals").at("/items/0/id").asText();
    admin.cli("proposal", "approve", proposal, "--yes").ok();
    agent.cli("get", "handbook/debugging").ok();
    admin.cli("check").ok();
  }

  private String token(String file) throws IOException {
    return Files.readString(work.resolve(file)).strip();
  }
}
