package dev.skillstream.graphstream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class WritesFirstTest {
  private final AtomicLong decided = new AtomicLong(1_000_000);

  /** A letter for each tick: p where the stream pauses, and R where it runs. */
  private String ticks(WritesFirst pace, int count, int changesInEach) {
    StringBuilder done = new StringBuilder();
    for (int i = 0; i < count; i++) {
      decided.addAndGet(changesInEach);
      done.append(pace.shouldPause() ? 'p' : 'R');
    }
    return done.toString();
  }

  @Test
  void neverPausesAtARateThatTheCoresCanTake() {
    assertThat(ticks(new WritesFirst(decided::get, 2), 40, 20)).isEqualTo("R".repeat(40));
    assertThat(ticks(new WritesFirst(decided::get, 16), 40, 150)).isEqualTo("R".repeat(40));
  }

  @Test
  void oneLargeCommandIsNoFlood() {
    WritesFirst pace = new WritesFirst(decided::get, 2);

    assertThat(ticks(pace, 1, 1_000) + ticks(pace, 5, 1)).isEqualTo("RRRRRR");
  }

  @Test
  void aFloodGetsNineTenthsOfTheTimeAndStillNeverStopsTheStream() {
    String flood = ticks(new WritesFirst(decided::get, 2), 400, 150);
    assertThat(flood.replace("R", "")).hasSizeGreaterThan(360);
    assertThat(flood).doesNotContain("p".repeat(ticksIn(Duration.ofSeconds(4))));
  }

  @Test
  void theStreamRunsFreelyWithinASecondOfAFloodsEnd() {
    for (int length = 2; length < 40; length++) {
      WritesFirst pace = new WritesFirst(decided::get, 2);
      assertThat(ticks(pace, length, 150)).contains("p");
      ticks(pace, ticksIn(Duration.ofMillis(750)), 0);
      assertThat(ticks(pace, 40, 0)).doesNotContain("p");
    }
  }

  private static int ticksIn(Duration time) {
    return (int) time.dividedBy(WritesFirst.TICK);
  }
}
