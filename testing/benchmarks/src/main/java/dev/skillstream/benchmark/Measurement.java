package dev.skillstream.benchmark;

import java.util.Collection;
import java.util.Collections;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How many operations finished each second, and how long they took in milliseconds. */
record Measurement(double perSecond, double median, double p99) {
  static Measurement of(Collection<Long> nanos, long start) {
    long[] sorted = nanos.stream().mapToLong(Long::longValue).sorted().toArray();
    return new Measurement(
        sorted.length * 1e9 / (System.nanoTime() - start),
        sorted[sorted.length / 2] / 1e6,
        sorted[sorted.length * 99 / 100] / 1e6);
  }

  /** Each client starts its next operation when its last has finished. */
  static Measurement ofClients(int clients, int seconds, Callable<?> operation)
      throws InterruptedException, ExecutionException {
    Queue<Long> nanos = new ConcurrentLinkedQueue<>();
    long start = System.nanoTime();
    ExecutorService threads = Executors.newFixedThreadPool(clients);
    try {
      for (Future<Boolean> client :
          threads.invokeAll(
              Collections.<Callable<Boolean>>nCopies(
                  clients,
                  () -> {
                    for (long before = System.nanoTime();
                        before - start < seconds * 1_000_000_000L;
                        before = System.nanoTime()) {
                      operation.call();
                      nanos.add(System.nanoTime() - before);
                    }
                    return true;
                  }))) {
        client.get();
      }
    } finally {
      threads.shutdownNow();
    }
    return of(nanos, start);
  }

  /** One thread keeps up to {@code window} operations in flight until it has done {@code count}. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure is kept, and thrown at the end.
  static Measurement ofPipeline(int window, int count, Supplier<CompletableFuture<?>> operation)
      throws InterruptedException {
    Queue<Long> nanos = new ConcurrentLinkedQueue<>();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Semaphore room = new Semaphore(window);
    long start = System.nanoTime();
    for (int i = 0; i < count; i++) {
      room.acquire();
      long before = System.nanoTime();
      operation
          .get()
          .whenComplete(
              (result, thrown) -> {
                failure.compareAndSet(null, thrown);
                nanos.add(System.nanoTime() - before);
                room.release();
              });
    }
    room.acquire(window);
    if (failure.get() != null) {
      throw new IllegalStateException(failure.get());
    }
    return of(nanos, start);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "%,.0f/s, median %.1f ms, p99 %.1f ms", perSecond, median, p99);
  }
}
