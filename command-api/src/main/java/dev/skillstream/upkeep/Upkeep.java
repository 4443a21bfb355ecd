package dev.skillstream.upkeep;

import dev.skillstream.api.Failure;
import dev.skillstream.api.Store;
import dev.skillstream.outcome.DeadLetter;
import dev.skillstream.projection.Audit;
import dev.skillstream.query.Tables;
import dev.skillstream.wire.TopicScan;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** What administrators do to the store as a whole. */
public final class Upkeep {
  private static final int MAX_EXAMPLES = 40;

  private final Store store;
  private final Semaphore oneAtATime = new Semaphore(1);

  public Upkeep(Store store) {
    this.store = store;
  }

  /** Compares the tables with a fresh replay, and the links with the texts. */
  public Audit.Report check(LongConsumer progress) {
    Audit.Report tables = alone(audit -> audit.check(progress));
    List<String> links = store.database().read(sql -> LinkCheck.faults(new Tables(sql)));
    return new Audit.Report(
        tables.commands(),
        tables.differences() + links.size(),
        Stream.concat(tables.examples().stream(), links.stream()).limit(MAX_EXAMPLES).toList());
  }

  public Audit.Report rebuild(LongConsumer progress) {
    return alone(audit -> audit.rebuild(progress));
  }

  /** The newest dead letters, oldest first. */
  public List<DeadLetter> deadLetters(int limit) {
    Deque<DeadLetter> newest = new ArrayDeque<>();
    try (TopicScan scan = new TopicScan(store.cluster(), store.cluster().topics().deadLetters())) {
      scan.forEach(
          record -> {
            newest.add(store.cluster().wire().decode(record.value(), DeadLetter.class));
            if (newest.size() > limit) {
              newest.remove();
            }
          });
    }
    return List.copyOf(newest);
  }

  private Audit.Report alone(Function<Audit, Audit.Report> work) {
    if (!oneAtATime.tryAcquire()) {
      throw new Failure(Failure.Kind.CONFLICT, "A check or a rebuild is already running");
    }
    try {
      return work.apply(new Audit(store.cluster(), store.database(), store.scratchFolder()));
    } finally {
      oneAtATime.release();
    }
  }
}
