package dev.skillstream.benchmark;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.json.Json;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Postgres;
import dev.skillstream.testbed.Served;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.utils.Utils;

/**
 * Times one vault's writes while another's skill is purged, in 1 GB of tables: {@code
 * PurgeBenchmark FOLDER}.
 */
public final class PurgeBenchmark {
  private static final int RUNS = 3;

  private PurgeBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Utils.delete(folder.toFile());
    try (Served server = Served.start(folder.resolve("sqlite"), Map.of()).awaitReady()) {
      measure("SQLite", server.admin());
    }
    try (Postgres postgres = new Postgres(folder.resolve("database"));
        Served server =
            Served.start(folder.resolve("postgres"), Map.of(), "--database", postgres.newDatabase())
                .awaitReady()) {
      measure("PostgreSQL", server.admin());
    }
    Utils.delete(folder.toFile());
  }

  private static void measure(String database, Http http) throws Exception {
    Random random = new Random(1);
    byte[] bytes = new byte[8_000_000];
    for (int n = 0; n < 125; n++) {
      random.nextBytes(bytes);
      http.rest(
              "POST",
              "/skills",
              skill("filler-" + n)
                  .set(
                      "resources",
                      Json.MAPPER.valueToTree(
                          List.of(Http.object("path", "a.bin", "contentBase64", bytes)))))
          .ok();
    }
    http.rest("POST", "/vaults", Http.object("slug", "other")).ok();
    http.rest("POST", "/skills", skill("busy").put("vaultId", "other")).ok();
    Instant warm = Instant.now().plusSeconds(20);
    write(http, () -> Instant.now().isAfter(warm));
    for (int run = 0; run < RUNS; run++) {
      String path = "/skills/filler-" + run;
      http.rest("PATCH", path, Http.object("skillMarkdown", "Mended")).ok();
      Instant until = Instant.now().plusSeconds(15);
      List<Long> usual = write(http, () -> Instant.now().isAfter(until));
      FutureTask<JsonNode> purge =
          new FutureTask<>(() -> http.rest("POST", path + "/purge", null).ok());
      new Thread(purge, "purge").start();
      List<Long> beside = write(http, purge::isDone);
      long start = System.nanoTime();
      await()
          .atMost(Duration.ofMinutes(10))
          .until(() -> !http.rest("POST", path + "/purge", null).ok().path("pending").asBoolean());
      System.out.printf(
          "%s: usual median %d ms, usual slowest %d ms; slowest beside a purge %d ms; pending %s,"
              + " and done %.0f s after the last write%n",
          database,
          usual.get(usual.size() / 2),
          Collections.max(usual),
          Collections.max(beside),
          purge.get().path("pending"),
          (System.nanoTime() - start) / 1e9);
    }
  }

  /** One update after another. Returns how many milliseconds each took, sorted. */
  private static List<Long> write(Http http, BooleanSupplier enough) {
    List<Long> millis = new ArrayList<>();
    do {
      long start = System.nanoTime();
      http.rest("PATCH", "/skills/busy", Http.object("skillMarkdown", "At " + start)).ok();
      millis.add((System.nanoTime() - start) / 1_000_000);
    } while (!enough.getAsBoolean());
    Collections.sort(millis);
    return millis;
  }

  private static ObjectNode skill(String slug) {
    return Http.object(
        "slug", slug, "name", slug, "description", "About it", "skillMarkdown", "Secret");
  }
}
