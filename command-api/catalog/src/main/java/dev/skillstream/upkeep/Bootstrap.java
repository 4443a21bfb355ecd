package dev.skillstream.upkeep;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Callers;
import dev.skillstream.caller.Secrets;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.TokenIssued;
import dev.skillstream.command.UserCreated;
import dev.skillstream.command.VaultCreated;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.message.Failure;
import dev.skillstream.message.User;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.projection.Progress;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives a store what it needs before its first request: the system vault, admin, and a token. */
public record Bootstrap(Commands commands, Callers callers, Database database, Progress progress) {
  /**
   * Safe to repeat, and to run in several processes at once. Throws {@link Failure} to be retried.
   */
  public void ensureAdmin(Path tokenFile) throws IOException {
    // Any answer shows that commands are being decided, and how far the directory has got.
    Outcome probe = commands.runAll(List.of(command().dryRun(true))).get(0).get(0);
    awaitTables(Reserved.DIRECTORY, probe.getSequence());
    if (!database.read(sql -> new AccessQueries(sql).hasVault(Reserved.SYSTEM_VAULT))) {
      run(command().add(new VaultCreated(Reserved.SYSTEM_VAULT_SLUG, "Default Skills", "#0f766e")));
    }
    if (admin() == null) {
      run(command().add(new UserCreated(Reserved.FIRST_ADMIN, "admin@localhost", true)));
    }
    User admin = requireNonNull(admin());
    awaitTables(Reserved.SYSTEM_VAULT, 1);
    awaitTables(admin.personalVaultId(), 1);
    if (!Files.exists(tokenFile) || callers.ofToken(Files.readString(tokenFile).strip()) == null) {
      String token = Secrets.newToken();
      run(command().add(new TokenIssued(admin.id(), Secrets.hash(token), "admin.token", null)));
      SafeFiles.writePrivate(tokenFile, token + "\n");
    }
  }

  private @Nullable User admin() {
    return database.<@Nullable User>read(sql -> new AccessQueries(sql).user(Reserved.FIRST_ADMIN));
  }

  /** A rejection means that another process was first; its work is waited for instead. */
  private void run(CommandBuilder command) {
    awaitTables(Reserved.DIRECTORY, commands.runAll(List.of(command)).get(0).get(0).getSequence());
  }

  private void awaitTables(String vaultId, long sequence) {
    try {
      if (progress.await(vaultId, sequence, Duration.ofSeconds(10))) {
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
