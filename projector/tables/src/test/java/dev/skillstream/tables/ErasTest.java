package dev.skillstream.tables;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.wire.Times;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("dev.skillstream.tables.EmptyTables#ofEachDialect")
class ErasTest {
  private static final String START = "2026-03-01T12:30:40.500Z";
  private static final String SPAN =
      " FROM (SELECT CAST(? AS TEXT) AS began, CAST(? AS TEXT) AS ended, CAST(? AS TEXT) AS asked)"
          + " span";

  private final Database database;

  ErasTest(Database database) {
    this.database = database;
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-01T12:30:40.900Z,2026-03-01T12:30:40", "2026-03-01T12:30:41.000Z,2026-03-01T12:30:4",
        "2026-03-01T12:30:50.000Z,2026-03-01T12:30",
    "2026-03-01T12:31:00.000Z,2026-03-01T12:3", "2026-03-01T12:40:00.000Z,2026-03-01T12",
        "2026-03-01T13:00:00.000Z,2026-03-01",
    "2026-03-02T00:00:00.000Z,2026-03", "2026-04-01T00:00:00.000Z,2026",
        "2027-01-01T00:00:00.000Z,''"
  })
  void aSpanIsFiledUnderTheSmallestEraThatHoldsItAndIsFoundFromWithin(String end, String era) {
    String middle = Times.text(Instant.parse(end).minusMillis(1));
    String found =
        "SELECT "
            + Eras.of("began", "ended")
            + SPAN
            + " WHERE "
            + Eras.of("began", "ended")
            + " IN "
            + Eras.around("asked");

    for (String asked : List.of(START, middle, end)) {
      assertThat(
              database.<List<String>>read(sql -> sql.list(String.class, found, START, end, asked)))
          .containsExactly(era);
    }
  }
}
