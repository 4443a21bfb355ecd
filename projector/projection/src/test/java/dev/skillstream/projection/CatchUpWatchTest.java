package dev.skillstream.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.tables.Database;
import dev.skillstream.testbed.Workspace;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CatchUpWatchTest {
  private final AtomicBoolean deciding = new AtomicBoolean(true);

  @AutoClose private Database database;
  private CatchUp state;
  private CatchUpWatch watch;
  private Instant now = Instant.EPOCH;

  /** The log has one partition: events up to this offset, and then a transaction's marker. */
  private long events;

  private boolean kafkaIsDown;

  @BeforeEach
  void start() throws Exception {
    start(
        Database.sqlite(
            Files.createTempFile(Files.createDirectories(Workspace.WORK), "tables", ".db")));
  }

  private void start(Database tables) {
    database = tables;
    state = new CatchUp(database);
    LogEnds log =
        new LogEnds() {
          @Override
          public Map<Integer, Long> ends() {
            if (kafkaIsDown) {
              throw new KafkaException("down");
            }
            return Map.of(0, events == 0 ? 0 : events + 1);
          }

          @Override
          public boolean hasEvent(int partition, long from, long to) {
            return from < Math.min(events, to - 1);
          }
        };
    watch = new CatchUpWatch(log, state, deciding::get, () -> now);
  }

  @Test
  void atTheStartTheTablesAreBehindUntilTheyHoldTheLastEvent() {
    events = 99;
    assertThat(state.percentIfBehind()).hasValue(0);
    assertThat(after(0, 40)).hasValue(40);
    assertThat(after(0, 98)).hasValue(98);
    assertThat(after(0, 99)).isEmpty();
  }

  @Test
  void aLagOfSecondsUnderEndlessLoadIsOrdinary() {
    assertThat(after(0, 0)).isEmpty();
    for (int second = 1; second < 100; second++) {
      events += 1_000;
      assertThat(after(1, Math.max(0, events - 10_000))).isEmpty();
    }
  }

  @Test
  void afterAProjectorWasLongAwayTheTablesMustReachWhereTheLogStoodAtItsReturn() {
    after(0, 0);
    events = 10;
    assertThat(after(1, 0)).isEmpty();
    assertThat(after(19, 0)).isEmpty();
    assertThat(after(1, 0)).isPresent();
    events = 50;
    assertThat(after(5, 0)).isPresent();
    events = 60;
    assertThat(after(1, 49)).isPresent();
    assertThat(after(1, 50)).isEmpty();
  }

  @Test
  void tablesThatKeepPaceWithARestoreAreStillBehind() {
    deciding.set(false);
    for (events = 0; events < 100; events += 10) {
      assertThat(after(3, events)).isPresent();
    }
    deciding.set(true);
    assertThat(after(1, 90)).isPresent();
    assertThat(after(1, 100)).isEmpty();
  }

  @Test
  void withoutAStreamALogThatStandsStillIsRead() {
    deciding.set(false);
    events = 10;
    assertThat(after(0, 10)).isPresent();
    assertThat(after(5, 10)).isEmpty();
  }

  @Test
  void whileKafkaIsDownTheLastFindingStands() {
    after(0, 0);
    events = 10;
    after(1, 5);
    kafkaIsDown = true;
    assertThatThrownBy(() -> after(600, 5)).isInstanceOf(KafkaException.class);
    assertThat(state.percentIfBehind()).isEmpty();
  }

  @Test
  void postgresThatGoesBackInTimeIsNoticedByTheNextRequest() throws Exception {
    database.close();
    start(Database.postgres(Workspace.postgres().newDatabase()));
    events = 10;
    assertThat(after(0, 10)).isEmpty();
    moveTablesTo(4);
    state.verify();
    assertThat(state.percentIfBehind()).isPresent();
    assertThat(after(0, 9)).isPresent();
    assertThat(after(0, 10)).isEmpty();
  }

  private OptionalInt after(int seconds, long position) {
    now = now.plusSeconds(seconds);
    moveTablesTo(position);
    watch.look();
    return state.percentIfBehind();
  }

  private void moveTablesTo(long position) {
    database.write(
        sql ->
            sql.update(
                "INSERT INTO projection_position (partition_id, next_offset) VALUES (0, ?) ON"
                    + " CONFLICT (partition_id) DO UPDATE SET next_offset = excluded.next_offset",
                position));
  }
}
