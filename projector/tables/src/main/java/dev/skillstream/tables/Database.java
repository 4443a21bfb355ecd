package dev.skillstream.tables;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.skillstream.wire.Limits;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteOpenMode;

/** The tables, migrated to this version. Any number of threads may read; one writes at a time. */
public final class Database implements AutoCloseable {
  private static final int READERS = 8;

  private final Dialect dialect;
  private final HikariDataSource readers;
  private final HikariDataSource writer;
  private final ReentrantLock writing = new ReentrantLock(true);
  private final Map<Connection, Sql> sqliteSessions = new ConcurrentHashMap<>();

  private Database(Dialect dialect, Supplier<HikariConfig> settings, String writerSetUp) {
    this.dialect = dialect;
    HikariConfig migrating = settings.get();
    migrating.setMaximumPoolSize(3);
    migrating.setMinimumIdle(0);
    try (HikariDataSource source = new HikariDataSource(migrating)) {
      dialect.migrate(source);
    }
    HikariConfig reading = pool(settings.get(), "tables-read", READERS);
    if (dialect == Dialect.POSTGRESQL) {
      reading.setTransactionIsolation("TRANSACTION_REPEATABLE_READ");
    }
    readers = new HikariDataSource(reading);
    HikariConfig changing = pool(settings.get(), "tables-write", 1);
    changing.setConnectionInitSql(writerSetUp);
    writer = new HikariDataSource(changing);
  }

  /** Opens or creates a SQLite file. */
  public static Database sqlite(Path file) {
    // A power cut may cost the last transactions, positions included; the log supplies them again.
    return sqlite(file, "WAL", "NORMAL");
  }

  /**
   * A new SQLite file to fill quickly, read once in key order and throw away. It has no journal and
   * no index but its keys: do not read during a write, or use it after a failed one.
   */
  public static Database scratch(Path file) {
    Database database = sqlite(file, "OFF", "OFF");
    database.maintain(
        database
            .read(
                sql ->
                    sql.list(
                        String.class,
                        "SELECT 'DROP INDEX ' || name FROM sqlite_schema WHERE type = 'index' AND"
                            + " sql IS NOT NULL"))
            .toArray(String[]::new));
    return database;
  }

  private static Database sqlite(Path file, String journal, String synchronous) {
    return new Database(
        Dialect.SQLITE,
        () -> {
          HikariConfig config = new HikariConfig();
          config.setJdbcUrl("jdbc:sqlite:" + file.toAbsolutePath().toUri());
          config.setMaxLifetime(0);
          config.setKeepaliveTime(0);
          // Without a journal, a large page costs no more to change, and there are fewer to write.
          config.addDataSourceProperty("page_size", journal.equals("OFF") ? "16384" : "4096");
          config.addDataSourceProperty("journal_mode", journal);
          config.addDataSourceProperty("synchronous", synchronous);
          config.addDataSourceProperty("busy_timeout", "30000");
          config.addDataSourceProperty("secure_delete", Boolean.toString(!journal.equals("OFF")));
          // Just under the size to which the journal is cut back.
          config.addDataSourceProperty("wal_autocheckpoint", "15000");
          config.addDataSourceProperty("journal_size_limit", Integer.toString(64 * Limits.MIB));
          config.addDataSourceProperty("jdbc.get_generated_keys", "false");
          // The driver has a lock for each connection, so SQLite needs none of its own.
          config.addDataSourceProperty(
              "open_mode",
              Integer.toString(
                  SQLiteOpenMode.READWRITE.flag
                      | SQLiteOpenMode.CREATE.flag
                      | SQLiteOpenMode.OPEN_URI.flag
                      | SQLiteOpenMode.NOMUTEX.flag));
          return config;
        },
        "PRAGMA cache_size = -32768");
  }

  /** Connects to PostgreSQL. The tables live in the URL's {@code currentSchema}, or in public. */
  public static Database postgres(String jdbcUrl) {
    return postgres(jdbcUrl, null);
  }

