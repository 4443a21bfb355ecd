package dev.skillstream.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.skillstream.wire.Times;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class TimeInputFuzzTest {
  private static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");

  static Stream<byte[]> seeds() {
    return Stream.of(
            "2026-03-01T12:00:00.5+01:00[Europe/Paris]",
            "2026-03-01 12:00",
            "2026-03-01",
            "99999w ago",
            "+999999999-12-31T23:59:59-18:00")
        .map(seed -> seed.getBytes(UTF_8));
  }

  @MethodSource("seeds")
  @FuzzTest
  void aTimeIsRefusedOrSortsAsTextAndReadsBackTheSame(byte[] data) {
    Instant time = TimeInput.parse(new String(data, UTF_8), ZoneId.of("Pacific/Apia"), NOW);
    if (time != null) {
      assertThat(Times.text(time)).hasSameSizeAs(Times.text(NOW));
      assertThat(TimeInput.parse(Times.text(time), ZoneOffset.UTC, NOW)).isEqualTo(time);
    }
  }
}
