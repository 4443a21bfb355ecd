package dev.skillstream.cli.repository;

import dev.skillstream.cli.shared.IgnoreOption;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.VaultOption;
import dev.skillstream.git.Repository;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.transfer.GitImporter;
import dev.skillstream.transfer.GitSummary;
import dev.skillstream.transfer.Importer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class ImportCommand {
  private ImportCommand() {}

  @Command(
      name = "import",
      description = "Create or update a vault's skills from a collection of folders.",
      footer = {
        "  skillstream import ~/.claude/skills",
        "  skillstream import skills --vault acme --git    # follow a repository, commit by commit"
      })
  static int run(
      @Parameters(paramLabel = "DIR") Path root,
      @Mixin VaultOption vault,
      @Option(names = "--dry-run", description = "Say what would change, and store nothing.")
          boolean dryRun,
      @Option(
              names = "--prune",
              description = "Follow renamed folders, and delete the skills that DIR does not have.")
          boolean prune,
      @Option(names = "--link-names", description = "Turn named references in prose into mentions.")
          boolean linkNames,
      @Option(
              names = "--git",
              description = "Bring DIR's git history, or what is new in it since the last run.")
          boolean git,
      @Option(
              names = "--from",
              paramLabel = "REV",
              description = "With --git: start at this commit.")
          @Nullable String from,
      @Option(
              names = "--force",
              description = "With --git: overwrite what was edited in the store.")
          boolean force,
      @Mixin IgnoreOption ignore,
      @Mixin Session session)
      throws IOException {
    if (git ? dryRun || prune : from != null || force) {
      throw Stop.usage(
          git
              ? "--git deletes what the repository has deleted, and takes no --prune or --dry-run"
              : "--from and --force go with --git");
    } else if (!git) {
      return session.show(
          new Importer(session.store(), session.terminal, vault.name, dryRun)
              .linkingNames(linkNames)
              .ignoring(ignore.of(session.terminal))
              .run(root, prune),
          dryRun || prune);
    }
    GitSummary summary = new GitSummary(session.terminal);
    Repository repository = new Repository(root, session.terminal.environment());
    Api api = session.api();
    boolean finished = false;
    try {
      new GitImporter(
              session.store(),
              session.terminal,
              vault.name,
              repository,
              new GitImporter.Options(from, force, linkNames),
              summary)
          .run(
              () ->
                  api.items(
                      Address.of("vaults", vault.name, "repositories"),
                      ImportMessages.Followed.class));
      finished = true;
    } finally {
      if (finished || summary.result().commits() > 0) {
        show(session, summary.result());
      }
    }
    return 0;
  }

  private static void show(Session session, GitSummary.Result result) {
    session.show(
        result,
        () -> {
          result.skills().stream()
              .filter(skill -> !skill.status().equals("updated"))
              .forEach(
                  skill ->
                      session.terminal.say(
                          skill.status()
                              + " "
                              + (skill.from() == null ? "" : skill.from() + " -> ")
                              + skill.skill()));
          result.broken().forEach(place -> session.terminal.say("broken " + place));
          String at =
              result.commit() == null ? "" : "; the vault is at " + result.commit().substring(0, 8);
          session.terminal.say(
              result.commits() == 0
                  ? "nothing new" + at
                  : Wording.count(result.commits(), "commit")
                      + ", of which "
                      + result.commands()
                      + " changed skills: "
                      + result.counts().entrySet().stream()
                          .map(count -> count.getValue() + " " + count.getKey() + ", ")
                          .collect(Collectors.joining())
                      + result.broken().size()
                      + " left broken"
                      + at);
        });
  }
}