  /** A password that is given apart needs no escaping. */
  public static Database postgres(String jdbcUrl, @Nullable String password) {
    return new Database(
        Dialect.POSTGRESQL,
        () -> {
          HikariConfig config = new HikariConfig();
          config.setJdbcUrl(jdbcUrl);
          if (password != null) {
            config.addDataSourceProperty("password", password);
          }
          config.setConnectionTimeout(3_000);
          config.setValidationTimeout(1_000);
          config.addDataSourceProperty("tcpKeepAlive", "true");
          config.addDataSourceProperty("reWriteBatchedInserts", "true");
          config.addDataSourceProperty("logServerErrorDetail", "false");
          return config;
        },
        // A projector that is paused in mid-transaction must not keep its locks from its successor.
        "SET idle_in_transaction_session_timeout = '10s'");
  }

  private static HikariConfig pool(HikariConfig config, String name, int size) {
    config.setPoolName(name);
    config.setMaximumPoolSize(size);
    config.setAutoCommit(false);
    config.setIsolateInternalQueries(true);
    return config;
  }

  public Dialect dialect() {
    return dialect;
  }

  public boolean isReachable() {
    try {
      return read(sql -> sql.number("SELECT 1")) == 1;
    } catch (DatabaseException e) {
      return false;
    }
  }

  /** Runs queries on one snapshot. Do not wait for anything slow inside: connections are few. */
  public <T extends @Nullable Object> T read(Function<Sql, T> queries) {
    return inTransaction(readers, queries);
  }

  /** Also tells {@code meter} the size of each row that is kept. It may throw to end the read. */
  public <T extends @Nullable Object> T read(IntConsumer meter, Function<Sql, T> queries) {
    return read(
        sql -> {
          sql.meterWith(meter);
          try {
            return queries.apply(sql);
          } finally {
            sql.meterWith(Sql.UNMETERED);
          }
        });
  }

  /** Commits if the work returns, and rolls back if it throws. */
  public <T extends @Nullable Object> T write(Function<Sql, T> work) {
    writing.lock();
    try {
      return inTransaction(writer, work);
    } finally {
      writing.unlock();
    }
  }

  /** Keeps this process's writers waiting meanwhile. */
  boolean withoutWriters(BooleanSupplier work) {
    writing.lock();
    try {
      return work.getAsBoolean();
    } finally {
      writing.unlock();
    }
  }

  boolean hasWaitingWriters() {
    return writing.hasQueuedThreads();
  }

  /** Runs statements outside any transaction. */
  public void maintain(String... statements) {
    writing.lock();
    try (Connection connection = writer.getConnection();
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(true);
      for (String text : statements) {
        statement.execute(text);
      }
    } catch (SQLException e) {
      throw new DatabaseException(e);
    } finally {
      writing.unlock();
    }
  }

  /** A connection of its own, outside the pools. The caller closes it. */
  public Connection connect() throws SQLException {
    return DriverManager.getConnection(readers.getJdbcUrl(), readers.getDataSourceProperties());
  }

  private <T extends @Nullable Object> T inTransaction(
      HikariDataSource pool, Function<Sql, T> work) {
    try (Connection connection = pool.getConnection()) {
      // PostgreSQL's driver caches statements itself; SQLite's are kept with their connection.
      Sql sql =
          dialect == Dialect.POSTGRESQL
              ? new Sql(connection, dialect)
              : sqliteSessions.computeIfAbsent(
                  connection.unwrap(SQLiteConnection.class), raw -> new Sql(raw, dialect));
      try {
        T result = work.apply(sql);
        connection.commit();
        return result;
      } catch (RuntimeException | Error | SQLException e) {
        rollBack(pool, connection, e);
        throw e;
      }
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  private static void rollBack(HikariDataSource pool, Connection connection, Throwable cause) {
    try {
      connection.rollback();
    } catch (SQLException e) {
      cause.addSuppressed(e);
      pool.evictConnection(connection);
    }
  }

  @Override
  public void close() {
    readers.close();
    writer.close();
  }
}
