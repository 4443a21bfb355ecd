package dev.skillstream.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.flywaydb.core.api.exception.FlywayValidateException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MigrationTest {
  @ParameterizedTest
  @EnumSource(Dialect.class)
  void tablesCanBeOpenedAgainUntilALaterVersionHasMigratedThem(Dialect dialect) {
    String url = EmptyTables.newUrl(dialect);
    EmptyTables.open(url).close();

    try (Database again = EmptyTables.open(url)) {
      again.maintain(
          "INSERT INTO flyway_schema_history (installed_rank, version, description, type, script,"
              + " checksum, installed_by, execution_time, success) VALUES (999, '999', 'later',"
              + " 'SQL', 'V999__later.sql', 0, 'test', 0, true)");
    }

    assertThatThrownBy(() -> EmptyTables.open(url))
        .isInstanceOf(FlywayValidateException.class)
        .hasMessageContaining("999");
  }

  @Test
  void linksThatEndedBeforeAnUpgradeAreFiledUnderTheirEra() throws SQLException {
    String url = EmptyTables.newUrl(Dialect.SQLITE);
    EmptyTables.migrateSqlite(url, "5");
    execute(url, linkChange(1, "2026-03-01T12:00:00.000Z", "added", "gone"));
    execute(url, linkChange(2, "2026-03-01T12:30:00.000Z", "added", "kept"));
    execute(url, linkChange(3, "2026-03-01T13:00:00.000Z", "removed", "gone"));

    try (Database upgraded = EmptyTables.open(url)) {
      assertThat(
              upgraded.<List<String>>read(
                  sql ->
                      sql.list(
                          String.class,
                          "SELECT era || ' ' || created_at || ' ' || ended_at FROM ended_link")))
          .containsExactly("2026-03-01 2026-03-01T12:00:00.000Z 2026-03-01T13:00:00.000Z");
    }
  }

  @Test
  void aPostgresSchemaThatHoldsOtherTablesIsRefused() throws SQLException {
    String url = EmptyTables.newUrl(Dialect.POSTGRESQL);
    execute(url, "CREATE TABLE invoice (id INTEGER)");

    assertThatThrownBy(() -> EmptyTables.open(url))
        .hasMessageContainingAll("invoice", "currentSchema");
  }

  private static String linkChange(int sequence, String time, String action, String id) {
    return "INSERT INTO link_change VALUES ('v', %d, 0, 0, '%s', '%s', 'manual', '%s', 'skill', 's', 's', 'skill', 't', 't', 'v', 'related', 'manual', NULL)"
        .formatted(sequence, time, action, id);
  }

  private static void execute(String url, String text) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(text);
    }
  }
}
