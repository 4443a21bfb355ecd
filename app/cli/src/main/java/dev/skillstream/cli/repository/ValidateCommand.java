package dev.skillstream.cli.repository;

import dev.skillstream.cli.shared.IgnoreOption;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.Strictness;
import dev.skillstream.finding.Finding;
import dev.skillstream.folder.Ignored;
import dev.skillstream.git.Repository;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.review.Review;
import dev.skillstream.review.SkillCollection;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class ValidateCommand {
  private ValidateCommand() {}

  /** The forms that findings are printed in. */
  enum Format {
    TEXT,
    GITHUB,
    SARIF,
    MARKDOWN
  }

  @Command(
      name = "validate",
      description = "Check a skill folder, a collection, or a change to one, without a server.",
      footer = {
        "  skillstream validate ./my-skill",
        "  skillstream validate ./skills --lenient --json",
        "  skillstream validate ./skills --since origin/main --format github"
      })
  static int run(
      @Parameters(paramLabel = "DIR") Path root,
      @Option(
              names = "--since",
              paramLabel = "REV",
              description = "Fail only for what has changed since the merge base with REV.")
          @Nullable String since,
      @Option(
              names = "--fix",
              description = "With --since: rewrite references to what was renamed.")
          boolean fix,
      @Option(
              names = "--format",
              paramLabel = "FORMAT",
              defaultValue = "text",
              description = "text, github, sarif or markdown.")
          Format format,
      @Mixin Strictness strictness,
      @Mixin IgnoreOption ignore,
      @Mixin Session session)
      throws IOException {
    if ((fix && since == null) || (session.json && format != Format.TEXT)) {
      throw Stop.usage(
          fix && since == null ? "--fix goes with --since" : "give --json or --format, not both");
    }
    Ignored ignored = ignore.of(session.terminal);
    List<Finding> findings;
    int skills;
    ValidationResult.Since change = null;
    String folder;
    if (since == null) {
      SkillCollection collection = new SkillCollection(root, ignored);
      findings = collection.findings();
      skills = collection.skills().size();
      folder = collection.folder();
    } else {
      Repository repository = new Repository(root, session.terminal.environment());
      Review review = Review.of(repository, since, ignored, fix);
      findings = review.findings();
      skills = review.skills();
      change =
          new ValidationResult.Since(
              review.base(), review.oldFaults(), review.fixed(), review.changed());
      folder = repository.folder();
    }
    ValidationResult verdict =
        new ValidationResult(strictness.failing(findings) == 0, skills, findings, change);
    String headline =
        (verdict.valid()
                ? "validation passed: " + Wording.count(verdict.skills(), "skill")
                : "validation failed: "
                    + Wording.count(strictness.failing(findings), "problem")
                    + strictness.hint(findings))
            + (verdict.since() == null
                ? ""
                : "; "
                    + Wording.count(verdict.since().oldProblems(), "older finding")
                    + " not counted");
    session.show(
        verdict,
        () -> {
          switch (format) {
            case TEXT -> tell(verdict, headline, session.terminal);
            case GITHUB -> session.terminal.print(verdict.github(folder) + headline + "\n");
            case SARIF -> session.terminal.print(verdict.sarif(folder));
            case MARKDOWN -> session.terminal.print(verdict.markdown(folder, headline));
          }
        });
    return verdict.valid() ? 0 : 1;
  }

  private static void tell(ValidationResult verdict, String headline, Terminal terminal) {
    verdict.problems().forEach(terminal::report);
    ValidationResult.Since since = verdict.since();
    if (since != null) {
      terminal.table(
          since.changed().stream()
              .map(
                  skill ->
                      List.of(
                          skill.status(),
                          (skill.from() == null ? "" : skill.from() + " -> ") + skill.skill(),
                          skill.dependents().isEmpty()
                              ? ""
                              : "used by " + String.join(", ", skill.dependents())))
              .toList());
      if (since.fixed() > 0) {
        terminal.say("rewrote " + Wording.count(since.fixed(), "reference"));
      }
    }
    terminal.say(headline);
  }
}
