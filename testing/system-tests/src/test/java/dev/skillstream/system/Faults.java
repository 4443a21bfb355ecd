package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.topologies.FoldedGraph;
import dev.skillstream.wire.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The fault harness: writers keep going while processes are killed or paused at seeded moments. */
final class Faults {
  static final long SEED = Long.getLong("faults.seed", 1);

  private Faults() {}

  /** Kills an all-in-one server, and returns how long each start took to take writes again. */
  static List<Duration> killEmbedded(Served server, int kills) throws Exception {
    Random random = new Random(SEED);
    List<Duration> recoveries = new ArrayList<>();
    try (Writers writers = new Writers(server.admin(), SEED)) {
      writers.awaitProgress();
      for (int kill = 0; kill < kills; kill++) {
        Thread.sleep(random.nextInt(2_000));
        if (kill % 4 == 1) {
          pause(server.process(), Duration.ofMillis(1_000 + random.nextInt(4_000)));
          Thread.sleep(random.nextInt(1_000));
        }
        server.process().kill();
        server.process().restart();
        recoveries.add(writers.awaitProgress());
      }
      assertNothingLost(writers, Cluster.at(server.kafka()), server.admin());
      assertThat(FoldedGraph.current(Cluster.at(server.kafka()), server.admin()).changes)
          .isNotEmpty();
    }
    return recoveries;
  }

  static void pause(Child process, Duration time) throws Exception {
    process.signal("STOP");
    Thread.sleep(time.toMillis());
    process.signal("CONT");
  }

  static void assertNothingLost(Writers writers, Cluster cluster, Http admin) throws Exception {
    writers.finish();
    assertThat(LogAudit.of(writers.subjects(), cluster, admin)).isEmpty();
    System.out.println(
        writers.subjects().stream().mapToInt(subject -> subject.acknowledged().size()).sum()
            + " acknowledged commands, each there exactly once");
  }

  /** Everything that a reader can learn of a store's skills, for comparing two stores. */
  static List<Object> answers(Http http) {
    List<Object> answers =
        new ArrayList<>(
            List.of(
                http.get("/graph"),
                http.get("/search?q=review"),
                http.get("/vaults/personal/report"),
                http.get("/me")));
    for (String id : Person.texts(http.get("/skills?limit=1000").path("items"), "/id")) {
      Stream.of("", "/history", "/backlinks", "?version=1")
          .forEach(part -> answers.add(http.rest("GET", "/skills/" + id + part, null).text()));
    }
    return answers;
  }
}
