package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.json.Json;
import dev.skillstream.server.ApicurioRegistry;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Postgres;
import dev.skillstream.testbed.Served;
import dev.skillstream.topologies.FoldedGraph;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * The services of docker-compose.yml as plain processes, with the variables that the file gives
 * them.
 */
class ComposeLayoutDrill {
  @TempDir Path work;

  @Test
  void aBackupMovesIntoItAndItOutlivesItsDatabaseAndItsKafka() throws Exception {
    CliUser me = Backend.POSTGRESQL.newUser();
    me.cli("import", Served.installed().resolve("examples/skills")).ok();
    me.update("debugging", "skillMarkdown", "changed");
    me.cli("purge", "debugging", "--yes").ok();
    List<Object> before = Faults.answers(me.http());
    Path backup = work.resolve("store.backup");
    new CliUser("", "admin", Backend.POSTGRESQL.admin()).cli("backup", backup).ok();

    int registryPort = Child.freePort();
    Http registry = new Http("http://127.0.0.1:" + registryPort, null);
    try (Child apicurio =
            new Child(
                Child.java(
                    "-Dquarkus.http.host=127.0.0.1",
                    "-Dquarkus.http.port=" + registryPort,
                    "-jar",
                    "target/apicurio/apicurio-registry-app-2.3.1.Final-runner.jar"),
                Map.of(),
                work.resolve("apicurio.txt"));
        Brokers kafka = Brokers.start(work, 1);
        Postgres postgres = new Postgres(work.resolve("postgres"))) {
      // Someone else's schema first, so that the ids are not the built-in ones.
      await()
          .atMost(Duration.ofMinutes(2))
          .ignoreExceptions()
          .until(
              () ->
                  apicurio.isAlive()
                      && registry
                              .send(
                                  "POST",
                                  "/apis/ccompat/v6/subjects/other/versions",
                                  Http.object("schema", "\"int\""))
                              .status()
                          == 200);
      Map<String, String> addresses =
          Map.of(
              "kafka:19092",
              kafka.bootstrapServers(),
              "http://registry:8080",
              registry.url(),
              "jdbc:postgresql://postgres.*",
              postgres.newDatabase(),
              "0\\.0\\.0\\.0",
              "127.0.0.1");
      try (Served stream = role("stream", addresses, "--restore", backup.toString()).awaitReady();
          Served projector = role("projector", addresses);
          Served graph = role("graph", addresses);
          Served api = role("api", addresses)) {
        projector.awaitReady();
        CliUser moved =
            new CliUser(me.id(), me.name(), new Http(api.awaitReady().url(), me.http().token()));
        await()
            .atMost(Duration.ofSeconds(30))
            .untilAsserted(() -> assertThat(Faults.answers(moved.http())).isEqualTo(before));
        assertThat(
                moved
                    .http()
                    .rest("DELETE", "/skills/debugging", null)
                    .ok()
                    .path("brokenCount")
                    .asInt())
            .isEqualTo(2);
        String subject = "/subjects/skillstream.commands-value/versions/latest";
        assertThat(moved.http().send("GET", "/registry" + subject, null).ok().path("id").asInt())
            .isEqualTo(
                registry.send("GET", "/apis/ccompat/v6" + subject, null).ok().path("id").asInt())
            .isNotEqualTo(1);

        Cluster cluster =
            new Cluster(
                Map.of("bootstrap.servers", kafka.bootstrapServers()),
                Topics.DEFAULT,
                new Wire(
                    new ApicurioRegistry(registry.url() + "/apis/registry/v2", Topics.DEFAULT)));
        assertThat(FoldedGraph.current(cluster, moved.http()).changes).isNotEmpty();
        assertThat(graph.awaitReady().process().stop()).isZero();
        outlivesItsDatabase(moved, postgres, cluster);
        outlivesItsKafka(moved.http(), kafka.nodes().get(0));
        assertThat(stream.process().stop()).isZero();
        assertThat(
                stream
                    .again(
                        Map.of("SKILLSTREAM_BOOTSTRAP_SERVERS", kafka.bootstrapServers()),
                        "--role",
                        "stream",
                        "--partitions",
                        "6")
                    .refusal())
            .contains("give the --registry-url");
      }
    }
  }

  private static void outlivesItsDatabase(CliUser me, Postgres postgres, Cluster cluster)
      throws Exception {
    String vault = me.personalVault();
    postgres.kill();
    assertThat(me.http().rest("GET", "/skills", null).status()).isEqualTo(503);
    try (SkillstreamClient client = new SkillstreamClient(cluster)) {
      client
          .submit(
              new CommandBuilder(vault, me.id())
                  .add(
                      SkillCreated.newBuilder()
                          .setSlug("meanwhile")
                          .setName("n")
                          .setDescription("d")
                          .setMarkdown("")
                          .build()))
          .join();
    }
    postgres.start();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> me.http().rest("GET", "/skills/meanwhile", null).status() == 200);
  }

  private static void outlivesItsKafka(Http http, Child broker) throws Exception {
    broker.kill();
    await()
        .atMost(Duration.ofMinutes(1))
        .pollDelay(Duration.ofSeconds(7))
        .until(
            () ->
                http.rest("PATCH", "/skills/meanwhile", Http.object("name", "Down"))
                    .text()
                    .contains("Kafka is not answering"));
    assertThat(http.get("/skills/meanwhile").path("version").asInt()).isEqualTo(1);
    broker.restart();
    await()
        .atMost(Duration.ofMinutes(3))
        .until(
            () ->
                http.rest("PATCH", "/skills/meanwhile", Http.object("name", "Up")).status() == 200);
  }

  private Served role(String service, Map<String, String> addresses, String... arguments)
      throws IOException {
    JsonNode compose =
        Json.MAPPER.valueToTree(
            new Load(LoadSettings.builder().build())
                .loadFromString(Files.readString(Path.of("../../docker-compose.yml"))));
    Map<String, String> environment = new HashMap<>();
    JsonNode given = compose.at("/services/" + service + "/environment");
    Stream.of(given.path("<<"), given)
        .forEach(
            variables ->
                variables.forEachEntry((name, value) -> environment.put(name, value.asText())));
    environment.remove("<<");
    addresses.forEach(
        (inCompose, here) ->
            environment.replaceAll((name, value) -> value.replaceAll(inCompose, here)));
    return Served.start(work.resolve(service), environment, arguments);
  }
}
