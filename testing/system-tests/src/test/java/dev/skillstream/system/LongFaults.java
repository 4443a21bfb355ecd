package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Postgres;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.wire.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * The long runs of the fault harness: {@code mvn verify -Pfaults}. They print the times to recover.
 */
class LongFaults {
  private final Path work = Workspace.WORK.resolve(Person.unique("faults"));

  @Test
  void theEmbeddedServerLosesNothingInTwentyKills() throws Exception {
    try (Served server = Served.start(work, Served.DURABLE).awaitReady()) {
      report(
          "embedded server, from its start",
          Faults.killEmbedded(server, Integer.getInteger("faults.kills", 20)));
    }
  }

  @Test
  void aClusterTakesABackupAndLosesNothingWhileEachKindOfProcessIsKilled() throws Exception {
    CliUser author = Backend.SQLITE.newUser();
    author.cli("import", Workspace.CORPUS).ok();
    author.cli("export", work.resolve("before")).ok();
    List<Object> answers = Faults.answers(author.http());
    new CliUser("", "admin", Backend.SQLITE.admin()).cli("backup", work.resolve("backup")).ok();
    Backend.SQLITE.served().close();

    try (Brokers kafka = Brokers.start(work, 3);
        Postgres postgres = new Postgres(work.resolve("postgres"))) {
      // Nine JVMs share this machine's cores, and the optimising compilers would take them all.
      Map<String, String> shared =
          Map.of(
              "SKILLSTREAM_BOOTSTRAP_SERVERS",
              kafka.bootstrapServers(),
              "SKILLSTREAM_DATABASE",
              postgres.newDatabase(),
              "SKILLSTREAM_PARTITIONS",
              "6",
              "SKILLSTREAM_STANDBY_REPLICAS",
              "1",
              "SKILLSTREAM_JAVA_OPTS",
              "-XX:TieredStopAtLevel=1");
      Served.start(
              work.resolve("restore"),
              shared,
              "--role",
              "projector",
              "--restore",
              work.resolve("backup").toString())
          .awaitReady()
          .process()
          .stop();
      try (Served stream =
              Served.start(work.resolve("stream-1"), shared, "--role", "stream").awaitReady();
          Served otherStream = Served.start(work.resolve("stream-2"), shared, "--role", "stream");
          Served projector =
              Served.start(work.resolve("projector-1"), shared, "--role", "projector");
          Served otherProjector =
              Served.start(work.resolve("projector-2"), shared, "--role", "projector");
          Served api = Served.start(work.resolve("api"), shared, "--role", "api").awaitReady()) {
        CliUser moved =
            new CliUser(author.id(), author.name(), new Http(api.url(), author.http().token()));
        await()
            .atMost(Duration.ofMinutes(2))
            .untilAsserted(() -> assertThat(Faults.answers(moved.http())).isEqualTo(answers));
        moved.cli("export", work.resolve("after")).ok();
        assertThat(Folders.read(work.resolve("after")))
            .isEqualTo(Folders.read(work.resolve("before")));

        try (Writers writers = new Writers(api.admin(), Faults.SEED)) {
          inTurn(
              writers,
              kafka,
              postgres,
              List.of(stream, otherStream),
              List.of(projector, otherProjector),
              api);
          Faults.assertNothingLost(writers, Cluster.at(kafka.bootstrapServers()), api.admin());
        }
      }
    }
  }

  private static void inTurn(
      Writers writers,
      Brokers kafka,
      Postgres postgres,
      List<Served> streams,
      List<Served> projectors,
      Served api)
      throws Exception {
    Random random = new Random(Faults.SEED);
    Map<String, List<Duration>> times = new LinkedHashMap<>();
    for (int round = 0; round < Integer.getInteger("faults.rounds", 2); round++) {
      for (String fault :
          List.of(
              "broker killed",
              "stream killed",
              "projector killed",
              "stream paused",
              "projector paused",
              "PostgreSQL killed and started",
              "api killed and started")) {
        writers.awaitProgress();
        Thread.sleep(random.nextInt(2_000));
        Served role =
            fault.startsWith("api")
                ? api
                : (fault.startsWith("stream") ? streams : projectors).get(round % 2);
        Child victim = fault.startsWith("broker") ? kafka.nodes().get(round % 3) : role.process();
        long start = System.nanoTime();
        if (fault.startsWith("PostgreSQL")) {
          postgres.kill();
          postgres.start();
        } else if (fault.endsWith("paused")) {
          victim.signal("STOP");
        } else {
          victim.kill();
        }
        if (role == api) {
          victim.restart();
        }
        // Except for the two that have no twin, the victim stays away until writes flow without it.
        writers.awaitProgress();
        times
            .computeIfAbsent(fault, same -> new ArrayList<>())
            .add(Duration.ofNanos(System.nanoTime() - start));
        if (victim.isAlive()) {
          victim.signal("CONT");
        } else {
          victim.restart();
        }
        kafka.awaitWhole();
        role.awaitReady();
      }
    }
    times.forEach(LongFaults::report);
  }

  private static void report(String fault, List<Duration> times) {
    System.out.println(
        "Seconds until every writer is acknowledged again, "
            + fault
            + ": "
            + times.stream().map(time -> "%.1f".formatted(time.toMillis() / 1000.0)).toList());
  }
}
