package dev.skillstream.upkeep;

import dev.skillstream.catalog.Store;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.InvitationRevoked;
import dev.skillstream.command.TokenRevoked;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.query.TeamQueries;
import dev.skillstream.share.Shares;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the commands that nobody else would: it clears expired tokens away, and ends in the log
 * what an earlier version left open. Several processes may sweep at once; the later one's commands
 * are rejected.
 */
public final class Sweeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Sweeper.class);
  private static final int BATCH = 200;

  private final Store store;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "sweeper"));

  public Sweeper(Store store) {
    this.store = store;
  }

  /** Returns once no invitation or token of an earlier version outlives its reason. */
  @SuppressWarnings("FutureReturnValueIgnored") // It runs until close.
  public void start() {
    revokeTokens(AccessQueries::tokenIdsOfDisabledIssuers);
    revokeLapsed();
    timer.scheduleWithFixedDelay(this::sweep, 0, 1, TimeUnit.MINUTES);
  }

  private void sweep() {
    try {
      revokeLapsed();
      revokeTokens(access -> access.expiredTokenIds(Instant.now()));
      new Shares(store).fillAll();
    } catch (RuntimeException e) {
      LOG.warn("Sweeping failed, and is tried again in a minute: {}", e.toString());
    }
  }

  private void revokeLapsed() {
    send(
        store.database().read(sql -> new TeamQueries(sql).lapsed()).stream()
            .map(
                invitation ->
                    new CommandBuilder(invitation.vaultId(), Reserved.SYSTEM_ACTOR)
                        .add(new InvitationRevoked(invitation.id())))
            .toList());
  }

  private void revokeTokens(Function<AccessQueries, List<String>> ids) {
    send(
        store.database().read(sql -> ids.apply(new AccessQueries(sql))).stream()
            .map(
                id ->
                    new CommandBuilder(Reserved.DIRECTORY, Reserved.SYSTEM_ACTOR)
                        .add(new TokenRevoked(id)))
            .toList());
  }

  private void send(List<CommandBuilder> commands) {
    for (int from = 0; from < commands.size(); from += BATCH) {
      store.commands().runAll(commands.subList(from, Math.min(commands.size(), from + BATCH)));
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
