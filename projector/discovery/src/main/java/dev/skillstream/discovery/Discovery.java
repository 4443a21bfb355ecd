package dev.skillstream.discovery;

import dev.skillstream.index.Follower;
import dev.skillstream.named.NameIndex;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.projection.Progress;
import dev.skillstream.search.SearchIndex;
import dev.skillstream.tables.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps both indexes behind the tables. It works in batches, in which a skill that changed several
 * times is indexed once. A reader that needs its vaults current does the rest itself.
 */
public final class Discovery implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Discovery.class);
  private static final Duration PAUSE = Duration.ofMillis(200);

  private static final Duration SWEEP = Duration.ofSeconds(30);
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final Duration WHILE_BUILDING = Duration.ofSeconds(2);

  /** While writes keep coming, a batch begins this long after the last one began. */
  private static final Duration BATCH = Duration.ofSeconds(2);

  private final Database database;

  private final SearchIndex index;
  private final Follower words;
  private final Follower names;
  private final Set<String> changed = ConcurrentHashMap.newKeySet();
  private final Progress progress;
  private final Thread thread = new Thread(this::run, "discovery");
  private String generation = "";
  private Instant nextSweep = Instant.MIN;

  private volatile boolean built;
  private volatile boolean current;
  private volatile boolean hurried;
  private volatile boolean closed;

  public Discovery(Database database, Progress progress, RecentScans scans, Path folder)
      throws IOException {
    this.database = database;
    this.progress = progress;

    index = new SearchIndex(folder);
    words = new Follower(database, index);
    names = new Follower(database, new NameIndex(database, scans));
    database.read(
        sql -> {
          index.keepOnlyWhatIsIn(sql);
          return true;
        });
    progress.onAdvance(changed::add);
    thread.start();
  }

  /** For each index, the sequence up to which it shows a vault. */
  public List<ToLongFunction<String>> positions() {
    return List.of(names::sequenceOf, words::sequenceOf);
  }

  public SearchIndex search() {
    return index;
  }

  /** Whether both indexes show everything that this process has heard of. */
  public boolean isCurrent() {
    return current && changed.isEmpty();
  }

  /** True while the indexes are first made, or made again. Answers may then lack skills. */
  public boolean isBuilding() {
    return !built;
  }

  /** False if search cannot show these vaults' latest writes in time. */
  public boolean awaitWords(Set<String> vaultIds) {
    return words.catchUp(vaultIds, within(built ? PATIENCE : WHILE_BUILDING));
  }

  public boolean awaitWordsBriefly(Set<String> vaultIds) {
    return words.catchUp(vaultIds, within(PAUSE));
  }

  /** As {@link #awaitWords}, for named references. */
  public boolean awaitNames(Set<String> vaultIds) {
    return names.catchUp(vaultIds, within(built ? PATIENCE : WHILE_BUILDING));
  }

  /** Whether this process's files are rid of all that has been purged. If not, it hurries. */
  public boolean isVacuumed() {
    boolean vacuumed = purges() == index.purges();
    hurried |= !vacuumed;
    return vacuumed;
  }

  /** Has every process index everything again, while the old entries keep answering. */
  public void startAgain() {
    Follower.newGeneration(database);
    built = false;
    words.forget();
    names.forget();
    hurried = true;
  }

  private static BooleanSupplier within(Duration patience) {
    Instant deadline = Instant.now().plus(patience);
    return () -> Instant.now().isBefore(deadline);
  }

  private long purges() {
    return database.read(sql -> sql.number("SELECT COUNT(*) FROM purge_log"));
  }

  private void run() {
    while (!closed) {
      Instant due = Instant.now().plus(BATCH);
      try {
        boolean sweep = hurried || !built || nextSweep.isBefore(Instant.now());
        if (sweep || !changed.isEmpty()) {
          pass(sweep);
        }
      } catch (RuntimeException e) {
        nextSweep = Instant.MIN;
        LOG.warn("Indexing failed, and is tried again: {}", e.toString());
        LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
      }
      gatherUntil(due);
    }
  }

  /** Returns sooner once the writes have paused. */
  private void gatherUntil(Instant due) {
    long tick;
    do {
      tick = progress.tick();
      LockSupport.parkNanos(PAUSE.toNanos());
    } while (progress.tick() != tick && !closed && !hurried && Instant.now().isBefore(due));
  }

  /** A sweep looks at every vault, since news from another process can be lost. */
  private void pass(boolean sweep) {
    current = false;
    long purges = purges();
    boolean vacuum = purges != index.purges();
    hurried = vacuum;
    List<String> vaultIds = List.copyOf(changed);
    vaultIds.forEach(changed::remove);
    String latest = database.read(Follower::generation);
    if (!latest.equals(generation)) {
      generation = latest;
      built = false;
      words.forget();
      names.forget();
    }
    boolean all = sweep || vacuum || !built;
    if (names.catchUp(all ? null : vaultIds, () -> !closed)
        && words.catchUp(all ? null : vaultIds, () -> !closed)) {
      if (vacuum) {
        index.vacuum(purges);
      } else if (all) {
        index.save();
      }
      nextSweep = all ? Instant.now().plus(SWEEP) : nextSweep;
      built = true;
      current = true;
    }
  }

  @Override
  public void close() throws IOException {
    closed = true;
    LockSupport.unpark(thread);
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    index.close();
  }
}
