package dev.skillstream.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalStateTest {
  @ParameterizedTest
  @CsvSource({
    "same,1,10,true",
    "same,1,99,true",
    "same,40,10,true",
    "same,40,11,false",
    "same,1,9,false",
    "other,1,10,false"
  })
  void stateIsTrustedOnlyIfTheChangelogStillLeadsOnFromIt(
      String topic, int days, long end, boolean trusted) {
    assertThat(
            new LocalState.Sighting("same", Instant.EPOCH, List.of(3L, 10L))
                .leadsTo(
                    new LocalState.Sighting(
                        topic, Instant.EPOCH.plus(Duration.ofDays(days)), List.of(3L, end)),
                    Duration.ofDays(15)))
        .isEqualTo(trusted);
  }
}
