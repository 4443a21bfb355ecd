package dev.skillstream.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrafficTest {
  private final AtomicLong clock = new AtomicLong();
  private final Traffic load = new Traffic(clock::get);

  @Test
  void oneWriteCountsForLessThanASecond() {
    clock.addAndGet(Duration.ofHours(1).toNanos());
    load.written();
    assertThat(load.isHigh()).isTrue();
    clock.addAndGet(Duration.ofSeconds(1).toNanos());
    assertThat(load.isHigh()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"100,false", "1000,true"})
  void onlyManyReadsASecondCount(int rate, boolean high) {
    for (int read = 0; read < 1_024; read++) {
      clock.addAndGet(Duration.ofSeconds(1).dividedBy(rate).toNanos());
      load.read();
    }
    assertThat(load.isHigh()).isEqualTo(high);
  }
}
