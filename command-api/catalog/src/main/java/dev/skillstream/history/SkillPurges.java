package dev.skillstream.history;

import dev.skillstream.command.SkillPurged;
import dev.skillstream.discovery.Discovery;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.projection.Vacuum;
import dev.skillstream.tables.Database;
import dev.skillstream.value.Node;
import dev.skillstream.wire.VersionRanges;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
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
    return awaitVacuum(
        intent, commands.run(intent, skill.getVaultId(), new SkillPurged(skill.getId())));
  }

  /** The same for what only some versions hold. The caller has been found to see the skill. */
  public Outcome purge(Intent intent, Node skill, VersionRanges versions) {
    return awaitVacuum(
        intent, commands.run(intent, skill.getVaultId(), plan(skill, versions).change()));
  }

  /** What came with one of the versions and is not erased with it, each in a sentence. */
  public List<String> keptOf(Node skill, VersionRanges versions) {
    return plan(skill, versions).kept();
  }

  private VersionPurge plan(Node skill, VersionRanges versions) {
    return database.read(sql -> VersionPurge.of(sql, skill.getId(), versions));
  }

  private Outcome awaitVacuum(Intent intent, Outcome outcome) {
    Instant deadline = Instant.now().plus(patience);
    while (!intent.dryRun() && !isVacuumed() && Instant.now().isBefore(deadline)) {
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
    return outcome;
  }
}
