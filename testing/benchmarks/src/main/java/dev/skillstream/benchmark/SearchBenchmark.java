package dev.skillstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.testbed.Served;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/**
 * Scores search on a collection: {@code -Dbenchmark.texts=COLLECTION -Dbenchmark.requests=FILE}.
 * The file has tab-separated columns under a header, of which {@code skill} is the folder of the
 * skill that should come first, and {@code request} the query.
 */
public final class SearchBenchmark {
  private SearchBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Path collection = Path.of(arguments[2]).toAbsolutePath();
    List<List<String>> rows =
        Files.readAllLines(Path.of(System.getProperty("benchmark.requests", ""))).stream()
            .map(line -> List.of(line.split("\t", -1)))
            .toList();
    int skill = rows.get(0).indexOf("skill");
    int request = rows.get(0).indexOf("request");
    if (skill < 0 || request < 0) {
      throw new IllegalArgumentException(
          "The requests need a header with the columns skill and request");
    }
    Utils.delete(folder.toFile());
    int first = 0;
    int inFive = 0;
    int weak = 0;
    try (Served server =
        Served.start(folder, Map.of(), "--import", collection.toString()).awaitReady()) {
      for (List<String> row : rows.subList(1, rows.size())) {
        JsonNode hits =
            server
                .admin()
                .get(
                    "/search?vault=personal&limit=5&q="
                        + URLEncoder.encode(row.get(request), UTF_8))
                .path("items");
        int rank =
            hits.valueStream()
                .map(hit -> hit.path("slug").asText())
                .toList()
                .indexOf(SkillFolder.read(collection.resolve(row.get(skill))).slug());
        first += rank == 0 ? 1 : 0;
        inFive += rank >= 0 ? 1 : 0;
        weak += hits.at("/0/weak").asBoolean() ? 1 : 0;
      }
    }
    double count = rows.size() - 1;
    System.out.printf(
        Locale.ROOT,
        "%.0f requests: first %.3f, in the first five %.3f, best hit called weak %.3f%n",
        count,
        first / count,
        inFive / count,
        weak / count);
    Utils.delete(folder.toFile());
  }
}
