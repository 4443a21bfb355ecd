package dev.skillstream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TransactionsTest {
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private Instant now = Instant.parse("2026-03-01T00:00:00Z");
  private final Transactions transactions = new Transactions(Duration.ofSeconds(2), () -> now);

  @Test
  void aTransactionTakesCommandsUntilItsBudgetIsUsedUp() {
    decide(0, 1, 1);
    assertThat(transactions.haveRoom(0)).isTrue();
    decide(0, 2, 1);
    assertThat(transactions.haveRoom(0)).isFalse();
    transactions.committed();
    assertThat(transactions.haveRoom(0)).isTrue();
  }

  @Test
  void aRecordThatKeepsFailingIsNamedThoughOtherPartitionsCommit() {
    for (int attempt = 0; attempt < 3; attempt++) {
      assertThat(transactions.stuckAt(PATIENCE)).isEmpty();
      decide(2, 7, 0);
      assertThat(transactions.haveRoom(2)).isEqualTo(attempt == 0);
      transactions.startOver();
      decide(1, attempt, 0);
      transactions.committed();
    }
    assertThat(transactions.stuckAt(PATIENCE)).contains("2@7");
    now = now.plusSeconds(61);
    assertThat(transactions.stuckAt(PATIENCE)).isEmpty();
  }

  @Test
  void partitionsThatWaitTakeTurns() {
    List<Integer> served = new ArrayList<>();
    for (int transaction = 0; transaction < 6; transaction++) {
      for (int partition = 0; partition < 3; partition++) {
        if (transactions.haveRoom(partition)) {
          decide(partition, transaction, 2);
          served.add(partition);
        }
      }
      transactions.committed();
    }
    assertThat(served).containsExactly(0, 1, 2, 0, 1, 2);
  }

  @Test
  void soIsOneThatNeverEnds() {
    transactions.deciding(1, 5);
    now = now.plusSeconds(600);
    assertThat(transactions.stuckAt(PATIENCE)).contains("1@5");
  }

  private void decide(int partition, long offset, int seconds) {
    transactions.deciding(partition, offset);
    now = now.plusSeconds(seconds);
    transactions.decided();
  }
}
