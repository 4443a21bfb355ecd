package dev.skillstream.benchmark;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.counting.UsageTables;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.tables.Database;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.wire.Times;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;

/**
 * Measures what counting uses costs, and the overview: {@code UsageBenchmark FOLDER}. Two servers,
 * one with {@code --usage off}, answer MCP reads in turns. Every read of a turn must be in the
 * totals two seconds after it. Then a vault of 1,000 skills gets a year of totals, with a row for
 * every used skill and day.
 */
public final class UsageBenchmark {
  private static final int SKILLS = 1_000;
  private static final int TURNS = 9;
  private static final int SECONDS = 10;

  private UsageBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Utils.delete(folder.toFile());
    Path launcher = Served.installed().resolve("skillstream");
    try (Served on = Served.start(launcher, folder.resolve("on")).awaitReady()) {
      List<String> skills = fill(on.admin());
      try (Served off =
          Served.start(launcher, folder.resolve("off"), "--usage", "off").awaitReady()) {
        fill(off.admin());
        compareReads(on.admin(), off.admin());
      }
      addYear(on, skills);
      for (int round = 0; round < 2; round++) {
        Measurement page =
            Measurement.ofClients(
                1,
                SECONDS,
                () -> {
                  Http.Answer answer = on.admin().send("GET", "/vaults/personal/overview", null);
                  if (answer.status() != 200) {
                    throw new IllegalStateException(answer.text());
                  }
                  return answer;
                });
        System.out.println(
            "The overview with a year of use in 1,000 skills, "
                + (round == 0 ? "cold: " : "warm: ")
                + page);
      }
    }
    Utils.delete(folder.toFile());
  }

  /** Each skill names the one before it, in chains of ten. */
  private static List<String> fill(Http admin) {
    for (int from = 0; from < SKILLS; from += 100) {
      admin
          .rest(
              "POST",
              "/vaults/personal/skills",
              Http.object(
                  "writes",
                  IntStream.range(from, from + 100)
                      .mapToObj(
                          number ->
                              Http.object(
                                  "create",
                                  Http.object(
                                      "slug",
                                      "skill-" + number,
                                      "name",
                                      "Skill " + number,
                                      "description",
                                      "d",
                                      "skillMarkdown",
                                      "A line of its instructions.\n".repeat(200)
                                          + (number % 10 == 0
                                              ? ""
                                              : "Use the `skill-" + (number - 1) + "` skill."))))
                      .toList()))
          .ok();
    }
    return Person.texts(
        admin.get("/usage?vault=personal&limit=" + SKILLS).path("items"), "/skillId");
  }

  private static void compareReads(Http on, Http off) throws Exception {
    List<Double> ratios = new ArrayList<>();
    // The first three turns warm the servers up.
    for (int turn = -3; turn < TURNS; turn++) {
      double first = reads(turn % 2 == 0 ? on : off);
      double second = reads(turn % 2 == 0 ? off : on);
      double counted = turn % 2 == 0 ? first : second;
      double uncounted = turn % 2 == 0 ? second : first;
      if (turn >= 0) {
        ratios.add(counted / uncounted);
        System.out.printf(
            Locale.ROOT,
            "MCP reads, 16 clients: %,.0f/s counted, %,.0f/s not%n",
            counted,
            uncounted);
      }
    }
    Collections.sort(ratios);
    System.out.printf(
        Locale.ROOT,
        "MCP reads with usage on against off: %.3f times in the median of %d turns (%.3f to"
            + " %.3f)%n",
        ratios.get(TURNS / 2),
        TURNS,
        ratios.get(0),
        ratios.get(TURNS - 1));
  }

  /** Reads a second. It fails if a counting server does not come to count every one. */
  private static double reads(Http server) throws Exception {
    long before = counted(server);
    AtomicLong reads = new AtomicLong();
    double rate =
        Measurement.ofClients(
                16,
                SECONDS,
                () -> {
                  reads.incrementAndGet();
                  JsonNode result =
                      Person.tool(
                          server,
                          "read_skill",
                          Http.object(
                              "skill", "skill-" + ThreadLocalRandom.current().nextInt(SKILLS)));
                  if (result.has("isError")) {
                    throw new IllegalStateException(result.toString());
                  }
                  return result;
                })
            .perSecond();
    if (server.get("/usage?limit=1").path("counting").asBoolean()) {
      // Only the last batch may be left, or the rate would leave out work that was put off.
      await().atMost(Duration.ofSeconds(2)).until(() -> counted(server) == before + reads.get());
    }
    return rate;
  }

  private static long counted(Http server) {
    return server
        .get("/usage?limit=" + UsageMessages.MAX_PAGE)
        .path("items")
        .valueStream()
        .mapToLong(item -> item.path("uses").asLong())
        .sum();
  }

  /** Uses that old are not taken any more, so their totals go straight into the table. */
  private static void addYear(Served server, List<String> skills) throws IOException {
    String vault = server.admin().get("/me").path("personalVaultId").asText();
    Random random = new Random(1);
    try (Database tables = Database.sqlite(server.data().resolve("tables.db"))) {
      for (int age = 1; age <= 365; age++) {
        Instant time = Instant.now().minus(Duration.ofDays(age));
        List<UsageMessages.DailyTotal> totals =
            skills.stream()
                .map(
                    skill ->
                        new UsageMessages.DailyTotal(
                            vault,
                            skill,
                            Times.day(time),
                            1,
                            random.nextInt(20),
                            1 + random.nextInt(20),
                            0,
                            0,
                            1,
                            Times.text(time)))
                .toList();
        tables.write(
            sql -> {
              new UsageTables(sql).add(totals);
              return true;
            });
      }
    }
  }
}
