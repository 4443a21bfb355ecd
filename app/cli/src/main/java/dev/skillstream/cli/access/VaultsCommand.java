package dev.skillstream.cli.access;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.remote.Address;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

public final class VaultsCommand {
  private VaultsCommand() {}

  @Command(name = "vaults", description = "List your vaults.")
  static void run(@Mixin Session session) throws IOException {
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
                mine.vault().id()));
  }
}
