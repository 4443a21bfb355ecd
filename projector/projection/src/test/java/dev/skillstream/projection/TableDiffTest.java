package dev.skillstream.projection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.tables.Database;
import dev.skillstream.testbed.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableDiffTest {
  private static final TableDiff COMMANDS =
      new TableDiff("command_log", List.of("vault_id", "sequence"));

  /** PostgreSQL gives the first 4 rows, and then up to 256 at a time. */
  @Test
  void rowsThatDifferAroundTheEdgesOfAFetchAreEachFoundOnce(@TempDir Path folder) throws Exception {
    try (Database live = Database.postgres(Workspace.postgres().newDatabase());
        Database replayed = Database.sqlite(folder.resolve("tables.db"))) {
      fill(live, "4, 260, 2600");
      fill(replayed, "5, 261");
      List<String> found = new ArrayList<>();

      live.read(
          actual ->
              replayed.read(
                  expected -> {
                    COMMANDS.compare(
                        actual,
                        expected,
                        (key, have, want) -> found.add((have == null ? "-" : "+") + key[1]));
                    return true;
                  }));

      assertThat(found).containsExactly("-4", "+5", "-260", "+261", "-2600");
    }
  }

  private static void fill(Database database, String leftOut) {
    database.write(
        sql ->
            sql.update(
                """
                WITH RECURSIVE number (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM number WHERE n < 2600)
                INSERT INTO command_log SELECT 'v', n, 'c' || n, 'ann', '' FROM number WHERE n NOT IN (%s)
                """
                    .formatted(leftOut)));
  }
}
