package dev.skillstream.projection;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.tables.Database;
import dev.skillstream.tables.DatabaseException;
import dev.skillstream.tables.Dialect;
import dev.skillstream.tables.Maintenance;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Limits;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes what was purged out of the database's files, where a DELETE alone would leave it. Only a
 * rewrite is certain: SQLite's secure_delete misses the copies of a row that splitting a page
 * leaves behind, and PostgreSQL's plain VACUUM frees space without overwriting it.
 *
 * <p>A rewrite locks out writers. A small database is rewritten at once. A large one is rewritten
 * when nobody has written for a while, and the rewrite gives way to the next writer.
 */
public final class Vacuum implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Vacuum.class);
  private static final long SMALL = 32 * Limits.MIB;
  private static final Duration POLL = Duration.ofMillis(500);

  /** A store that is never quiet for this long has its writers wait after all. */
  private static final Duration DEADLINE = Duration.ofDays(1);

  private static final List<String> TABLES =
      List.of(
          "content",
          "skill",
          "skill_version",
          "skill_resource",
          "resource_version",
          "skill_name",
          "former_name",
          "proposal",
          "name_candidate",
          "command_source");
  private static final String PURGE_AGE =
      "(SELECT age(xmin) FROM projection_state WHERE name = 'scrub')";

  /**
   * ANALYZE leaves the samples of an empty table as they were. So such a table is analysed with one
   * blank row, which no other transaction ever sees.
   */
  private static final String FORGET_STATISTICS =
      """
      DO $$ BEGIN
        IF NOT EXISTS (SELECT FROM $TABLE) THEN
          EXECUTE 'INSERT INTO $TABLE VALUES (' || (
            SELECT string_agg('''0''', ',') FROM pg_attribute
            WHERE attrelid = '$TABLE'::regclass AND attnum > 0 AND NOT attisdropped) || ')';
          ANALYZE $TABLE;
          DELETE FROM $TABLE WHERE xmin::text = (txid_current() % 4294967296)::text;
        END IF;
      END $$
      """;

  private final Database database;
  private final Thread thread;

  /** What has been done for the present request: "journal", "file", or a table's name. */
  private final Set<String> done = new HashSet<>();

  private String request = "";
  private @Nullable Instant dueSince;
  private long written;
  private Instant writtenAt = Instant.now();
  private int interruptions;

  public Vacuum(Database database, BooleanSupplier mayRun) {
    this.database = database;
    thread = new Thread(() -> run(mayRun), "vacuum");
  }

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

  /** For a database that nobody else uses. */
  static void runNow(Database database) {
    try (Vacuum vacuum = new Vacuum(database, () -> true)) {
      vacuum.dueSince = Instant.EPOCH;
      vacuum.attempt();
    }
  }

  public void start() {
    thread.start();
  }

  void wake() {
    LockSupport.unpark(thread);
  }

  private void run(BooleanSupplier mayRun) {
    for (int failures = 0; !thread.isInterrupted(); ) {
      try {
        if (mayRun.getAsBoolean()) {
          attempt();
        }
        failures = 0;
      } catch (DatabaseException | RewriteRoom.Lacking e) {
        failures++;
        LOG.warn(
            "Purged content is still in the database's files, and the next attempt is in {} s: {}",
            pauseAfter(failures).toSeconds(),
            e.getMessage());
      }
      LockSupport.parkNanos(pauseAfter(failures).toNanos());
    }
  }

  /**
   * An attempt that fails may have filled the disk or locked a table, so each waits twice as long.
   */
  static Duration pauseAfter(int failures) {
    return failures == 0 ? POLL : Duration.ofSeconds(3L << Math.min(failures - 1, 8));
  }

  private void attempt() {
    String due = due(database);
    if (due == null) {
      dueSince = null;
      return;
    }
    if (!due.equals(request)) {
      request = due;
      done.clear();
    }
    dueSince = requireNonNullElse(dueSince, Instant.now());
    try (Maintenance files = new Maintenance(database)) {
      if (database.dialect() == Dialect.SQLITE ? vacuumSqlite(files) : vacuumPostgres(files)) {
        database.write(
            sql ->
                sql.update("DELETE FROM projection_state WHERE name = 'scrub' AND value = ?", due));
        interruptions = 0;
      }
    }
  }

  private boolean vacuumSqlite(Maintenance files) {
    // With secure_delete, this already removes nearly every copy.
    if (!done.contains("journal") && files.emptyJournal()) {
      done.add("journal");
    }
    long size = files.run("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size");
    if (!done.contains("file")) {
      RewriteRoom.of(database).require(size);
    }
    return done.contains("journal")
        && rewrite(files, "file", "VACUUM", size)
        && files.emptyJournal();
  }

  private boolean vacuumPostgres(Maintenance files) {
    // A limit that is meant for the role's queries would cancel a large table's rewrite every time.
    files.run("SET statement_timeout = 0");
    // A rewrite copies the dead rows that an older snapshot can still see. Of another role's
    // session, PostgreSQL shows these columns, but not its type or state.
    if (files.run("SELECT pg_try_advisory_lock(hashtext('scrub ' || current_schema()))::int") == 0
        || files.run(
                "SELECT COUNT(*) FROM pg_stat_activity WHERE pid <> pg_backend_pid() AND usesysid"
                    + " IS NOT NULL AND (age(backend_xid) >= "
                    + PURGE_AGE
                    + " OR (COALESCE(datname, current_database()) = current_database() AND"
                    + " age(backend_xmin) >= "
                    + PURGE_AGE
                    + "))")
            > 0) {
      return false;
    }
    files.run("SET lock_timeout = '100ms'");
    long size =
        TABLES.stream()
            .mapToLong(table -> files.run("SELECT pg_total_relation_size('" + table + "')"))
            .sum();
    for (String table : TABLES) {
      if (!rewrite(files, table, "VACUUM (FULL, ANALYZE) " + table, size)) {
        return false;
      }
      // The proof that nothing held the dead rows back, not even a replica or a prepared
      // transaction.
      if (files.run(
              "SELECT COUNT(*) FROM pg_class WHERE oid = '"
                  + table
                  + "'::regclass AND age(relfrozenxid) < "
                  + PURGE_AGE)
          == 0) {
        done.remove(table);
        interruptions++;
        return false;
      }
      files.run(FORGET_STATISTICS.replace("$TABLE", table));
    }
    // The planner's statistics held samples of the old rows. Only the database's owner may do this;
    // for any other role it is a warning.
    return rewrite(files, "statistics", "VACUUM FULL pg_statistic", size);
  }

  private boolean rewrite(Maintenance files, String part, String statement, long size) {
    boolean givesWay =
        size > SMALL && requireNonNull(dueSince).plus(DEADLINE).isAfter(Instant.now());
    if (!done.contains(part) && (!givesWay || isQuiet(size))) {
      if (files.rewrite(statement, givesWay)) {
        done.add(part);
      } else {
        interruptions++;
        writtenAt = Instant.now();
      }
    }
    return done.contains(part);
  }

  /** Asks for four seconds of quiet for each GiB, and for longer after each failed attempt. */
  private boolean isQuiet(long size) {
    long now = database.read(sql -> sql.number("SELECT SUM(next_offset) FROM projection_position"));
    if (now != written) {
      written = now;
      writtenAt = Instant.now();
    }
    return writtenAt
        .plusMillis((size * 4 / Limits.MIB) << Math.min(interruptions, 5))
        .isBefore(Instant.now());
  }

  private static @Nullable String due(Database database) {
    return database.<@Nullable String>read(
        sql -> sql.first(String.class, "SELECT value FROM projection_state WHERE name = 'scrub'"));
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
