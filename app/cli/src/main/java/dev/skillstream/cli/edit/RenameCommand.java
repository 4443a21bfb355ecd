package dev.skillstream.cli.edit;

import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Wording;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class RenameCommand {
  private RenameCommand() {}

  @Command(
      name = "rename",
      description = "Change a slug, the name, and the references to it.",
      footer = {"  skillstream rename tdd test-first --dry-run"})
  static void run(
      @Mixin SkillArgument skill,
      @Parameters(index = "1", paramLabel = "NEW-SLUG") String slug,
      @Option(names = "--dry-run", description = "Show the diff, and change nothing.")
          boolean dryRun,
      @Mixin YesOption consent,
      @Mixin WritingSession session)
      throws IOException {
    Address address = Address.of("skills", skill.outline(session).id(), "rename");
    new RewritePreview(session, address, dryRun, consent.given)
        .run(
            (plan, also) -> new SkillMessages.NewSlug(slug, plan, also),
            "Rename",
            RenameCommand::what)
        .ifPresent(done -> session.show(done, "renamed " + what(done)));
  }

  private static String what(Renamed rename) {
    return rename.from()
        + " to "
        + rename.slug()
        + ", with "
        + Wording.count(rename.references(), "reference")
        + " in it and "
        + Wording.count(rename.skills(), "other skill");
  }
}
