package dev.skillstream.tables;

import dev.skillstream.wire.Words;
import java.util.Map;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;

/** The little that differs between the two databases, outside the search index. */
public enum Dialect {
  SQLITE(
      "IN (SELECT value FROM json_each(?))",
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

  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
  private final Map<String, String> placeholders;

  Dialect(String inList, Map<String, String> placeholders) {
    this.inList = inList;
    this.placeholders = placeholders;
  }

  /**
   * Statements write {@code IN (?*)} for a list that is bound as one parameter. A plain {@code
   * LIMIT ?} would make SQLite compile its statement again for every run.
   */
  String translate(String sql) {
    return sql.replace("IN (?*)", inList).replace("LIMIT ?", "LIMIT ? + 0");
  }

  void migrate(DataSource source) {
    String root = "classpath:dev/skillstream/tables/";
    Flyway.configure()
        .dataSource(source)
        .locations(root + "common", root + Words.of(this))
        .placeholders(placeholders)
        .loggers("slf4j")
        // The default would open the tables of a later version as if nothing had changed.
        .ignoreMigrationPatterns(new String[0])
        .load()
        .migrate();
  }
}
