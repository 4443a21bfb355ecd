package dev.skillstream.upkeep;

import dev.skillstream.catalog.Store;
import dev.skillstream.message.Failure;
import dev.skillstream.outcome.DeadLetter;
import dev.skillstream.projection.Audit;
import dev.skillstream.projection.ReferenceProjector;
import dev.skillstream.query.FaultQueries;
import dev.skillstream.query.StoredLink;
import dev.skillstream.query.Tables;
import dev.skillstream.wire.TopicScan;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** What administrators do to the store as a whole. */
public final class Upkeep {
  private static final int MAX_EXAMPLES = 40;
  private static final int MAX_LINKS = 100_000;

  private final Store store;
  private final Semaphore oneAtATime = new Semaphore(1);

  private static final class Findings {
    final long commands;
    final List<String> examples;
    long count;

    Findings(Audit.Report tables) {
      commands = tables.commands();
      count = tables.differences();
      examples = new ArrayList<>(tables.examples());
    }

    void add(String fault) {
      count++;
      if (examples.size() < MAX_EXAMPLES) {
        examples.add(fault);
      }
    }

    Audit.Report report() {
      return new Audit.Report(commands, count, examples);
    }
  }

  public Upkeep(Store store) {
    this.store = store;
  }

  /** Compares the tables with a fresh replay, each file with its hash, and links with texts. */
  public Audit.Report check(LongConsumer progress) {
    return alone(
        audit -> {
          Findings findings = new Findings(audit.check(progress));
          store
              .database()
              .read(
                  sql -> {
                    new FaultQueries(sql).contentFaults(findings::add);
                    return true;
                  });
          damagedSkills(findings);
          return findings.report();
        });
  }

  /** Makes the tables equal to a replay, then the links equal to the texts. */
  public Audit.Report rebuild(LongConsumer progress) {
    return alone(
        audit -> {
          Findings findings = new Findings(audit.rebuild(progress));
          store.discovery().startAgain();
          ReferenceProjector.startAgain(store.database());
          damagedSkills(findings)
              .forEach(
                  (skillId, lost) -> {
                    if (!new LinkMender(store).mend(skillId, lost)) {
                      findings.examples.add(
                          0,
                          "the links of skill "
                              + skillId
                              + " could not be mended; the server's log has the cause");
                    }
                  });
          return findings.report();
        });
  }

  /** The skills whose links are wrong in the log itself, each with the links that it lost. */
  private Map<String, List<StoredLink>> damagedSkills(Findings findings) {
    Map<String, List<StoredLink>> damaged = new LinkedHashMap<>();
    BiConsumer<String, String> note =
        (skillId, fault) -> {
          findings.add(fault);
          damaged.putIfAbsent(skillId, new ArrayList<>());
        };
    return store
        .database()
        .read(
            sql -> {
              LinkCheck.run(new Tables(sql), note);
              FaultQueries faults = new FaultQueries(sql);
              for (StoredLink link : faults.lostLinks(MAX_LINKS)) {
                findings.add("link " + link.id() + " lost its id to another");
                damaged.computeIfAbsent(link.sourceSkillId(), id -> new ArrayList<>()).add(link);
              }
              faults
                  .danglingLinks(MAX_LINKS)
                  .forEach(
                      link ->
                          note.accept(
                              link.sourceSkillId(), "link " + link.id() + " has no target"));
              return damaged;
            });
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
