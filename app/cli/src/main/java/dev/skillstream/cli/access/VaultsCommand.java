package dev.skillstream.cli.access;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.message.VaultSettings;
import dev.skillstream.remote.Address;
import java.io.IOException;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class VaultsCommand {
  private VaultsCommand() {}

  @Command(name = "vaults", description = "List your vaults.")
  static void run(
      @Option(
              names = "--all",
              description = "List every team vault with its owner instead (admin).")
          boolean all,
      @Mixin Session session)
      throws IOException {
    if (all) {
      session.showAll(
          session.api().all(Address.of("admin", "vaults"), VaultMessages.Owned.class),
          "No team vaults.",
          vault ->
              List.of(
                  vault.slug(),
                  vault.name(),
                  vault.owner() + (vault.ownerDisabled() ? " (disabled)" : ""),
                  vault.id()));
      return;
    }
    session.showAll(
        session.api().items(Address.of("vaults"), VaultMessages.Mine.class),
        "No vaults.",
        mine ->
            List.of(
                mine.vault().slug(),
                mine.vault().name(),
                mine.vault().type(),
                mine.role(),
                mine.vault().isEnabled() ? "enabled" : "disabled",
                mine.vault().id(),
                inWords(mine.settings())));
  }

  /** Those that differ from the defaults. An earlier server sends none. */
  private static String inWords(@Nullable VaultSettings settings) {
    StringJoiner words = new StringJoiner(", ");
    if (settings != null && settings.refusesSecrets()) {
      words.add("refuses secrets");
    }
    if (settings != null && settings.requiresReview()) {
      words.add("requires review");
    }
    return words.toString();
  }
}
