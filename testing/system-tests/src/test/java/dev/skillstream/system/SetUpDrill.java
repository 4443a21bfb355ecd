package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.topology.StoreTopics;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.TopicScan;
import dev.skillstream.wire.Topics;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A wrong set-up is refused or mended before it does harm, and the probes tell the truth. */
class SetUpDrill {
  @TempDir Path work;

  @Test
  void tablesAndStateThatAreAheadOfTheLogAreNotUsed() throws Exception {
    Served server = Served.start(work, Map.of()).awaitReady();
    server.process().stop();
    Path kafka = server.data().resolve("kafka");
    run("cp", "-a", kafka, work.resolve("older"));
    server = server.again(Map.of()).awaitReady();
    new CliUser("", "admin", server.admin()).skill("lost", "");
    server.process().stop();
    server.again(Map.of()).awaitReady().process().stop();
    run("rm", "-r", kafka);
    Files.move(work.resolve("older"), kafka);
    assertThat(server.again(Map.of()).refusal())
        .contains("the tables hold commands that skillstream.events has lost", "tables.db");
    Files.delete(server.data().resolve("tables.db"));
    try (Served mended = server.again(Map.of()).awaitReady()) {
      CliUser admin = new CliUser("", "admin", mended.admin());
      assertThat(admin.create("lost", "").path("version").asInt()).isEqualTo(1);
      admin.cli("check").ok();
    }
  }

