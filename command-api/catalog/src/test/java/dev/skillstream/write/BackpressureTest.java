package dev.skillstream.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.message.Failure;
import dev.skillstream.wire.Ids;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

/** Time passes only while a writer waits, or when a test says so. */
class BackpressureTest {
  private static final String BUSY = Ids.derive("busy");
  private static final String QUIET = Ids.derive("quiet");
  private static final Object EDIT = SkillUpdated.newBuilder().setSkillId(BUSY).build();

  private final Map<String, Long> written = new ConcurrentHashMap<>(Map.of(BUSY, 0L, QUIET, 0L));
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  private volatile long nanos;
  private volatile double followed;
  private volatile double followedPerSecond;
  private volatile LongConsumer pause = this::pass;
  private final Backpressure backpressure =
      new Backpressure(
          List.of(vaultId -> (long) followed),
          (vaultId, sequence) -> written.get(vaultId) - sequence > Backpressure.FAR,
          () -> nanos,
          time -> pause.accept(time),
          meters);

  @Test
  void writersOfAnySpeedAreHeldNearTheFollowerByWaitingAlone() {
    followedPerSecond = 100;
    for (int n = 0; n < 10_000; n++) {
      write(BUSY, 1);
      pass(1_000_000);
      assertThat(written.get(BUSY) - followed).isLessThan(Backpressure.FAR + 200);
    }

    assertThat(nanos / 1e9).as("no longer than the follower needs").isBetween(75.0, 85.0);
    assertThat(meters.timer("skillstream.write.slowed").count()).isPositive();
  }

  @Test
  void aFollowerThatStartsFarBehindCatchesUpWhileWritesGoOnAtHalfItsPace() {
    fallBehind(1_000);

    IntStream.range(0, 5_000).forEach(n -> write(BUSY, 1));

    assertThat(followed).isBetween(9_500.0, 10_500.0);
  }

  @Test
  void aWriteIsRefusedOnlyAfterItHasWaitedAndThenOnlyIfItWritesASkill() {
    fallBehind(10);
    write(BUSY, 500);
    long start = nanos;

    assertThatThrownBy(() -> write(BUSY, 1))
        .isInstanceOfSatisfying(
            Failure.class,
            failure -> assertThat(failure.kind()).isEqualTo(Failure.Kind.OVERLOADED));
    backpressure.admit(
        List.of(
            new CommandBuilder(BUSY, BUSY).add(new SkillDeleted(BUSY, null)),
            new CommandBuilder(BUSY, BUSY).add(EDIT).dryRun(true)));

    assertThat(Duration.ofNanos(nanos - start)).isEqualTo(Backpressure.PATIENCE);
  }

  @Test
  void anAbsentFollowerDelaysNothing() {
    pause = time -> Assertions.fail("waited");
    for (int n = 0; n < 3 * Backpressure.FAR; n++) {
      write(BUSY, 1);
      pass(10_000_000);
    }

    assertThat(meters.timer("skillstream.write.slowed").count()).isZero();
  }

  @Test
  void aFollowerThatDiesDelaysWritesOnceAndRefusesNone() {
    fallBehind(10);
    followedPerSecond = 0;
    long start = nanos;

    IntStream.range(0, 3 * Backpressure.FAR).forEach(n -> write(BUSY, 1));

    assertThat(Duration.ofNanos(nanos - start))
        .isPositive()
        .isLessThanOrEqualTo(Backpressure.STALLED);
  }

  @Test
  void aVaultWhoseWritersWaitHoldsUpNoOther() {
    fallBehind(10);
    write(BUSY, 2);
    pause =
        time -> {
          pause = again -> Assertions.fail("the quiet vault waited");
          CompletableFuture.runAsync(() -> write(QUIET, 1)).orTimeout(1, TimeUnit.MINUTES).join();
          pause = this::pass;
        };

    write(BUSY, 1);

    assertThat(written.get(QUIET)).isOne();
  }

  @Test
  void aVaultThatFillsTheRoomForWritesLeavesSomeForOthers() {
    WritesInFlight inFlight = new WritesInFlight();
    IntStream.range(0, WritesInFlight.SHARED).forEach(n -> inFlight.enter(BUSY));
    assertThatThrownBy(() -> inFlight.enter(BUSY)).hasMessageContaining("256 writes in flight");

    IntStream.range(0, WritesInFlight.RESERVED)
        .forEach(n -> inFlight.enter("v" + n / WritesInFlight.FEW));
    assertThatThrownBy(() -> inFlight.enter(QUIET)).isInstanceOf(Failure.class);

    inFlight.leave(BUSY);
    inFlight.enter(QUIET);
  }

  /** Leaves the follower far behind in the busy vault, and seen to be advancing. */
  private void fallBehind(int perSecond) {
    written.put(BUSY, 1_000_000L);
    followedPerSecond = perSecond;
    write(BUSY, 1);
    pass(200_000_000);
  }

  private void write(String vaultId, int commands) {
    backpressure.admit(
        Collections.nCopies(commands, new CommandBuilder(vaultId, vaultId).add(EDIT)));
    written.merge(vaultId, (long) commands, Long::sum);
  }

  private synchronized void pass(long time) {
    nanos += time;
    followed = Math.min(written.get(BUSY), followed + followedPerSecond * time / 1e9);
  }
}
