package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.usage.SkillUsed;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.TopicScan;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.PartitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The usage totals through kills, a backup and a restore, and the hook through the real launcher.
 */
class UsageDrill {
  private static final int USES = 100_000;
  private static final int SKILLS = 20;
  private static final int DAYS = 10;

  /** Each costs a start of the server, so {@code -Dusage.kills=10} is for a longer run. */
  private static final int KILLS = Integer.getInteger("usage.kills", 2);

  @TempDir Path work;

  @ParameterizedTest
  @EnumSource
  void everyUseCountsOnce(Backend backend) throws Exception {
    Path backup = work.resolve("backup");
    CliUser admin;
    List<SkillUsed> uses;
    JsonNode totals;
    try (Deployment store = Deployment.start(backend, work.resolve("first"))) {
      admin = store.admin();
      uses = usesOf(store);
      List<SkillUsed> twice = new ArrayList<>(uses);
      twice.addAll(uses);
      Collections.shuffle(twice, new Random(1));
      for (int round = 0; round < KILLS; round++) {
        long before = counted(store);
        publish(
            store.cluster(),
            twice.subList(twice.size() * round / KILLS, twice.size() * (round + 1) / KILLS));
        await()
            .atMost(Duration.ofMinutes(2))
            .pollInterval(Duration.ofMillis(10))
            .until(() -> counted(store) > before);
        store.served().process().kill();
        store.served().process().restart();
        store.served().awaitReady();
      }
      awaitRead(store.cluster(), admin.http(), uses.get(0));
      totals = admin.http().get("/usage/totals?limit=10000");
      assertThat(
              totals.path("items").valueStream().filter(row -> row.path("invocations").asInt() > 0))
          .hasSize(SKILLS * DAYS)
          .allSatisfy(
              row ->
                  assertThat(row.path("invocations") + " " + row.path("people"))
                      .isEqualTo(USES / SKILLS / DAYS + " 2"));

      admin.cli("check").ok();
      assertThat(admin.cli("rebuild").ok().out()).contains("mended 0 differences");
      assertThat(admin.http().get("/usage/totals?limit=10000")).isEqualTo(totals);
      admin.cli("replay", "--into", work.resolve("copy.db")).ok();
      try (Connection copy =
          DriverManager.getConnection("jdbc:sqlite:" + work.resolve("copy.db"))) {
        assertThat(number(copy, "SELECT SUM(uses) FROM skill_overview")).isEqualTo(USES);
      }
      admin.cli("backup", backup).ok();
    }

    try (Served server =
        Served.start(work.resolve("second"), Map.of(), "--restore", backup.toString())
            .awaitReady()) {
      Http restored = new Http(server.url(), admin.http().token());
      assertThat(restored.get("/usage/totals?limit=10000")).isEqualTo(totals);
      publish(Cluster.at(server.kafka()), uses.subList(0, 2_000));
      awaitRead(Cluster.at(server.kafka()), restored, uses.get(0));
      assertThat(
              restored
                  .get("/usage")
                  .path("items")
                  .valueStream()
                  .mapToInt(item -> item.path("uses").asInt())
                  .sum())
          .isEqualTo(USES);
    }
  }

  @Test
  void aHookOutlastsItsServerAndTheTopicOutlastsTheTables() throws Exception {
    try (Served server = Served.start(work, Map.of()).awaitReady()) {
      CliUser me = CliUser.addedBy(server.admin());
      me.skill("deploy", "");
      me.cli("install", "deploy", "--agent", "claude", "--project", work).ok();

      server.process().signal("STOP");
      hook(me, 1);
      server.process().kill();
      hook(me, 2);
      Stream.of("tables.db", "tables.db-wal")
          .forEach(name -> assertThat(server.data().resolve(name).toFile().delete()).isTrue());
      server.process().restart();
      server.awaitReady();
      hook(me, 0);
      await().untilAsserted(() -> assertThat(figures(me)).isEqualTo("3 1 true"));
      server.process().stop();

      try (Served off = server.again(Map.of(), "--usage", "off").awaitReady()) {
        hook(me, 0);
        assertThat(Person.tool(me.http(), "read_skill", object("skill", "deploy")).has("isError"))
            .isFalse();
        assertThat(figures(me)).isEqualTo("3 1 false");
        try (TopicScan topic = new TopicScan(Cluster.at(off.kafka()), Topics.DEFAULT.usage())) {
          Set<String> ids = new HashSet<>();
          topic.forEach(
              record -> ids.add(Wire.builtIn().decode(record.value(), SkillUsed.class).getId()));
          assertThat(ids).hasSize(4);
        }
      }
    }
  }

