package dev.skillstream.cli.history;

import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.VaultOption;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.remote.Address;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class ActivityCommand {
  private ActivityCommand() {}

  @Command(
      name = "activity",
      description = "List a vault's latest changes.",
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
      @Mixin Session session)
      throws IOException {
    session.showAll(
        session
            .api()
            .first(
                Address.of("vaults", vault.name, "activity")
                    .with(
                        new HistoryMessages.ActivityQuery(
                            null,
                            null,
                            (all || (session.terminal.interactive() && !session.json))
                                ? true
                                : null)),
                limit,
                HistoryEntry.class),
        "Nothing has happened yet.",
        version ->
            Phrases.version(
                version.version() == 0 ? version.name() : version.slug() + " v" + version.version(),
                version));
  }
}
