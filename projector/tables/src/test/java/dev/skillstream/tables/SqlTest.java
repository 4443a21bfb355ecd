package dev.skillstream.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.ResultSet;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@MethodSource("dev.skillstream.tables.EmptyTables#ofEachDialect")
class SqlTest {
  private static final String LISTED = "SELECT value FROM ?* ORDER BY 1";

  private final Database database;

  private record Mixed(String text, @Nullable String absent, int small, long large, boolean flag) {}

  SqlTest(Database database) {
    this.database = database;
  }

  @Test
  void aRowFillsARecordColumnByColumn() {
    assertThat(list(Mixed.class, "SELECT 'text', NULL, 7, 5000000000, 1"))
        .containsExactly(new Mixed("text", null, 7, 5_000_000_000L, true));
  }

  @Test
  void flagsSymbolsAndTimesAreBoundAsTheTablesHoldThem() {
    assertThat(
            list(
                String.class,
                "SELECT ? || ' ' || ? || ' ' || ?",
                true,
                Dialect.SQLITE,
                Instant.EPOCH))
        .containsExactly("1 sqlite 1970-01-01T00:00:00.000Z");
  }

  @Test
  void aListIsOneParameterWhateverItsItemsHold() {
    List<String> items = List.of("\"quoted\"", "a,b", "back\\slash", "{braces}", "é");

    assertThat(list(String.class, LISTED, items)).containsExactlyInAnyOrderElementsOf(items);
    assertThat(list(Long.class, "SELECT 1 WHERE 'a,b' IN (?*)", items)).containsExactly(1L);
    assertThat(list(Long.class, "SELECT 1 WHERE 'a' IN (?*)", List.of())).isEmpty();
  }

  /** PostgreSQL gives at most 256 rows at a time, and takes at most 65,535 parameters. */
  @ParameterizedTest
  @ValueSource(ints = {257, 70_000})
  void aLongListGoesInAndComesBackWhole(int count) {
    List<String> items =
        IntStream.range(100_000, 100_000 + count).mapToObj(Integer::toString).toList();

    assertThat(list(String.class, LISTED, items)).isEqualTo(items);
  }

  @Test
  void aLookUpWithANulFindsNothing() {
    assertThat(list(Long.class, "SELECT 1 WHERE 'a' = ? OR 'a' IN (?*)", "a\0", List.of("a\0")))
        .isEmpty();
  }

  @Test
  void noRowAndNullBothCountAsZero() {
    assertThat(database.<Long>read(sql -> sql.number("SELECT 1 WHERE 1 = 0"))).isZero();
    assertThat(database.<Long>read(sql -> sql.number("SELECT MAX(sequence) FROM command_log")))
        .isZero();
  }

  @Test
  void aScanEndsWhenItsVisitorSaysSo() {
    List<String> seen = new ArrayList<>();

    database.read(
        sql -> {
          sql.scan(
              String.class,
              value -> seen.add(value) && !value.equals("b"),
              LISTED,
              List.of("a", "b", "c"));
          return true;
        });

    assertThat(seen).containsExactly("a", "b");
  }

  @Test
  void aVisitorMayRunTheStatementThatItIsVisiting() {
    List<String> seen = new ArrayList<>();

    database.read(
        sql -> {
          sql.list(String.class, LISTED, List.of("so that it is compiled"));
          sql.scan(
              String.class,
              value -> seen.addAll(sql.list(String.class, LISTED, List.of(value + "1"))),
              LISTED,
              List.of("a", "b"));
          return true;
        });

    assertThat(seen).containsExactly("a1", "b1");
  }

  @Test
  void theMeterHearsOfTheRowsThatAreKeptAndNotOfThoseScanned() {
    List<Integer> sizes = new ArrayList<>();

    database.read(
        sizes::add,
        sql -> {
          sql.scan(String.class, value -> true, LISTED, List.of("scanned"));
          return sql.list(String.class, LISTED, List.of("x".repeat(1_000)));
        });

    assertThat(sizes).singleElement().matches(size -> size >= 1_000);
  }

  @Test
  void aWriteThatThrowsLeavesNothing() {
    assertThatThrownBy(
            () ->
                database.write(
                    sql -> {
                      sql.update("INSERT INTO projection_state VALUES ('twice', '')");
                      return sql.update("INSERT INTO projection_state VALUES ('twice', '')");
                    }))
        .isInstanceOf(DatabaseException.class);

    assertThat(list(String.class, "SELECT name FROM projection_state WHERE name = 'twice'"))
        .isEmpty();
  }

  @Test
  void postgresFetchesRowsOfAnyShapeFewAtATimeIfTheyHoldContent() {
    List<Integer> sizes =
        database.read(
            sql ->
                Stream.of("content", "skill")
                    .map(table -> sql.query(ResultSet::getFetchSize, "SELECT * FROM " + table))
                    .toList());

    assertThat(sizes)
        .isEqualTo(database.dialect() == Dialect.POSTGRESQL ? List.of(4, 64) : List.of(0, 0));
  }

  private <T> List<T> list(Class<T> type, String query, Object... arguments) {
    return database.read(sql -> sql.list(type, query, arguments));
  }
}
