package dev.skillstream.cli.repository;

import dev.skillstream.cli.shared.Consent;
import dev.skillstream.cli.shared.IgnoreOption;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.VaultOption;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.git.Repository;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.transfer.GitImporter;
import dev.skillstream.transfer.GitSummary;
import dev.skillstream.transfer.Importer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Stack;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class ImportCommand {
  private static final String EVERY_SKILL = "*";

  private ImportCommand() {}

  /** In {@code import --git --force skills}, the last word is the folder and not a skill. */
  static final class FolderFirst implements CommandLine.IParameterPreprocessor {
    @Override
    public boolean preprocess(
        Stack<String> arguments,
        CommandLine.Model.CommandSpec command,
        CommandLine.Model.ArgSpec option,
        Map<String, Object> how) {
      if (" ".equals(how.get("separator"))
          && command.positionalParameters().get(0).stringValues().isEmpty()) {
        arguments.push(EVERY_SKILL);
      }
      return false;
    }
  }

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
              paramLabel = "SKILL",
              arity = "0..1",
              fallbackValue = EVERY_SKILL,
              preprocessor = FolderFirst.class,
              description =
                  "With --git: overwrite what was edited in the store, in all skills or in this"
                      + " one.")
          @Nullable List<String> force,
      @Mixin IgnoreOption ignore,
      @Mixin YesOption yes,
      @Mixin WritingSession session)
      throws IOException {
    if (git && session.propose) {
      throw Stop.usage("a mirror's changes are reviewed in git, so --git takes no --propose");
    } else if (git ? prune : from != null || force != null) {
      throw Stop.usage(
          git
              ? "--git deletes what the repository has deleted, and takes no --prune"
              : "--from and --force go with --git");
    } else if (!git) {
      return session.show(
          new Importer(session.store(), new Consent(session.terminal, yes), vault.name, dryRun)
              .linkingNames(linkNames)
              .inOneCommand(session.propose)
              .ignoring(ignore.of(session.terminal))
              .run(root, prune),
          dryRun || prune);
    }
    GitSummary summary = new GitSummary(new Consent(session.terminal, yes));
    Repository repository = Repository.around(root, session.terminal.environment());
    Set<String> forced = force == null ? Set.of() : Set.copyOf(force);
    RemoteStore store = session.store();
    boolean finished = false;
    try {
      new GitImporter(
              store,
              session.terminal,
              vault.name,
              repository,
              new GitImporter.Options(
                  from,
                  new GitImporter.Force(forced.contains(EVERY_SKILL), forced),
                  linkNames,
                  dryRun),
              summary)
          .run(() -> store.followedBy(vault.name));
      finished = true;
    } finally {
      if (finished || summary.result().commits() > 0) {
        show(session, summary.result(), dryRun);
      }
    }
    List<GitSummary.Held> held = summary.result().held();
    for (GitSummary.Held skill : held) {
      session.terminal.remark(
          "error", skill.skill() + " " + skill.reason() + ", so it is held back");
    }
    if (!held.isEmpty()) {
      session.terminal.remark(
          "note",
          "a skill follows git again once git has its edit, which `skillstream export DIR --git`"
              + " writes into the work tree; with --force=SKILL git wins, and the edit stays in the"
              + " history");
    }
    return held.isEmpty() ? 0 : 1;
  }

  private static void show(Session session, GitSummary.Result result, boolean dryRun) {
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

          session.terminal.say(lastLine(result, dryRun));
        });
  }

  private static String lastLine(GitSummary.Result result, boolean dryRun) {
    String end =
        (result.held().isEmpty() ? "" : "; " + result.held().size() + " held back")
            + (result.commit() == null
                ? ""
                : "; the vault is at " + result.commit().substring(0, 8));
    if (result.commits() == 0 && result.skills().isEmpty()) {
      return (result.held().isEmpty() ? "nothing new" : "no new commit") + end;
    }
    String commits =
        result.commits() == 0
            ? "no new commit"
            : Wording.count(result.commits(), "commit")
                + (dryRun ? " to import" : ", of which " + result.commands() + " changed skills");
    return commits
        + ": "
        + result.counts().entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey() + ", ")
            .collect(Collectors.joining())
        + result.broken().size()
        + " left broken"
        + end;
  }
}
