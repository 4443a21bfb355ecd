package dev.skillstream.vault;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Caller;
import dev.skillstream.command.UseQuestioned;
import dev.skillstream.command.VaultUseAdded;
import dev.skillstream.command.VaultUseRemoved;
import dev.skillstream.link.Impacts;
import dev.skillstream.message.Membership;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.query.ReferenceQueries;
import dev.skillstream.query.Tables;
import dev.skillstream.query.UseQueries;
import dev.skillstream.read.Reads;
import dev.skillstream.tables.Database;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The vaults that a vault builds on, and those that build on it. */
public record VaultUses(Reads reads, Commands commands) {
  /** The used vault decides first that the caller can read it, and passes the change on. */
  public void add(Intent intent, String vaultId, String other) {
    commands.run(intent, intent.caller().vault(other).id(), new VaultUseAdded(vaultId));
  }

  /** By its id, a manager can also end the use of a vault that they cannot read. */
  public void remove(Intent intent, String vaultId, String other) {
    commands.run(intent, vaultId, new VaultUseRemoved(intent.caller().vaultIdForWriting(other)));
  }

  /** In the order that decides between namesakes. */
  public List<VaultMessages.Used> of(Caller caller, String vault) {
    return reads
        .read(caller, reading -> reading.tables().uses().of(caller.vault(vault).id()))
        .stream()
        .map(
            use ->
                new VaultMessages.Used(
                    use.usedVaultId(),
                    caller.canRead(use.usedVaultId()) ? use.usedSlug() : null,
                    use.since()))
        .toList();
  }

  /** A vault's managers see all that use it. Its other members see those that they can read. */
  public List<VaultMessages.Using> usersOf(Caller caller, String vault) {
    Membership used = caller.vault(vault);
    Impacts.awaitUsers(reads, caller, used.id());
    return reads.read(
        caller,
        reading -> {
          UseQueries uses = reading.tables().uses();
          Map<String, String> since =
              uses.usersOf(used.id()).stream()
                  .filter(use -> used.manages() || caller.canRead(use.vaultId()))
                  .collect(Collectors.toMap(UseQueries.Use::vaultId, UseQueries.Use::since));
          Map<String, Integer> counts =
              reading.tables().references().countInto(used.id()).stream()
                  .collect(
                      Collectors.toMap(
                          ReferenceQueries.Count::vaultId, ReferenceQueries.Count::references));
          return uses.names(since.keySet()).stream()
              .map(
                  one ->
                      new VaultMessages.Using(
                          one.id(),
                          one.slug(),
                          one.name(),
                          requireNonNull(since.get(one.id())),
                          counts.getOrDefault(one.id(), 0)))
              .toList();
        });
  }

  /**
   * Has the decider look at the uses that seem to have lost their last manager. It notices that by
   * itself, unless the manager was disabled or a backup was taken in between.
   */
  public static void questionDoubtful(Commands commands, Database database) {
    commands.runAsSystem(
        database.read(sql -> new Tables(sql).uses().doubtful()),
        UseQueries.Use::vaultId,
        use -> new UseQuestioned(use.usedVaultId()));
  }
}
