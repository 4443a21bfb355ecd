package dev.skillstream.tables;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;

/** The little that differs between the two databases. */
public enum Dialect {
  SQLITE(
      "IN (SELECT value FROM json_each(?))",
      "json_each(?) listed",
      Map.of(
          "text",
          "TEXT",
          "bytes",
          "BLOB",
          "clustered",
          "WITHOUT ROWID",
          "bytes_as_text",
          "CAST(c.bytes AS TEXT)",
          "bytes_as_ascii",
          "CAST(c.bytes AS TEXT)",
          "drop_view",
          "DROP VIEW",
          "create_view",
          "CREATE VIEW",
          "replace_named_reference",
          "DROP VIEW named_reference; CREATE VIEW named_reference")),
  // The "C" collation orders text by its bytes, as SQLite does.
  POSTGRESQL(
      "= ANY (?)",
      "unnest(?) listed (value)",
      Map.of(
          "text",
          "TEXT COLLATE \"C\"",
          "bytes",
          "BYTEA",
          "clustered",
          "",
          "bytes_as_text",
          "CASE WHEN position('\\x00'::bytea IN c.bytes) = 0 THEN convert_from(c.bytes, 'UTF8')"
              + " END",
          "bytes_as_ascii",
          "encode(c.bytes, 'escape')",
          "drop_view",
          "--",
          "create_view",
          "CREATE OR REPLACE VIEW",
          "replace_named_reference",
          "CREATE OR REPLACE VIEW named_reference"));

  private final String inList;
  private final String listed;

  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
  final Map<String, String> placeholders;

  Dialect(String inList, String listed, Map<String, String> placeholders) {
    this.listed = listed;
    this.inList = inList;
    this.placeholders = placeholders;
  }

  /**
   * Statements write {@code IN (?*)} for a list that is bound as one parameter, or {@code FROM ?*}
   * for its items as {@code listed.value}, which spares SQLite a temporary table. SQLite would
   * compile a statement again for each value of a plain {@code ?}, to see whether another plan
   * suits it; a unary plus stops that.
   */
  String translate(String sql) {
    String text = sql.replace("IN (?*)", inList).replace("FROM ?*", "FROM " + listed);
    return this == SQLITE ? text.replace("LIMIT ?", "LIMIT ? + 0").replace("?", "+?") : text;
  }

  /**
   * The column {@code c.bytes} as text in which ASCII words can be found, whatever else it holds.
   */
  public String bytesAsAscii() {
    return requireNonNull(placeholders.get("bytes_as_ascii"));
  }

  void migrate(DataSource source) {

    if (this == POSTGRESQL) {
      try (Connection connection = source.getConnection()) {
        requireOwnSession(source, connection);
        requireUsable(new Sql(connection, this));
      } catch (SQLException e) {
        throw new DatabaseException(e);
      }
    }

    Flyway.configure()
        .dataSource(source)
        .locations("classpath:dev/skillstream/tables/common")
        .placeholders(placeholders)
        .loggers("slf4j")
        // The default would also open the tables of a later version as if nothing had changed.
        .ignoreMigrationPatterns("versioned:missing")
        .load()
        .migrate();
  }

  /**
   * Behind a pooler in transaction mode, snapshots, locks and notifications would all fail
   * silently. A notification shows it.
   */
  private static void requireOwnSession(DataSource source, Connection listener)
      throws SQLException {
    String channel = "skillstream_" + UUID.randomUUID().toString().replace("-", "");
    try (Connection other = source.getConnection();
        Statement listening = listener.createStatement();
        Statement telling = other.createStatement()) {
      listening.execute("LISTEN " + channel);
      telling.execute("NOTIFY " + channel);
      PGNotification[] heard = listener.unwrap(PGConnection.class).getNotifications(5_000);
      if (heard == null || heard.length == 0) {
        throw new IllegalStateException(
            "a NOTIFY did not reach its listener, as happens behind a pooler in transaction mode"
                + " such as PgBouncer's; connect directly, or use session pooling");
      }
      listening.execute("UNLISTEN " + channel);
    }
  }

  private static void requireUsable(Sql sql) {
    String encoding = sql.first(String.class, "SHOW server_encoding");
    if (!"UTF8".equals(encoding)) {
      throw new IllegalStateException(
          "its encoding is "
              + encoding
              + ", which cannot hold every text; create one with ENCODING 'UTF8'");
    }
    List<String> tables =
        sql.list(
            String.class,
            "SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema() ORDER BY 1");
    if (!tables.isEmpty() && !tables.contains("flyway_schema_history")) {
      throw new IllegalStateException(
          "its schema holds other tables, such as "
              + tables.get(0)
              + "; create an empty schema, and add currentSchema=NAME to the URL");
    }
    if (sql.first(String.class, "SELECT current_schema()::text") == null) {
      throw new IllegalStateException(
          "the schema that the URL names does not exist, or the user may not use it; create it"
              + " first");
    }
  }
}