  @Test
  void aRecordThatCannotBeCommittedFailsTheProbesUntilItIsSetAside() throws Exception {
    try (Brokers kafka = Brokers.start(work, 1)) {
      Map<String, String> cluster =
          Map.of("SKILLSTREAM_BOOTSTRAP_SERVERS", kafka.bootstrapServers());
      Served server = Served.start(work.resolve("all"), cluster).awaitReady();
      configure(kafka, Topics.DEFAULT.events(), "max.message.bytes", "100000");
      Http http = server.admin();
      CompletableFuture.runAsync(
          () -> new CliUser("", "admin", http).skill("large", "x".repeat(200_000)));
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> http.send("GET", "/health/live", null).status() == 503);
      String place =
          http.send("GET", "/health/ready", null)
              .text()
              .replaceFirst("(?s).*--set-aside (\\S+).*", "$1");
      server.process().stop();
      assertThat(server.again(cluster).refusal()).contains("max.message.bytes=100000");
      configure(kafka, Topics.DEFAULT.events(), "max.message.bytes", "1048588");
      try (Served mended = server.again(cluster, "--set-aside", place).awaitReady()) {
        CliUser admin = new CliUser("", "admin", mended.admin());
        assertThat(admin.cli("dead-letters").ok().out()).contains(place, "set this record aside");
        admin.skill("large", "");
      }
    }
  }

  @Test
  void aStreamThatReturnsAfterItsTombstonesAreGoneForgetsItsState() throws Exception {
    try (Brokers kafka = Brokers.start(work, 1, Map.of("log.cleaner.backoff.ms", "200"))) {
      Map<String, String> cluster =
          Map.of("SKILLSTREAM_BOOTSTRAP_SERVERS", kafka.bootstrapServers());
      Files.writeString(work.resolve("client.properties"), "request.timeout.ms=30000\n");
      Served first = Served.start(work.resolve("first"), cluster, "--role", "stream").awaitReady();
      try (Served api =
          Served.start(
                  work.resolve("api"),
                  cluster,
                  "--role",
                  "api,projector",
                  "--kafka-properties",
                  work.resolve("client.properties").toString())
              .awaitReady()) {
        CliUser admin = new CliUser("", "admin", api.admin());
        CliUser member = CliUser.addedBy(admin.http());
        String team = admin.newVault();
        admin.admit(member, team, "admin");
        String zed = admin.skill("zed", "", "vaultId", team);
        admin.skill("busy", "", "vaultId", team);
        first.process().stop();
        await().atMost(Duration.ofMinutes(1)).until(() -> !api.isReady());

        String changelog = StoreTopics.changelog(Topics.DEFAULT);
        try (Served second =
            Served.start(work.resolve("second"), cluster, "--role", "stream").awaitReady()) {
          api.awaitReady();
          admin.delete(zed);
          admin.http().rest("DELETE", "/vaults/" + team + "/members/" + member.name(), null).ok();
          configure(kafka, changelog, "delete.retention.ms", "1000");
          configure(kafka, changelog, "max.compaction.lag.ms", "1000");
          await()
              .atMost(Duration.ofMinutes(2))
              .pollInterval(Duration.ofSeconds(1))
              .until(
                  () -> {
                    admin.update("busy", "name", Person.unique("n"));
                    List<String> keys = new ArrayList<>();
                    try (TopicScan scan =
                        new TopicScan(Cluster.at(kafka.bootstrapServers()), changelog)) {
                      scan.forEach(record -> keys.add(record.key()));
                    }
                    return !keys.contains(team + "/member/" + member.id())
                        && !keys.contains(team + "/skill/" + zed);
                  });
          second.process().stop();
        }

        try (Served back = first.again(cluster, "--role", "stream").awaitReady()) {
          assertThat(back.isReady()).isTrue();
          assertThat(
                  member
                      .http()
                      .rest(
                          "POST",
                          "/skills",
                          object(
                              "slug",
                              "late",
                              "name",
                              "n",
                              "description",
                              "d",
                              "skillMarkdown",
                              "",
                              "vaultId",
                              team))
                      .status())
              .isEqualTo(403);
          admin.skill("zed", "", "vaultId", team);
        }
      }
    }
  }

  @Test
  void aDatabaseThatWouldFailLaterIsRefusedAndOneWithTrigramsElsewhereWorks() throws Exception {
    String url = Workspace.postgres().newDatabase();
    try (Connection connection = DriverManager.getConnection(url);
        Statement sql = connection.createStatement()) {
      sql.execute("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0");
      sql.execute(
          "CREATE TABLE theirs (id INT); CREATE SCHEMA tools; CREATE SCHEMA ours; CREATE EXTENSION"
              + " pg_trgm SCHEMA tools");
    }
    assertThat(
            Served.start(
                    work.resolve("latin"),
                    Map.of(),
                    "--database",
                    url.replaceFirst("store\\d+", "latin"))
                .refusal())
        .contains("its encoding is LATIN1");
    assertThat(Served.start(work.resolve("used"), Map.of(), "--database", url).refusal())
        .contains("such as theirs", "currentSchema=");
    int controller = Child.freePort();
    try (Served server =
            Served.start(
                    work.resolve("ours"),
                    Map.of(),
                    "--database",
                    url + "&currentSchema=ours",
                    "--kafka-controller-port",
                    Integer.toString(controller))
                .awaitReady();
        Socket listening = new Socket(InetAddress.getLoopbackAddress(), controller)) {
      new CliUser("", "admin", server.admin()).skill("review", "");
      assertThat(listening.isConnected()).isTrue();
      assertThat(server.admin().get("/search?q=reveiw").at("/items/0/slug").asText())
          .isEqualTo("review");
    }
  }

  private static void configure(Brokers kafka, String topic, String name, String value)
      throws Exception {
    try (Admin admin = Cluster.at(kafka.bootstrapServers()).admin()) {
      admin
          .incrementalAlterConfigs(
              Map.of(
                  new ConfigResource(ConfigResource.Type.TOPIC, topic),
                  List.of(
                      new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET))))
          .all()
          .get();
    }
  }

  private void run(Object... command) throws Exception {
    assertThat(
            new Child(
                    Stream.of(command).map(String::valueOf).toList(),
                    Map.of(),
                    work.resolve("shell.txt"))
                .awaitExit())
        .isZero();
  }
}
