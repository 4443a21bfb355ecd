package dev.skillstream.system;

import static dev.skillstream.testbed.Person.mention;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.cli.CliUser;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.json.Json;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Status;
import dev.skillstream.projection.Audit;
import dev.skillstream.projection.Progress;
import dev.skillstream.projection.Projector;
import dev.skillstream.tables.Database;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.TopicScan;
import dev.skillstream.wire.Topics;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KafkaContractTest {
  private final Cluster cluster = Backend.SQLITE.cluster();
  private final CliUser me = Backend.SQLITE.newUser();
  private final String vault = me.personalVault();

  @Test
  void editingOneMentionIsExactlyThatDeltaAndThatRow() throws SQLException {
    List<String> ids = Stream.of("a", "b", "c").map(slug -> me.skill(slug, "")).toList();
    me.skill("api", mention(ids.get(0)) + mention(ids.get(1)));
    List<String> before = rows();
    me.update("api", "skillMarkdown", mention(ids.get(0)) + mention(ids.get(2)));
    List<LinkDelta> deltas =
        all(cluster.topics().linkDeltas(), LinkDelta.class).stream()
            .filter(delta -> delta.getVaultId().equals(vault))
            .toList();
    assertThat(deltas).hasSize(2);
    Link removed = deltas.get(1).getRemoved().get(0);
    Link added = deltas.get(1).getAdded().get(0);
    assertThat(
            List.of(
                deltas.get(1).getRemoved().size(),
                deltas.get(1).getAdded().size(),
                removed.getTarget().getId(),
                added.getTarget().getId()))
        .isEqualTo(List.of(1, 1, ids.get(1), ids.get(2)));
    assertThat(rows())
        .containsExactlyInAnyOrder(
            before.stream().filter(row -> !row.startsWith(removed.getId())).findAny().orElseThrow(),
            added.getId() + ids.get(2) + "mention markdown-auto");
  }

  @Test
  void theClientChunksLargeContentAndARepeatGetsTheFirstOutcome() {
    byte[] large = new byte[3 * Limits.MIB];
    Supplier<CommandBuilder> command =
        () ->
            new CommandBuilder(vault, me.id())
                .id("once")
                .add(create("big"))
                .add(ResourceUpserted.newBuilder().setPath("a.bin").setContent(large).build());
    try (SkillstreamClient client = new SkillstreamClient(cluster)) {
      Outcome first = client.submit(command.get()).join();
      assertThat(first.getStatus()).isEqualTo(Status.ACCEPTED);
      assertThat(client.submit(command.get()).join()).isEqualTo(first);
    }
    await()
        .ignoreExceptions()
        .until(() -> me.http().get("/skills/big").at("/resources/0/size").asInt() == large.length);
  }

  @Test
  void junkBecomesADeadLetterAndACommandOnTheWrongPartitionIsSentOn() {
    int wrong = (Topics.partitionOf(vault, 4) + 1) % 4;
    try (KafkaProducer<String, byte[]> producer = cluster.producer(Map.of())) {
      producer.send(
          new ProducerRecord<>(
              cluster.topics().commands(), wrong, vault, "not Avro".getBytes(UTF_8)));
      producer.send(
          new ProducerRecord<>(
              cluster.topics().commands(),
              wrong,
              vault,
              cluster
                  .wire()
                  .encode(new CommandBuilder(vault, me.id()).add(create("astray")).command())));
    }
    await().until(() -> me.http().rest("GET", "/skills/astray", null).status() == 200);
    assertThat(new CliUser("", "admin", Backend.SQLITE.admin()).cli("dead-letters").ok().out())
        .contains("8 bytes", "zero byte");
    assertThat(me.http().send("GET", "/metrics", null).text())
        .contains(
            "skillstream_dead_letters_total 1",
            "skillstream_commands_total{outcome=\"accepted\"}",
            "skillstream_projector_lag",
            "skillstream_write_seconds_bucket");
  }

  @Test
  void submitPrintsAnOutcomeForEachLineInOrder() {
    String create =
        "{\"commandId\": \"%s\", \"changes\": [{\"type\": \"SkillCreated\", \"slug\": \"s\","
            + " \"name\": \"S\", \"description\": \"d\", \"markdown\": \"\", \"metadata\": {\"a\":"
            + " 1}}]}\n";
    CliUser.Run run =
        CliUser.run(
            me.environment(),
            "\uFEFF"
                + create.formatted("1")
                + "\n{broken\n"
                + create.formatted("2")
                + "{\"changes\": [{\"type\": \"SkillDeleted\"}]}\n"
                + create.formatted("1"),
            "submit",
            "-");
    assertThat(
            run.out()
                .lines()
                .map(Json::parse)
                .map(outcome -> outcome.path("line") + " " + outcome.path("code").asText("ok")))
        .containsExactly("1 ok", "3 INVALID", "4 CONFLICT", "5 INVALID", "6 ok");
    assertThat(run.exitCode()).isEqualTo(1);
  }

  @Test
  void theJavaExampleRuns(@TempDir Path folder) throws Exception {
    Child example =
        new Child(
            Child.java(
                "-cp",
                Served.installed().resolve("lib") + "/*",
                Served.installed().resolve("examples/producer/Producer.java").toString(),
                Backend.SQLITE.served().kafka(),
                vault,
                me.id()),
            Map.of(),
            folder.resolve("output"));
    assertThat(example.awaitExit()).as(example.output()).isZero();
    await().ignoreExceptions().until(() -> me.linkTargets("on-call").size() == 1);
  }

  @ParameterizedTest
  @EnumSource(Backend.class)
  void twoProjectorsOnTheSamePartitionsApplyEachCommandOnce(Backend backend, @TempDir Path folder)
      throws Exception {
    String url = backend == Backend.SQLITE ? null : Workspace.postgres().newDatabase();
    Supplier<Database> open =
        () -> url == null ? Database.sqlite(folder.resolve("tables.db")) : Database.postgres(url);
    // Each has a group of its own, like a projector that does not know it has lost its partitions.
    Supplier<Cluster> alone =
        () ->
            new Cluster(
                Map.of(
                    "bootstrap.servers",
                    Backend.SQLITE.served().kafka(),
                    "group.id",
                    Person.unique("late")),
                cluster.topics(),
                cluster.wire());
    try (Database one = open.get();
        Database two = open.get();
        Projector first = new Projector(alone.get(), one, new Progress(one));
        Projector second = new Projector(alone.get(), two, new Progress(two))) {
      first.start();
      second.start();
      IntStream.range(0, 20).forEach(n -> me.skill("s" + n, ""));
      assertThat(new Progress(one).await(vault, 21, Duration.ofMinutes(1))).isTrue();
      assertThat(new Audit(cluster, one, folder).check(commands -> {}).examples()).isEmpty();
    }
  }

  private static SkillCreated create(String slug) {
    return SkillCreated.newBuilder()
        .setSlug(slug)
        .setName(slug)
        .setDescription("d")
        .setMarkdown("")
        .build();
  }

  private List<String> rows() throws SQLException {
    try (Connection sql = Backend.SQLITE.connect();
        Statement statement = sql.createStatement()) {
      ResultSet rows =
          statement.executeQuery(
              "SELECT id || target_id || kind || ' ' || origin FROM skill_link WHERE vault_id = '"
                  + vault
                  + "'");
      List<String> all = new ArrayList<>();
      while (rows.next()) {
        all.add(rows.getString(1));
      }
      return all;
    }
  }

  private <T extends SpecificRecord> List<T> all(String topic, Class<T> type) {
    List<T> records = new ArrayList<>();
    try (TopicScan scan = new TopicScan(cluster, topic)) {
      scan.forEach(record -> records.add(cluster.wire().decode(record.value(), type)));
    }
    return records;
  }
}
