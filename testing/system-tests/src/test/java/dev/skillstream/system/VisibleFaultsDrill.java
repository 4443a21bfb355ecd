package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.skillstream.cli.CliUser;
import dev.skillstream.streams.TopicAdmin;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Programs;
import dev.skillstream.testbed.Served;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A part that has failed says so. */
class VisibleFaultsDrill {
  @TempDir Path work;

  @Test
  void aDeadGraphStreamIsNamedAndItsLagGrows() throws Exception {
    try (Deployment store = Deployment.start(Backend.SQLITE, work);
        Admin kafka = store.cluster().admin()) {
      CliUser me = store.admin();
      String graph = store.cluster().topics().graph();
      assertThat(TopicAdmin.tombstoneLife(kafka, graph)).isEqualTo(Duration.ofDays(30));
      me.skill("first", "");
      await().atMost(Duration.ofMinutes(1)).until(() -> lag(me.http()) == 0);
      assertThat(me.http().send("GET", "/health/ready", null).text()).isEqualTo("ready\n");

      // A graph topic that would lose records keeps the stream from starting.
      store.served().process().stop();
      try (Served again =
          store.served().again(Map.of(), "--role", "stream,projector,api").awaitReady()) {
        kafka
            .incrementalAlterConfigs(
                Map.of(
                    new ConfigResource(ConfigResource.Type.TOPIC, graph),
                    List.of(
                        new AlterConfigOp(
                            new ConfigEntry("cleanup.policy", "delete"),
                            AlterConfigOp.OpType.SET))))
            .all()
            .get();
        again.process().stop();
      }
      store.served().process().restart();
      store.served().awaitReady();
      await()
          .untilAsserted(
              () ->
                  assertThat(me.http().send("GET", "/health/ready", null).text())
                      .startsWith("ready\n")
                      .contains("the graph stream is not running", "cleanup.policy=delete"));
      me.skill("second", "");
      double behind = lag(me.http());
      me.skill("third", "");
      assertThat(behind).isPositive().isLessThan(lag(me.http()));
    }
  }

  @Test
  void aFullDiskIsNamedOnTheTerminal() throws Exception {
    Path disk = Files.createDirectory(work.resolve("disk"));
    int port = Child.freePort();
    // The small disk exists only in the server's own mount namespace.
    String script =
        "mount -t tmpfs -o size=150m none \"$1\" && exec \"$0\" serve --data \"$1/data\" --port $2"
            + " --kafka-port $3";
    try (Child server =
        new Child(
            List.of(
                Programs.find("unshare").toString(),
                "--map-root-user",
                "--mount",
                "bash",
                "-c",
                script,
                Served.installed().resolve("skillstream").toString(),
                disk.toString(),
                "" + port,
                "" + Child.freePort()),
            Map.of("HOME", work.toString()),
            work.resolve("output"))) {
      await()
          .atMost(Duration.ofMinutes(3))
          .until(() -> !server.isAlive() || server.output().contains("Ctrl-C"));
      Path inside = Path.of("/proc/" + server.pid() + "/root" + disk);
      Http http =
          new Http(
              "http://127.0.0.1:" + port,
              Files.readString(inside.resolve("data/admin.token")).strip());
      try (OutputStream filler = Files.newOutputStream(inside.resolve("filler"))) {
        assertThatThrownBy(
                () -> {
                  for (int piece = 0; piece < 50_000; piece++) {
                    filler.write(new byte[4_096]);
                  }
                })
            .hasMessageContaining("No space");
      }
      // No answer may come, since the write is what stops the broker.
      Thread writer =
          new Thread(
              new FutureTask<>(
                  () ->
                      http.rest(
                          "POST",
                          "/skills",
                          object(
                              "slug",
                              "s",
                              "name",
                              "s",
                              "description",
                              "d",
                              "skillMarkdown",
                              "x".repeat(100_000)))));
      writer.start();
      assertThat(server.awaitExit()).isOne();
      assertThat(server.output())
          .contains("error: the disk that holds " + disk.resolve("data") + " is full");
    }
  }

  private static double lag(Http http) {
    return http.send("GET", "/metrics", null)
        .text()
        .lines()
        .filter(line -> line.startsWith("skillstream_graph_lag"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }
}
