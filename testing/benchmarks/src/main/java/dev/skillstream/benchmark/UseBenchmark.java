package dev.skillstream.benchmark;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/**
 * Measures the warning before a delete in a vault that 200 others use: {@code UseBenchmark FOLDER}.
 * Each of them names one skill once and another ten times. Then they grow from 1 skill to 100, with
 * the references as they were.
 */
public final class UseBenchmark {
  private static final int VAULTS = 200;
  private static final int GROWN = 100;

  private UseBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Utils.delete(folder.toFile());
    try (Served server =
        Served.start(Served.installed().resolve("skillstream"), folder).awaitReady()) {
      Person platform = Person.addedBy(server.admin());
      Person teams = Person.addedBy(server.admin());
      String shared = platform.newVault();
      List<String> targets =
          Stream.of("unused", "named-once", "named-often")
              .map(slug -> platform.skill(slug, "", "vaultId", shared))
              .toList();
      platform.admit(teams, shared, "admin");
      List<String> vaults = Stream.generate(teams::newVault).limit(VAULTS).toList();
      for (String vault : vaults) {
        teams.http().rest("PUT", "/vaults/" + vault + "/uses/" + shared, null).ok();
        teams.skill(
            "user",
            "Use the `named-once` skill.\n" + "Use the `named-often` skill.\n".repeat(10),
            "vaultId",
            vault);
      }
      measure(1, targets, platform, teams);
      for (String vault : vaults) {
        teams
            .http()
            .rest(
                "POST",
                "/vaults/" + vault + "/skills",
                Http.object(
                    "writes", IntStream.range(1, GROWN).mapToObj(UseBenchmark::filler).toList()))
            .ok();
      }
      await()
          .atMost(Duration.ofMinutes(10))
          .ignoreExceptions()
          .until(
              () ->
                  teams.http().get("/search?q=filler").has("items")
                      && teams
                          .http()
                          .get("/skills/" + targets.get(0) + "/references")
                          .path("complete")
                          .asBoolean());
      measure(GROWN, targets, platform, teams);
    }
    Utils.delete(folder.toFile());
  }

  private static JsonNode filler(int number) {
    String text =
        "Use the `filler-%d` skill, the `missing-%d` skill and `some-tool`."
            .formatted(number - 1, number);
    return Http.object(
        "create",
        Http.object(
            "slug",
            "filler-" + number,
            "name",
            "Filler",
            "description",
            "d",
            "skillMarkdown",
            text));
  }

  private static void measure(int size, List<String> targets, Person counting, Person reading)
      throws Exception {
    for (String target : targets) {
      String path = "/skills/" + target + "/references";
      double[] medians = new double[2];
      for (int round = 0; round < 2; round++) {
        medians[0] = Measurement.ofClients(1, 3, () -> counting.http().get(path)).median();
        medians[1] = Measurement.ofClients(1, 3, () -> reading.http().get(path)).median();
      }
      System.out.printf(
          Locale.ROOT,
          "A delete's warning, %d vaults of %3d skills, %,5d references: %.1f ms as counts, %.1f ms"
              + " with places%n",
          VAULTS,
          size,
          reading.http().get(path).path("references").size(),
          medians[0],
          medians[1]);
    }
  }
}
