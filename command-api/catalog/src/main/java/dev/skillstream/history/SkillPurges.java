package dev.skillstream.history;

import dev.skillstream.command.SkillPurged;
import dev.skillstream.discovery.Discovery;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.projection.Vacuum;
import dev.skillstream.tables.Database;
import dev.skillstream.value.Node;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;

/** Erases a skill's past, and knows when the files on disk are rid of it too. */
public record SkillPurges(
    Commands commands, Database database, Discovery discovery, Duration patience) {
  /** Whether the files of the database and of this process's search index are rid of all purges. */
  public boolean isVacuumed() {
    return discovery.isVacuumed() && !Vacuum.isDue(database);
  }

  /** Also waits for {@link #isVacuumed}, for as long as its patience lasts. */
  public Outcome purge(Intent intent, Node skill) {
    Outcome outcome = commands.run(intent, skill.getVaultId(), new SkillPurged(skill.getId()));
    Instant deadline = Instant.now().plus(patience);
    while (!intent.dryRun() && !isVacuumed() && Instant.now().isBefore(deadline)) {
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
    return outcome;
  }
}
