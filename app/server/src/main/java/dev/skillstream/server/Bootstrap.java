package dev.skillstream.server;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Secrets;
import dev.skillstream.catalog.Store;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.TokenIssued;
import dev.skillstream.command.UserCreated;
import dev.skillstream.command.VaultCreated;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.message.Failure;
import dev.skillstream.message.User;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.Importer;
import dev.skillstream.transfer.Tally;
import dev.skillstream.upload.LocalStore;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a store what it needs before its first request: admin, their token, the default skills. */
record Bootstrap(Store store, Path tokenFile) {
  private static final Logger LOG = LoggerFactory.getLogger(Bootstrap.class);

  /**
   * Safe to repeat, and to run in several processes at once. Throws {@link Failure} to be retried.
   */
  void ensureAdmin() throws IOException {
    // Any answer shows that commands are being decided, and how far the directory has got.
    Outcome probe = store.commands().runAll(List.of(command().dryRun(true))).get(0).get(0);
    awaitTables(Reserved.DIRECTORY, probe.getSequence());
    if (!store.database().read(sql -> new AccessQueries(sql).hasVault(Reserved.SYSTEM_VAULT))) {
      run(
          command().add(new VaultCreated(Reserved.SYSTEM_VAULT_SLUG, "Default Skills", "#0f766e")));
    }
    if (admin() == null) {
      run(command().add(new UserCreated(Reserved.FIRST_ADMIN, "admin@localhost", true)));
    }
    User admin = requireNonNull(admin());
    awaitTables(Reserved.SYSTEM_VAULT, 1);
    awaitTables(admin.personalVaultId(), 1);
    if (!Files.exists(tokenFile) || store.callerOf(Files.readString(tokenFile).strip()) == null) {
      String token = Secrets.newToken();
      run(command().add(new TokenIssued(admin.id(), Secrets.hash(token), "admin.token", null)));
      SafeFiles.writePrivate(tokenFile, token + "\n");
    }
  }

  /** Through the importer, like anyone's skills. A fault is reported, not fatal. */
  void syncTemplates(Path templates, Terminal terminal) {
    try {
      Tally tally =
          new Importer(
                  new LocalStore(store, store.callers().system()),
                  terminal,
                  Reserved.SYSTEM_VAULT,
                  false)
              .run(templates, true);
      LOG.info("Default skills: {}", tally.summary());
    } catch (IOException | Stop e) {
      terminal.remark("warning", "the default skills were not synced: " + e.getMessage());
    }
  }

  private @Nullable User admin() {
    return store
        .database()
        .<@Nullable User>read(sql -> new AccessQueries(sql).user(Reserved.FIRST_ADMIN));
  }

  /** A rejection means that another process was first; its work is waited for instead. */
  private void run(CommandBuilder command) {
    awaitTables(
        Reserved.DIRECTORY, store.commands().runAll(List.of(command)).get(0).get(0).getSequence());
  }

  private void awaitTables(String vaultId, long sequence) {
    try {
      if (store.progress().await(vaultId, sequence, Duration.ofSeconds(10))) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new Failure(Failure.Kind.UNAVAILABLE, "the tables have not caught up");
  }

  private static CommandBuilder command() {
    return new CommandBuilder(Reserved.DIRECTORY, Reserved.SYSTEM_ACTOR);
  }
}
