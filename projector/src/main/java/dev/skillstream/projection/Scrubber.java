package dev.skillstream.projection;

import dev.skillstream.search.SearchIndex;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import dev.skillstream.tables.Sql;

/** Takes purged content out of the database's files, where a DELETE alone would leave it. */
final class Scrubber {
  private Scrubber() {}

  /** Saved with the deletion, so a crash cannot come between the two. */
  static void request(Sql sql) {
    sql.update("INSERT INTO projection_state VALUES ('scrub', 'due') ON CONFLICT DO NOTHING");
  }

  static void scrubIfDue(Database database) {
    if (database.read(
            sql -> sql.number("SELECT COUNT(*) FROM projection_state WHERE name = 'scrub'"))
        == 0) {
      return;
    }
    SearchIndex.catchUp(database);
    if (database.dialect() == Dialect.SQLITE) {
      database.maintain(
          "INSERT INTO search_index (search_index) VALUES ('optimize')",
          "VACUUM",
          "PRAGMA wal_checkpoint(TRUNCATE)");
    } else {
      database.maintain("VACUUM content, search_key");
    }
    database.write(sql -> sql.update("DELETE FROM projection_state WHERE name = 'scrub'"));
  }
}
