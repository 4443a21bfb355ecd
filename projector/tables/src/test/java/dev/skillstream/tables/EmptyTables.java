package dev.skillstream.tables;

import dev.skillstream.testbed.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Named;

/** New databases for tests. */
public final class EmptyTables {
  private EmptyTables() {}

  /** One of each dialect, for a parameterised class, which closes each when it is done with it. */
  public static Stream<Named<Database>> ofEachDialect() {
    return Stream.of(Dialect.values())
        .map(dialect -> Named.of(dialect.name(), open(newUrl(dialect))));
  }

  /** The JDBC URL of a database that has not been migrated. */
  static String newUrl(Dialect dialect) {
    try {
      return dialect == Dialect.POSTGRESQL
          ? Workspace.postgres().newDatabase()
          : "jdbc:sqlite:"
              + Files.createTempDirectory(Files.createDirectories(Workspace.WORK), "tables-")
                  .resolve("tables.db");
    } catch (IOException | SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  static Database open(String url) {
    return url.startsWith("jdbc:sqlite:")
        ? Database.sqlite(Path.of(url.substring("jdbc:sqlite:".length())))
        : Database.postgres(url, null);
  }

  /** Gives a SQLite database the tables of an earlier version, up to that migration. */
  public static void migrateSqlite(String url, String target) {
    Flyway.configure()
        .dataSource(url, null, null)
        .locations("classpath:dev/skillstream/tables/common")
        .placeholders(Dialect.SQLITE.placeholders)
        .target(target)
        .load()
        .migrate();
  }
}
