package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.projection.PrivateCopy;
import dev.skillstream.testbed.LogAudit;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Writers;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.EventFile;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Servers of their own, stopped, killed and started again. */
class RestartTest {
  @TempDir Path work;

  @Test
  void answersSurviveARestartTheLossOfTheTablesAndKills() throws Exception {
    try (Served server =
        Served.start(
                work,
                Map.of(),
                "--import",
                Served.installed().resolve("examples/skills").toString())
            .awaitReady()) {
      assertThat(Files.getPosixFilePermissions(server.data().resolve("admin.token")))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
      await().until(() -> server.process().output().contains("Ctrl-C"));
      assertThat(
              Person.run(Map.of("HOME", work.toString()), "", "references", "debugging").ok().out())
          .contains("incident-response -> debugging");
      List<Object> before = Faults.answers(server.admin());
      assertThat(server.process().stop()).isZero();
      assertThat(server.process().output().lines()).hasSizeLessThan(14).endsWith("Stopped.");

      Files.delete(server.data().resolve("tables.db"));
      server.process().restart();
      assertThat(Faults.answers(server.awaitReady().admin())).isEqualTo(before);

      assertThat(Faults.killEmbedded(server, 2)).hasSize(2);
    }
  }

  @Test
  void theHarnessNoticesACommandThatWasAcknowledgedButIsNotThere() throws Exception {
    Person user = Backend.SQLITE.newUser();
    JsonNode skill = user.create("s", "");
    Writers.Subject lost =
        new Writers.Subject(
            user.personalVault(),
            skill.path("id").asText(),
            "",
            List.of(),
            List.of("lost"),
            new AtomicLong());
    assertThat(LogAudit.of(List.of(lost), Backend.SQLITE.cluster(), user.http()))
        .anyMatch(fault -> fault.contains("command lost became null"));
  }

  /** Each was written by a release, with the script beside them. 0.1.0 imported in two passes. */
  @ParameterizedTest
  @CsvSource({
    "0.1.0, created updated updated deleted restored",
    "0.2.0, created updated deleted restored",
    "0.3.0, created updated deleted restored"
  })
  void theDataFolderOfEachReleaseOpensWhole(String release, String history) throws Exception {
    Folders.unpack(release, work);
    try (Served server = Served.start(work, Map.of()).awaitReady()) {
      Person admin = new Person("", "admin", server.admin());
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
}
