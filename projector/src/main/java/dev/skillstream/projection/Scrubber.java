package dev.skillstream.projection;

import dev.skillstream.tables.Database;
import dev.skillstream.tables.DatabaseException;
import dev.skillstream.tables.Dialect;
import dev.skillstream.tables.Sql;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes what was purged out of the database's files, where a DELETE alone would leave it. */
public final class Scrubber {
  private static final Logger LOG = LoggerFactory.getLogger(Scrubber.class);

  private Scrubber() {}

  /** Saved with the deletion, so a crash cannot come between the two. */
  static void request(Sql sql) {
    sql.update(
        "INSERT INTO projection_state (name, value) VALUES ('scrub', ?) ON CONFLICT (name) DO"
            + " UPDATE SET value = excluded.value",
        UUID.randomUUID().toString());
  }

  public static boolean isDue(Database database) {
    return due(database) != null;
  }

  /** Returns false if it is still due, because a long reader is in the way. */
  static boolean scrubIfDue(Database database) {
    String request = due(database);
    if (request == null) {
      return true;
    }

    try {
      if (database.dialect() == Dialect.SQLITE) {
        database.maintain("VACUUM", "PRAGMA wal_checkpoint(TRUNCATE)");

      } else if (!rewrite(database)) {
        return false;
      }
    } catch (DatabaseException e) {
      LOG.warn("Purged content is still in the database's files, for now: {}", e.getMessage());
      return false;
    }
    database.write(
        sql ->
            sql.update("DELETE FROM projection_state WHERE name = 'scrub' AND value = ?", request));
    return true;
  }

  /**
   * A plain VACUUM frees the space without overwriting it, and a full one copies the dead rows that
   * an older snapshot can still see.
   */
  private static boolean rewrite(Database database) {
    String older =
        "SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database() AND pid <>"
            + " pg_backend_pid() AND backend_type = 'client backend' AND age(backend_xmin) >="
            + " (SELECT age(xmin) FROM projection_state WHERE name = 'scrub')";
    for (int waits = 0; database.read(sql -> sql.number(older)) > 0; waits++) {
      if (waits == 40) {
        return false;
      }
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
    try {
      database.maintain(
          "SET lock_timeout = '2s'",
          "VACUUM (FULL, ANALYZE) content, skill, skill_version, skill_resource, resource_version,"
              + " skill_name, name_candidate");
    } finally {
      database.maintain("RESET lock_timeout");
    }
    return true;
  }

  private static @Nullable String due(Database database) {
    return database.<@Nullable String>read(
        sql -> sql.first(String.class, "SELECT value FROM projection_state WHERE name = 'scrub'"));
  }
}
