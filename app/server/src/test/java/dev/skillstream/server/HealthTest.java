package dev.skillstream.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HealthTest {
  private final Health health = new Health();

  @Test
  void aProcessIsReadyOnlyWhenItsConditionsHoldAndItIsSetUp() {
    AtomicBoolean caughtUp = new AtomicBoolean();
    health.require("the tables to catch up", caughtUp::get);
    assertThat(health.waitingFor()).containsExactly("the tables to catch up");
    caughtUp.set(true);
    assertThat(health.waitingFor()).containsExactly("the first commands to be decided");
    health.markSetUp();
    assertThat(health.waitingFor()).isEmpty();
    health.markStopping();
    assertThat(health.waitingFor()).containsExactly("nothing: it is stopping");
  }

  @Test
  void theProbeIsAskedOnlyWhenNothingElseIsMissing() {
    AtomicInteger asked = new AtomicInteger();
    health.watchDecisions(() -> asked.incrementAndGet() > 1);
    health.waitingFor();
    assertThat(asked).hasValue(0);
    health.markSetUp();
    assertThat(health.waitingFor()).containsExactly("commands to be decided");
    assertThat(health.waitingFor()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"5, true, true", "15, false, true", "35, false, false"})
  void aStuckRecordMakesItUnreadyFirstAndDeadLater(int seconds, boolean ready, boolean alive) {
    health.markSetUp();
    health.watchStream(
        Optional::empty,
        patience -> Optional.of("record 0@7").filter(stuck -> patience.toSeconds() < seconds));
    assertThat(health.waitingFor()).isEqualTo(ready ? List.of() : List.of("record 0@7"));
    assertThat(health.isAlive()).isEqualTo(alive);
  }

  @Test
  void aStreamThatHasFailedIsDeadAtOnce() {
    health.watchStream(() -> Optional.of("the stream has failed"), patience -> Optional.empty());
    assertThat(health.isAlive()).isFalse();
  }

  @Test
  void aDeadGraphStreamIsNamedAndTheProcessStaysReady() {
    health.markSetUp();
    health.watchGraph(Optional::empty, () -> Optional.of("its topic is gone"));
    assertThat(health.waitingFor()).isEmpty();
    assertThat(health.warnings())
        .containsExactly("the graph stream is not running: its topic is gone");
  }
}
