package dev.skillstream.upkeep;

import dev.skillstream.discovery.Discovery;
import dev.skillstream.message.Failure;
import dev.skillstream.projection.Audit;
import dev.skillstream.projection.ReferenceProjector;
import dev.skillstream.query.FaultQueries;
import dev.skillstream.tables.Database;
import dev.skillstream.upgrade.LinkRepair;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** What administrators do to the store as a whole. */
public final class Upkeep {
  private static final int MAX_EXAMPLES = 40;

  private final Database database;
  private final Discovery discovery;
  private final Audit audit;
  private final LinkRepair linkRepair;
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

  public Upkeep(Database database, Discovery discovery, Audit audit, LinkRepair linkRepair) {
    this.database = database;
    this.discovery = discovery;
    this.audit = audit;
    this.linkRepair = linkRepair;
  }

  /** Compares the tables with a fresh replay, each file with its hash, and links with texts. */
  public Audit.Report check(LongConsumer progress) {
    return alone(
        () -> {
          Findings findings = new Findings(audit.check(progress));
          database.read(
              sql -> {
                new FaultQueries(sql).contentFaults(findings::add);
                return true;
              });
          linkRepair.damagedSkills(findings::add);
          return findings.report();
        });
  }

  /** Makes the tables equal to a replay, then the links equal to the texts. */
  public Audit.Report rebuild(LongConsumer progress) {
    return alone(
        () -> {
          Findings findings = new Findings(audit.rebuild(progress));
          discovery.startAgain();
          ReferenceProjector.startAgain(database);
          linkRepair
              .damagedSkills(findings::add)
              .forEach(
                  (skillId, lost) -> {
                    if (!linkRepair.mend(skillId, lost)) {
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

  private Audit.Report alone(Supplier<Audit.Report> work) {
    if (!oneAtATime.tryAcquire()) {
      throw new Failure(Failure.Kind.CONFLICT, "A check or a rebuild is already running");
    }
    try {
      return work.get();
    } finally {
      oneAtATime.release();
    }
  }
}
