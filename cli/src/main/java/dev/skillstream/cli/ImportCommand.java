package dev.skillstream.cli;

import dev.skillstream.transfer.Importer;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

final class ImportCommand {
  private ImportCommand() {}

  @Command(
      name = "import",
      description = "Create or update a vault's skills from a collection of folders.",
      footer = {
        "  skillstream import ~/.claude/skills",
        "  skillstream import . --vault acme --prune    # mirror a repository"
      })
  static int run(
      @Parameters(paramLabel = "DIR") Path root,
      @Mixin VaultOption vault,
      @Option(names = "--dry-run", description = "Say what would change, and store nothing.")
          boolean dryRun,
      @Option(names = "--prune", description = "Delete the vault's skills that DIR does not have.")
          boolean prune,
      @Option(names = "--link-names", description = "Turn named references in prose into mentions.")
          boolean linkNames,
      @Mixin Session session)
      throws IOException {
    return session.show(
        new Importer(session.store(), session.terminal, vault.name, dryRun)
            .linkingNames(linkNames)
            .run(root, prune),
        dryRun || prune);
  }
}
