package dev.skillstream.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.skillstream.wire.Limits;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class ContentBudgetTest {
  private static final int MOST = ContentBudget.TOTAL * 3 / 4;
  private static final Executor OTHER_REQUEST = task -> new Thread(task).start();

  @Test
  void aLargeReadIsRefusedWhileAnotherHoldsTheRoomButASmallOneIsNot() {
    ContentBudget budget = new ContentBudget(Duration.ZERO);
    budget.admitBody(MOST);

    assertThatThrownBy(
            () -> CompletableFuture.runAsync(() -> load(budget, MOST), OTHER_REQUEST).join())
        .hasMessageContaining("Too many large requests");
    budget.admitBody(ContentBudget.TOTAL);
    assertThat(
            CompletableFuture.supplyAsync(() -> load(budget, ContentBudget.FREE), OTHER_REQUEST)
                .join())
        .isEqualTo(ContentBudget.FREE);
  }

  @Test
  void aReadThatRanOutOfRoomRunsAgainOnceThereIsSome() {
    ContentBudget budget = new ContentBudget(Duration.ofMinutes(1));
    budget.admitBody(MOST);
    CompletableFuture<Void> ranOut = new CompletableFuture<>();
    CompletableFuture<Boolean> second =
        CompletableFuture.supplyAsync(
            () ->
                budget.loading(
                    () -> {
                      try {
                        budget.count(MOST);
                        return ranOut.isDone();
                      } finally {
                        ranOut.complete(null);
                      }
                    }),
            OTHER_REQUEST);

    ranOut.join();
    budget.release();

    assertThat(second.join()).isTrue();
    budget.admitBody(ContentBudget.TOTAL - MOST);
  }

  @Test
  void anAnswerMayReuseTheRoomOfItsBodyButNotExceedTheWhole() {
    ContentBudget budget = new ContentBudget(Duration.ZERO);
    budget.admitBody(MOST);

    assertThat(load(budget, MOST)).isEqualTo(MOST);
    assertThatThrownBy(() -> load(budget, ContentBudget.ANSWER - MOST + 1))
        .hasMessageContaining("ask for less at a time");
  }

  private static int load(ContentBudget budget, int size) {
    return budget.loading(
        () -> {
          budget.count(size);
          return size;
        });
  }

  @Test
  void twoReadsThatBothRanShortDoNotWaitForEachOther() throws Exception {
    ContentBudget patient = new ContentBudget(Duration.ofSeconds(5));
    java.util.concurrent.CyclicBarrier bothHoldAPart = new java.util.concurrent.CyclicBarrier(2);
    Callable<Boolean> request =
        () -> {
          patient.admitBody(Limits.MIB);
          bothHoldAPart.await();
          patient.loading(
              () -> {
                patient.reserve(ContentBudget.TOTAL);
                return true;
              });
          patient.release();
          return true;
        };
    ExecutorService threads = Executors.newFixedThreadPool(2);
    for (Future<Boolean> answer : threads.invokeAll(List.of(request, request))) {
      assertThat(answer.get()).isTrue();
    }
    threads.shutdown();
  }

  @Test
  void aReadThatWaitsForRoomNeedsOnlyItsOwnSize() throws Exception {
    ContentBudget budget = new ContentBudget(Duration.ofSeconds(5));
    // A slow download, which keeps its room throughout.
    CompletableFuture.runAsync(() -> load(budget, 10 * Limits.MIB), OTHER_REQUEST).join();
    budget.admitBody(MOST);
    Request waiting = Request.waiting(() -> load(budget, 20 * Limits.MIB));
    budget.release();
    assertThat(waiting.answer.get()).isEqualTo(20 * Limits.MIB);
  }

  @Test
  void aReadThatFitsPassesOneThatWaits() throws Exception {
    ContentBudget budget = new ContentBudget(Duration.ofMinutes(1));
    budget.admitBody(MOST);
    Request large = Request.waiting(() -> load(budget, MOST));
    assertThat(CompletableFuture.supplyAsync(() -> load(budget, Limits.MIB), OTHER_REQUEST))
        .succeedsWithin(Duration.ofSeconds(20));
    assertThat(large.answer).isNotDone();
    budget.release();
    assertThat(large.answer.get()).isEqualTo(MOST);
  }

  @Test
  void noReadTakesTheRoomThatAnEarlierOneWaitsFor() throws Exception {
    ContentBudget budget = new ContentBudget(Duration.ofMinutes(1));
    budget.admitBody(30 * Limits.MIB);
    Request first = Request.waiting(() -> load(budget, MOST));
    Request second = Request.waiting(() -> load(budget, 30 * Limits.MIB));
    budget.release();
    assertThat(first.answer.get()).isEqualTo(MOST);
    assertThat(second.answer).isNotDone();
    second.thread.interrupt();
  }

  /** A request on a thread of its own, which never gives its room back. */
  private record Request(Thread thread, FutureTask<Integer> answer) {
    static Request waiting(Callable<Integer> work) {
      FutureTask<Integer> answer = new FutureTask<>(work);
      Thread thread = new Thread(answer);
      thread.start();
      await()
          .pollInterval(Duration.ofMillis(5))
          .until(() -> thread.getState() == Thread.State.TIMED_WAITING);
      return new Request(thread, answer);
    }
  }
}
