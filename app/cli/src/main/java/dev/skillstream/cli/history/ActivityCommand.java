package dev.skillstream.cli.history;

import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.VaultOption;
import dev.skillstream.message.Activity;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.remote.Address;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class ActivityCommand {
  private ActivityCommand() {}

  @Command(
      name = "activity",
      description = "List a vault's latest commands, with the numbers that undo takes.",
      footer = {"  skillstream activity --vault acme --limit 100"})
  static void run(
      @Mixin VaultOption vault,
      @Option(
              names = "--limit",
              paramLabel = "N",
              defaultValue = "20",
              description = "Default: 20.")
          int limit,
      @Option(
              names = "--all",
              description = "With members, invitations and shares. Default: only on a terminal.")
          boolean all,
      @Option(
              names = "--by-command",
              description = "With --json: an entry for each command, not for each version.")
          boolean byCommand,
      @Mixin Session session)
      throws IOException {
    HistoryMessages.ActivityQuery query =
        new HistoryMessages.ActivityQuery(
            null, null, (all || (session.terminal.interactive() && !session.json)) ? true : null);
    if (session.json && !byCommand) {
      session.show(
          session
              .api()
              .first(
                  Address.of("vaults", vault.name, "activity").with(query),
                  limit,
                  HistoryEntry.class),
          "");
      return;
    }
    session.showAll(
        session
            .api()
            .first(Address.of("vaults", vault.name, "commands").with(query), limit, Activity.class),
        "Nothing has happened yet.",
        command ->
            List.of(
                Long.toString(command.sequence()),
                Phrases.local(command.time()),
                command.actorName(),
                command.summary()
                    + (command.undoneBy() == null ? "" : " (undone by " + command.undoneBy() + ")")
                    + (command.source() == null
                        ? ""
                        : " [" + Phrases.commit(command.source()) + "]")));
  }
}
