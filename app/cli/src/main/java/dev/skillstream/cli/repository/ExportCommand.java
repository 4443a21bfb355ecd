package dev.skillstream.cli.repository;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.VaultOption;
import dev.skillstream.git.Repository;
import dev.skillstream.report.Stop;
import dev.skillstream.transfer.Exporter;
import dev.skillstream.transfer.GitExporter;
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
      footer = {
        "  skillstream export ./out --vault acme --at 2d",
        "  skillstream export skills --vault acme --git    # the store's edits, for a pull request"
      })
  static int run(
      @Parameters(paramLabel = "DIR") Path root,
      @Mixin VaultOption vault,
      @Option(names = "--at", paramLabel = "TIME", description = "As it was then.")
          @Nullable String at,
      @Option(names = "--force", description = "Overwrite files that are not ours, or were edited.")
          boolean force,
      @Option(
              names = "--git",
              description =
                  "Write only what was edited in the store, into the repository that the vault"
                      + " follows.")
          boolean git,
      @Mixin Session session)
      throws IOException {
    if (git && (at != null || force)) {
      throw Stop.usage(
          "--git writes the present edits and overwrites nothing, so it takes no --at or --force");
    } else if (git) {
      Repository repository = Repository.around(root, session.terminal.environment());
      return session.show(
          new GitExporter(session.store(), session.terminal, vault.name, repository)
              .run(session.store().followedBy(vault.name)),
          true);
    }
    return session.show(
        new Exporter(session.store(), session.terminal, force)
            .run(vault.name, session.moment("--at", at, vault.name, null), root),
        false);
  }
}
