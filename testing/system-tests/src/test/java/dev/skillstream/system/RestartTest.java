package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Served;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Servers of their own, stopped, killed and started again. */
class RestartTest {
  @TempDir Path work;

  @Test
  void answersSurviveARestartTheLossOfTheTablesAndKills() throws Exception {
    try (Served server =
        Served.start(
                work,
                Served.DURABLE,
                "--import",
                Served.installed().resolve("examples/skills").toString())
            .awaitReady()) {
      assertThat(Files.getPosixFilePermissions(server.data().resolve("admin.token")))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
      await().until(() -> server.process().output().contains("Ctrl-C"));
      assertThat(
              CliUser.run(Map.of("HOME", work.toString()), "", "references", "debugging")
                  .ok()
                  .out())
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
    CliUser user = Backend.SQLITE.newUser();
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
}
