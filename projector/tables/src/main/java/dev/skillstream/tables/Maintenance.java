package dev.skillstream.tables;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Rewrites the database's files, on a connection of its own. A rewrite locks out writers, so on
 * request it gives way: it is cancelled as soon as anyone waits for it.
 */
public final class Maintenance implements AutoCloseable {
  private static final Duration WATCH = Duration.ofMillis(2);

  private final Database database;
  private final Connection connection;

  public Maintenance(Database database) {
    this.database = database;
    try {
      connection = database.connect();
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  /** Runs a statement, and returns the first column of its first row; 0 if it has none. */
  public long run(String text) {
    try (Statement statement = connection.createStatement()) {
      if (!statement.execute(text)) {
        return 0;
      }
      try (ResultSet rows = statement.getResultSet()) {
        return rows.next() ? rows.getLong(1) : 0;
      }
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  /** Moves SQLite's journal into the main file and empties it. False if a reader is in the way. */
  public boolean emptyJournal() {
    run("PRAGMA busy_timeout = 10");
    // This does most of the work, and holds up nobody.
    run("PRAGMA wal_checkpoint(PASSIVE)");
    // A blocked checkpoint raises no error; it returns 1.
    return database.withoutWriters(() -> run("PRAGMA wal_checkpoint(TRUNCATE)") == 0);
  }

  /** Runs a statement that locks out writers. False if it gave way before it had finished. */
  public boolean rewrite(String text, boolean givesWay) {
    if (database.dialect() == Dialect.SQLITE) {
      return database.withoutWriters(
          () -> watched(text, () -> givesWay && database.hasWaitingWriters()));
    }
    long process = run("SELECT pg_backend_pid()");
    return watched(
        text,
        () ->
            givesWay
                && database.read(
                        sql ->
                            sql.number(
                                "SELECT COUNT(*) FROM pg_locks WHERE NOT granted AND ?::int = ANY"
                                    + " (pg_blocking_pids(pid))",
                                process))
                    > 0);
  }

  private boolean watched(String text, BooleanSupplier inTheWay) {
    try (Statement statement = connection.createStatement()) {
      FutureTask<Boolean> work = new FutureTask<>(() -> statement.execute(text));
      new Thread(work, "rewrite").start();
      boolean cancelled = false;
      boolean closing = false;
      while (!work.isDone()) {
        closing |= Thread.interrupted();
        if (closing || inTheWay.getAsBoolean()) {
          cancelled = true;
          statement.cancel();
        }
        LockSupport.parkNanos(WATCH.toNanos());
      }
      try {
        work.get();
        return true;
      } catch (ExecutionException e) {
        if (cancelled) {
          return false;
        }
        throw e.getCause() instanceof SQLException cause
            ? new DatabaseException(cause)
            : new IllegalStateException(e);
      } finally {
        if (closing) {
          Thread.currentThread().interrupt();
        }
      }
    } catch (SQLException e) {
      throw new DatabaseException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }
}
