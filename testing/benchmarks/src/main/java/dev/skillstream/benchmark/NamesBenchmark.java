package dev.skillstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Served;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.utils.Utils;

/**
 * Scores named references against labels: {@code -Dbenchmark.texts=FOLDER -Dbenchmark.labels=FILE}.
 * The file has tab-separated columns under a header. {@code collection} is a folder in FOLDER,
 * {@code source} and {@code target} are skills' folders in that, and {@code label} says whether the
 * source's SKILL.md refers to the target. Rows that say neither true nor false are left out.
 */
public final class NamesBenchmark {
  private static final List<String> COLUMNS = List.of("collection", "source", "target", "label");

  private NamesBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Path root = Path.of(arguments[2]).toAbsolutePath();
    List<List<String>> rows = labels(Path.of(System.getProperty("benchmark.labels", "")));
    Utils.delete(folder.toFile());
    Map<String, Set<List<String>>> found = new HashMap<>();
    try (Served server = Served.start(folder, Map.of()).awaitReady()) {
      for (List<String> row : rows) {
        if (!found.containsKey(row.get(0))) {
          String vault = "collection-" + found.size();
          importInto(server.admin(), vault, root.resolve(row.get(0)), folder);
          found.put(row.get(0), pairsIn(server.admin(), vault));
        }
      }
    }
    int right = 0;
    int wrong = 0;
    int missed = 0;
    for (List<String> row : rows) {
      List<String> pair =
          row.subList(1, 3).stream()
              .map(skill -> SkillFolder.read(root.resolve(row.get(0)).resolve(skill)).slug())
              .toList();
      boolean said = requireNonNull(found.get(row.get(0))).contains(pair);
      boolean meant = row.get(3).equals("true");
      right += said && meant ? 1 : 0;
      wrong += said && !meant ? 1 : 0;
      missed += !said && meant ? 1 : 0;
      if (said != meant) {
        System.out.println((said ? "wrong: " : "missed: ") + String.join(" ", row.subList(0, 3)));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%d pairs, %d of them true: precision %.3f, recall %.3f%n",
        rows.size(),
        right + missed,
        right / (double) (right + wrong),
        right / (double) (right + missed));
    Utils.delete(folder.toFile());
  }

  /** Each row in the order of {@link #COLUMNS}. */
  private static List<List<String>> labels(Path file) throws IOException {
    List<List<String>> rows =
        Files.isRegularFile(file)
            ? Files.readAllLines(file).stream()
                .filter(line -> !line.isBlank())
                .map(line -> List.of(line.split("\t", -1)))
                .toList()
            : List.of();
    if (rows.isEmpty() || !rows.get(0).containsAll(COLUMNS)) {
      throw new IllegalArgumentException(
          "-Dbenchmark.labels must name a file whose header has the columns " + COLUMNS);
    }
    return rows.stream()
        .map(row -> COLUMNS.stream().map(column -> row.get(rows.get(0).indexOf(column))).toList())
        .filter(row -> row.get(3).matches("true|false"))
        .toList();
  }

  private static void importInto(Http admin, String vault, Path collection, Path folder)
      throws IOException, InterruptedException {
    admin.rest("POST", "/vaults", Http.object("slug", vault)).ok();
    try (Child command =
        new Child(
            List.of(
                Served.installed().resolve("skillstream").toString(),
                "import",
                collection.toString(),
                "--vault",
                vault),
            Map.of(
                "SKILLSTREAM_URL", admin.url(), "SKILLSTREAM_TOKEN", requireNonNull(admin.token())),
            folder.resolve(vault + ".txt"))) {
      if (command.awaitExit() != 0) {
        throw new IllegalStateException(
            collection + " was not imported whole: " + command.output());
      }
    }
  }

  /** The slugs of each source and target. */
  private static Set<List<String>> pairsIn(Http admin, String vault) {
    Set<List<String>> pairs = new HashSet<>();
    String cursor = "";
    do {
      JsonNode page =
          admin.get(
              "/vaults/"
                  + vault
                  + "/named-references"
                  + (cursor.isEmpty() ? "" : "?cursor=" + URLEncoder.encode(cursor, UTF_8)));
      page.path("items")
          .valueStream()
          .filter(item -> item.path("sourcePath").asText().equals("SKILL.md"))
          .forEach(
              item ->
                  pairs.add(
                      List.of(item.path("sourceSlug").asText(), item.path("targetSlug").asText())));
      cursor = page.path("nextCursor").asText("");
    } while (!cursor.isEmpty());
    return pairs;
  }
}
