package dev.skillstream.cli.repository;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.VaultOption;
import dev.skillstream.transfer.Exporter;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class ExportCommand {
  private ExportCommand() {}

  @Command(
      name = "export",
      description = "Write a vault's skills as plain folders, DIR/<slug>/.",
      footer = {"  skillstream export ./out --vault acme --at 2d"})
  static int run(
      @Parameters(paramLabel = "DIR") Path root,
      @Mixin VaultOption vault,
      @Option(names = "--at", paramLabel = "TIME", description = "As it was then.")
          @Nullable String at,
      @Option(names = "--force", description = "Overwrite files that are not ours, or were edited.")
          boolean force,
      @Mixin Session session)
      throws IOException {
    return session.show(
        new Exporter(session.store(), session.terminal, force)
            .run(vault.name, session.moment("--at", at, vault.name, null), root),
        false);
  }
}
