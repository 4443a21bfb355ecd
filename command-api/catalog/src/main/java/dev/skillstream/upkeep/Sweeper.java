package dev.skillstream.upkeep;

import dev.skillstream.command.TokenRevoked;
import dev.skillstream.link.SavedCursors;
import dev.skillstream.proposal.Proposals;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.share.Shares;
import dev.skillstream.tables.Database;
import dev.skillstream.upgrade.AccessRepair;
import dev.skillstream.vault.VaultUses;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the commands that nobody else would: it clears expired tokens away, and ends in the log
 * what an earlier version left open. Several processes may sweep at once; the later one's commands
 * are rejected.
 */
public final class Sweeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Sweeper.class);

  private final Commands commands;
  private final Database database;
  private final Shares shares;
  private final Proposals proposals;
  private final AccessRepair accessRepair;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "sweeper"));

  public Sweeper(
      Commands commands,
      Database database,
      Shares shares,
      Proposals proposals,
      AccessRepair accessRepair) {
    this.proposals = proposals;
    this.commands = commands;
    this.database = database;
    this.shares = shares;
    this.accessRepair = accessRepair;
  }

  /** Returns once no invitation or token of an earlier version outlives its reason. */
  @SuppressWarnings("FutureReturnValueIgnored") // It runs until close.
  public void start() {
    accessRepair.revokeTokensOfDisabledIssuers();
    accessRepair.revokeLapsedInvitations();
    timer.scheduleWithFixedDelay(this::sweep, 0, 1, TimeUnit.MINUTES);
  }

  private void sweep() {
    try {
      accessRepair.revokeLapsedInvitations();
      commands.runAsSystem(
          database.read(sql -> new AccessQueries(sql).expiredTokenIds(Instant.now())),
          id -> Reserved.DIRECTORY,
          TokenRevoked::new);
      VaultUses.questionDoubtful(commands, database);
      proposals.expire(Instant.now());
      SavedCursors.deleteExpired(database);
      shares.fillAll();
    } catch (RuntimeException e) {
      LOG.warn("Sweeping failed, and is tried again in a minute: {}", e.toString());
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
