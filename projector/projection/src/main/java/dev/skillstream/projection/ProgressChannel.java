package dev.skillstream.projection;

import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Reserved;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries {@link Progress} between processes, by PostgreSQL's LISTEN and NOTIFY. */
public final class ProgressChannel implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ProgressChannel.class);
  // One channel for each schema, since several stores may share a database.
  private static final String NAME = "'skillstream_' || md5(current_schema())";

  private final Database database;
  private final Progress progress;
  private volatile boolean closed;

  /** Starts listening. */
  public ProgressChannel(Database database, Progress progress) {
    this.database = database;
    this.progress = progress;
    Thread thread = new Thread(this::run, "progress-channel");
    thread.setDaemon(true);
    thread.start();
  }

  /** Listeners hear it when the transaction commits. */
  static void announce(Sql sql, Map<String, Long> sequences) {
    if (sql.dialect() == Dialect.POSTGRESQL) {
      sql.number(
          "SELECT COUNT(pg_notify(" + NAME + ", news)) FROM unnest(?) AS news",
          sequences.entrySet().stream().map(vault -> vault.getKey() + vault.getValue()).toList());
    }
  }

  private void run() {
    while (!closed) {
      try (Connection connection = database.connect();
          Statement statement = connection.createStatement()) {
        statement.execute("DO $$ BEGIN EXECUTE 'LISTEN ' || " + NAME + "; END $$");
        while (!closed) {
          for (PGNotification news :
              connection.unwrap(PGConnection.class).getNotifications(1_000)) {
            String text = news.getParameter();
            int idLength = Reserved.DIRECTORY.length();
            progress.advance(text.substring(0, idLength), Long.parseLong(text.substring(idLength)));
          }
        }
      } catch (SQLException e) {
        LOG.warn(
            "Listening to PostgreSQL failed, and is tried again in a second: {}", e.getMessage());
        LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
      }
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
