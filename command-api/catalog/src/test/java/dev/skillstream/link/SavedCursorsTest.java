package dev.skillstream.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Workspace;
import dev.skillstream.wire.Ids;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedCursorsTest {
  @ParameterizedTest
  @CsvSource({"SQLITE,100", "SQLITE,160", "SQLITE,1600", "POSTGRESQL,500"})
  void everyIdFitsAHeaderAndMeansItsCursorToAnyOtherProcess(
      Dialect dialect, int vaults, @TempDir Path folder) throws Exception {
    try (Database database =
        dialect == Dialect.SQLITE
            ? Database.sqlite(folder.resolve("tables.db"))
            : Database.postgres(Workspace.postgres().newDatabase())) {
      List<String> ids =
          IntStream.range(0, vaults).mapToObj(n -> Ids.derive("vault " + n)).toList();
      FeedCursor cursor = new FeedCursor();
      ids.forEach(id -> cursor.move(id, new FeedCursor.Position(1, FeedCursor.Position.WHOLE)));
      SavedCursors writer = new SavedCursors(database);
      Map<String, String> given = new HashMap<>();
      Random random = new Random(1);
      for (int event = 0; event < 2_000; event++) {
        cursor.move(ids.get(random.nextInt(vaults)), new FeedCursor.Position(2 + event, event % 3));
        if (event == 1_000) {
          cursor.vaultIds().remove(ids.get(0));
        }
        String id = writer.write(cursor);
        assertThat(id).hasSizeLessThan(6_100);
        if (event % 50 == 0) {
          given.put(id, cursor.toString());
        }
      }
      given.forEach(
          (id, meant) -> assertThat(new SavedCursors(database).read(id)).hasToString(meant));
      long rows = database.read(sql -> sql.number("SELECT COUNT(*) FROM feed_cursor"));
      assertThat(rows).isBetween(vaults == 100 ? 0L : 1L, vaults == 100 ? 0L : 25L);

      SavedCursors.deleteExpired(database);
      assertThat(database.<Long>read(sql -> sql.number("SELECT COUNT(*) FROM feed_cursor")))
          .isEqualTo(rows);
      database.write(sql -> sql.update("UPDATE feed_cursor SET created_at = ?", Instant.EPOCH));
      SavedCursors.deleteExpired(database);
      assertThat(database.<Long>read(sql -> sql.number("SELECT COUNT(*) FROM feed_cursor")))
          .isZero();
      assertThatThrownBy(() -> new SavedCursors(database).read(ids.get(0) + ":saved"))
          .hasMessageContaining("start again without it");
    }
  }
}
