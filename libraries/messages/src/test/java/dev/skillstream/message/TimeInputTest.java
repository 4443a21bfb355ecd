package dev.skillstream.message;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeInputTest {
  @ParameterizedTest
  @CsvSource({
    "2026-03-01T12:00:00Z,2026-03-01T12:00:00Z",
    "2026-03-01T12:00+02:00,2026-03-01T10:00:00Z",
    "2026-03-01 12:00,2026-03-01T03:00:00Z",
    "2026-03-01,2026-02-28T15:00:00Z",
    "2h,2026-03-09T22:00:00Z",
    "1w ago,2026-03-03T00:00:00Z",
    "now,2026-03-10T00:00:00Z",
    "01/02/2026,",
    "2026-02-30,",
    "soon,"
  })
  void readsWhatIsUnambiguous(String text, Instant expected) {
    assertThat(
            TimeInput.parse(text, ZoneId.of("Asia/Tokyo"), Instant.parse("2026-03-10T00:00:00Z")))
        .isEqualTo(expected);
  }
}
