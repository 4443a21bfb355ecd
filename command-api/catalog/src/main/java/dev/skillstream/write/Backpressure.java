package dev.skillstream.write;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.Command;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.discovery.Discovery;
import dev.skillstream.message.Failure;
import dev.skillstream.query.BacklogQueries;
import dev.skillstream.tables.Database;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * Slows the writers of a vault whose graph or indexes are far behind, to half the pace at which
 * those advance. So a backlog shrinks, however it came about, and writes never wait for all of it.
 * A follower that is not advancing, because it is dead or absent, slows nobody.
 */
public final class Backpressure {
  /** Versions of skills. A follower takes a few seconds for so many. */
  static final int FAR = 2_000;

  static final Duration STALLED = Duration.ofSeconds(5);
  static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Duration LOOK = Duration.ofMillis(100);

  private final List<ToLongFunction<String>> followers;
  private final Backlogs backlogs;
  private final LongSupplier nanoTime;
  private final LongConsumer pause;
  private final Timer waits;
  private final LoadingCache<String, Lane> lanes =
      Caffeine.newBuilder()
          .expireAfterAccess(Duration.ofMinutes(1))
          .executor(Runnable::run)
          .build(Lane::new);

  /** Says whether a vault has more than {@link #FAR} versions after a sequence. */
  interface Backlogs {
    boolean isFarBehind(String vaultId, long sequence);
  }

  Backpressure(
      List<ToLongFunction<String>> followers,
      Backlogs backlogs,
      LongSupplier nanoTime,
      LongConsumer pause,
      MeterRegistry meters) {
    this.followers = followers;
    this.backlogs = backlogs;
    this.nanoTime = nanoTime;
    this.pause = pause;
    waits =
        Timer.builder("skillstream.write.slowed")
            .description("Writes that waited for the graph or an index")
            .register(meters);
  }

  /** Follows this process's indexes, and the graph as far as the tables have heard of it. */
  public static Backpressure of(Database database, Discovery discovery, MeterRegistry meters) {
    List<ToLongFunction<String>> followers = new ArrayList<>(discovery.positions());
    followers.add(vaultId -> database.read(sql -> new BacklogQueries(sql).graphSequence(vaultId)));
    return new Backpressure(
        followers,
        (vaultId, sequence) ->
            database.read(sql -> new BacklogQueries(sql).hasVersionsAfter(vaultId, sequence, FAR)),
        System::nanoTime,
        LockSupport::parkNanos,
        meters);
  }

  /**
   * Returns when these commands may be sent. Only those that write skills ever wait, so that
   * deleting something or taking away access does not.
   *
   * @throws Failure if that has not come about in time
   */
  void admit(List<CommandBuilder> commands) {
    commands.stream()
        .map(CommandBuilder::command)
        .filter(
            command ->
                !command.getDryRun()
                    && command.getChanges().stream().anyMatch(Backpressure::writesASkill))
        .collect(Collectors.groupingBy(Command::getVaultId, Collectors.counting()))
        .forEach((vaultId, count) -> lanes.get(vaultId).admit(count));
  }

  private static boolean writesASkill(Object change) {
    return change instanceof SkillCreated
        || change instanceof SkillUpdated
        || change instanceof ResourceUpserted;
  }

  /** One vault's writers, first come first served. The first looks at the followers for all. */
  private final class Lane {
    private final String vaultId;
    private final ReentrantLock first = new ReentrantLock(true);
    private final List<Pace> paces = followers.stream().map(Pace::new).toList();
    private long looked = nanoTime.getAsLong() - STALLED.toNanos();
    private long lastSlowed = looked;

    Lane(String vaultId) {
      this.vaultId = vaultId;
    }

    void admit(long commands) {
      long start = nanoTime.getAsLong();
      // Those ahead in the queue came earlier, so their patience ends sooner.
      first.lock();
      try {
        while (mustWait()) {
          if (nanoTime.getAsLong() - start >= PATIENCE.toNanos()) {
            throw new Failure(
                Failure.Kind.OVERLOADED,
                "This vault is written to faster than its graph and its indexes can follow, so"
                    + " nothing was changed; try again shortly");
          }
          pause.accept(LOOK.toNanos());
          lastSlowed = nanoTime.getAsLong();
        }
        paces.forEach(pace -> pace.allowance -= commands);
      } finally {
        if (lastSlowed - start > 0) {
          waits.record(nanoTime.getAsLong() - start, TimeUnit.NANOSECONDS);
        }
        first.unlock();
      }
    }

    private boolean mustWait() {
      long now = nanoTime.getAsLong();
      if (now - looked >= LOOK.toNanos()) {
        paces.forEach(pace -> pace.look(vaultId, looked, now));
        looked = now;
      }
      return paces.stream().anyMatch(pace -> pace.binds && pace.allowance <= 0);
    }
  }

  /** What is known of one follower in one vault. */
  private final class Pace {
    private final ToLongFunction<String> follower;
    private long sequence = -1;
    private long moved = nanoTime.getAsLong() - STALLED.toNanos();
    private boolean binds;

    /** The commands that it has made room for. It counts only while it binds. */
    private double allowance;

    Pace(ToLongFunction<String> follower) {
      this.follower = follower;
    }

    void look(String vaultId, long lastLook, long now) {
      long reached = follower.applyAsLong(vaultId);
      long advance = sequence < 0 ? 0 : Math.max(0, reached - sequence);
      sequence = reached;
      // All that is known is that it has moved since the last look, which may be long ago.
      moved = advance > 0 ? lastLook : moved;
      allowance = Math.min(FAR, (binds ? allowance : 0) + advance / 2.0);
      binds = now - moved < STALLED.toNanos() && backlogs.isFarBehind(vaultId, reached);
    }
  }
}