  /** Runs the hook, and waits until it has left so many uses in the queue. */
  private void hook(CliUser me, int waiting) throws Exception {
    Path queue = me.home().resolve(".local/state/skillstream/usage");
    FileTime before = Files.exists(queue) ? changed(queue) : FileTime.fromMillis(0);
    Child shell =
        new Child(
            List.of(
                "bash",
                "-c",
                "\"$0\" usage record <<<\"$1\"",
                Served.installed().resolve("skillstream").toString(),
                object("cwd", work.toString(), "command_name", "deploy").toString()),
            me.environment(),
            work.resolve("hook.txt"));
    assertThat(shell.awaitExit()).isZero();
    assertThat(shell.output()).isEmpty();
    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              assertThat(changed(queue)).isGreaterThan(before);
              try (Stream<Path> files = Files.walk(queue)) {
                assertThat(
                        files
                            .filter(Files::isRegularFile)
                            .map(file -> file.getFileName().toString()))
                    .hasSize(waiting)
                    .noneMatch(name -> name.endsWith(".tmp"));
              }
            });
  }

  private static FileTime changed(Path queue) throws IOException {
    try (Stream<Path> servers = Files.list(queue)) {
      return Files.getLastModifiedTime(servers.findAny().orElseThrow());
    }
  }

  private static String figures(CliUser me) {
    JsonNode figures = me.http().get("/skills/deploy/usage");
    return figures.at("/items/0/uses")
        + " "
        + figures.at("/items/0/installs")
        + " "
        + figures.path("counting");
  }

  /** Two people use each skill equally often on each day. The skills are in vaults of their own. */
  private static List<SkillUsed> usesOf(Deployment store) {
    CliUser admin = store.admin();
    CliUser second = store.newUser();
    List<String> people = List.of(admin.http().get("/me").path("id").asText(), second.id());
    List<String> vaults = Stream.generate(admin::newVault).limit(5).toList();
    vaults.forEach(vault -> admin.admit(second, vault, "member"));
    List<String> skills =
        IntStream.range(0, SKILLS)
            .mapToObj(n -> admin.skill("s" + n, "", "vaultId", vaults.get(n % 5)))
            .toList();
    Instant now = Instant.now();
    return IntStream.range(0, USES)
        .mapToObj(
            n ->
                new SkillUsed(
                    "use-" + n,
                    vaults.get(n % 5),
                    skills.get(n % SKILLS),
                    1,
                    now.minus(Duration.ofDays(n / SKILLS % DAYS)),
                    people.get(n / SKILLS / DAYS % 2),
                    "claude",
                    "invoked"))
        .toList();
  }

  /** Each call starts with records that are no uses, which must stop nothing. */
  private static void publish(Cluster cluster, List<SkillUsed> uses) throws Exception {
    String topic = cluster.topics().usage();
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    try (KafkaProducer<String, byte[]> producer =
        cluster.producer(Map.of("linger.ms", 50, "batch.size", 256 * Limits.KIB))) {
      for (byte[] junk :
          Arrays.asList(null, new byte[] {0, 0, 0, 0, 26, -1, -1, -1, 7}, "{}".getBytes(UTF_8))) {
        sent.add(producer.send(new ProducerRecord<>(topic, "junk", junk)));
      }
      uses.forEach(
          use ->
              sent.add(
                  producer.send(
                      new ProducerRecord<>(topic, use.getVaultId(), cluster.wire().encode(use)))));
    }
    for (Future<RecordMetadata> one : sent) {
      one.get();
    }
  }

  /** Ends each partition with an install, and waits until those are counted. */
  private static void awaitRead(Cluster cluster, Http reader, SkillUsed like) throws Exception {
    Callable<Integer> installs =
        () -> reader.get("/skills/" + like.getSkillId() + "/usage").at("/items/0/installs").asInt();
    int expected = installs.call();
    try (KafkaProducer<String, byte[]> producer = cluster.producer(Map.of())) {
      for (PartitionInfo partition : producer.partitionsFor(cluster.topics().usage())) {
        SkillUsed last =
            SkillUsed.newBuilder(like)
                .setId(UUID.randomUUID().toString())
                .setHow("installed")
                .build();
        producer
            .send(
                new ProducerRecord<>(
                    partition.topic(), partition.partition(), "", cluster.wire().encode(last)))
            .get();
        expected++;
      }
    }
    await().atMost(Duration.ofMinutes(3)).until(installs, Predicate.isEqual(expected));
  }

  private static long counted(Deployment store) throws SQLException {
    try (Connection tables = store.connect()) {
      return number(tables, "SELECT SUM(uses) FROM skill_usage");
    }
  }

  private static long number(Connection tables, String query) throws SQLException {
    try (Statement statement = tables.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      return rows.next() ? rows.getLong(1) : 0;
    }
  }
}
