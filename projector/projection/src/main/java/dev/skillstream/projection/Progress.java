package dev.skillstream.projection;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Dialect;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Lets threads wait until the tables show a command, and wakes them when they do. */
public final class Progress {
  // Wake-ups from other processes can be lost with their connection, so the tables are asked too.
  private static final long RECHECK_MILLIS = 500;

  private final Database database;
  private final CatchUp catchUp;
  private final LoadingCache<String, Mark> vaults =
      Caffeine.newBuilder()
          .expireAfterAccess(Duration.ofMinutes(2))
          .executor(Runnable::run)
          .build(vaultId -> new Mark());
  private final List<Consumer<String>> listeners =
      new java.util.concurrent.CopyOnWriteArrayList<>();
  private final Map<String, Long> expected = new ConcurrentHashMap<>();
  private final Mark anyVault = new Mark();
  private final Mark anyWait = new Mark();
  private final AtomicLong ticks = new AtomicLong();
  private final AtomicLong waitsBegun = new AtomicLong();
  private final AtomicLong waitsEnded = new AtomicLong();

  private final AtomicLong accessChanges = new AtomicLong();

  /** A number that only grows. Each rise wakes just the threads that were waiting for so much. */
  private static final class Mark {
    private final NavigableMap<Long, CountDownLatch> waiting = new TreeMap<>();
    private long value;

    synchronized void raise(long reached) {
      value = Math.max(value, reached);
      Map<Long, CountDownLatch> due = waiting.headMap(value, true);
      due.values().forEach(CountDownLatch::countDown);
      due.clear();
    }

    boolean await(long wanted, long millis) throws InterruptedException {
      CountDownLatch reached;
      synchronized (this) {
        if (value >= wanted) {
          return true;
        }
        reached = waiting.computeIfAbsent(wanted, same -> new CountDownLatch(1));
      }
      return reached.await(millis, TimeUnit.MILLISECONDS);
    }

    synchronized boolean isUnknown() {
      return value == 0;
    }
  }

  public Progress(Database database) {
    this.database = database;
    catchUp = new CatchUp(database);
  }

  public CatchUp catchUp() {
    return catchUp;
  }

  void accessChanged() {
    accessChanges.incrementAndGet();
  }

  /**
   * A number that grows before any change to users, tokens or members is acknowledged. Empty with
   * PostgreSQL, where another process may acknowledge such a change before this one hears of it.
   */
  public OptionalLong accessVersion() {
    return database.dialect() == Dialect.SQLITE
        ? OptionalLong.of(accessChanges.get())
        : OptionalLong.empty();
  }

  /** The listener hears the id of each vault that changes, on a thread that it must not hold up. */
  public void onAdvance(Consumer<String> listener) {
    listeners.add(listener);
  }

  void advance(String vaultId, long sequence) {
    listeners.forEach(listener -> listener.accept(vaultId));
    vaults.get(vaultId).raise(sequence);
    expected.computeIfPresent(vaultId, (same, awaited) -> awaited <= sequence ? null : awaited);
    anyVault.raise(ticks.incrementAndGet());
  }

  /** False if the time runs out before the tables hold the vault's command of this number. */
  public boolean await(String vaultId, long sequence, Duration patience)
      throws InterruptedException {
    anyWait.raise(waitsBegun.incrementAndGet());
    try {
      return awaitShown(vaultId, sequence, patience);
    } finally {
      waitsEnded.incrementAndGet();
    }
  }

  /** Notes a command that {@link #awaitExpected} is to wait for. */
  public void expect(String vaultId, long sequence) {
    expected.merge(vaultId, sequence, Math::max);
  }

  /** False if the time runs out before the tables hold what is expected of these vaults. */
  public boolean awaitExpected(Set<String> vaultIds, Duration patience)
      throws InterruptedException {
    for (Map.Entry<String, Long> next : Map.copyOf(expected).entrySet()) {
      if (vaultIds.contains(next.getKey())) {
        if (!await(next.getKey(), next.getValue(), patience)) {
          return false;
        }
        expected.remove(next.getKey(), next.getValue());
      }
    }
    return true;
  }

  /** True as soon as a thread of this process is in {@link #await}; false when the time is up. */
  boolean awaitWaiter(Duration patience) throws InterruptedException {
    return anyWait.await(waitsEnded.get() + 1, patience.toMillis());
  }

  private boolean awaitShown(String vaultId, long sequence, Duration patience)
      throws InterruptedException {
    Mark mark = vaults.get(vaultId);
    Instant deadline = Instant.now().plus(patience);
    for (boolean ask = mark.isUnknown(); Instant.now().isBefore(deadline); ask = true) {
      if (ask) {
        long shown = database.read(sql -> new HistoryQueries(sql).sequenceOf(vaultId));
        if (shown >= sequence) {
          // The tables may show a command a moment before the projector gets to say what it
          // changed.
          accessChanged();
        }
        mark.raise(shown);
      }
      if (mark.await(sequence, RECHECK_MILLIS)) {
        return true;
      }
    }
    return false;
  }

  /** A number that grows whenever any vault changes. */
  public long tick() {
    return ticks.get();
  }

  public void awaitTickAfter(long tick, Duration patience) throws InterruptedException {
    anyVault.await(tick + 1, patience.toMillis());
  }
}
