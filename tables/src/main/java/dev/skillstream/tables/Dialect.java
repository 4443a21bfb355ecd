package dev.skillstream.tables;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;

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
          "CAST(c.bytes AS TEXT)")),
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
              + " END"));

  private final String inList;
  private final String listed;

  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
  private final Map<String, String> placeholders;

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

  void migrate(DataSource source) {

    if (this == POSTGRESQL) {
      try (Connection connection = source.getConnection()) {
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
