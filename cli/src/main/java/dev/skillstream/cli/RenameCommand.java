package dev.skillstream.cli;

import dev.skillstream.message.Renamed;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.WriteQuery;
import dev.skillstream.remote.Address;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

final class RenameCommand {
  private RenameCommand() {}

  @Command(
      name = "rename",
      description = "Change a slug, the name, and every named reference to it.",
      footer = {"  skillstream rename tdd test-first --dry-run"})
  static void run(
      @Mixin SkillArgument skill,
      @Parameters(index = "1", paramLabel = "NEW-SLUG") String slug,
      @Option(names = "--dry-run", description = "Show the diff, and change nothing.")
          boolean dryRun,
      @Mixin YesOption consent,
      @Mixin Session session)
      throws IOException {
    Address address = Address.of("skills", skill.outline(session).id(), "rename");
    Renamed planned =
        session
            .api()
            .post(
                address.with(WriteQuery.DRY_RUN),
                new SkillMessages.NewSlug(slug, null),
                Renamed.class);
    String what =
        planned.from()
            + " to "
            + slug
            + ", with "
            + Terminal.count(planned.references(), "named reference")
            + " in it and "
            + Terminal.count(planned.skills(), "other skill");
    if (!session.json) {
      session.terminal.print(planned.diff());
    } else if (!dryRun && !consent.given) {
      planned.diff().lines().forEach(session.terminal::note);
    }
    if (dryRun) {
      session.show(planned, () -> session.terminal.note("This would rename " + what + "."));
      return;
    }
    if (!consent.given) {
      session.terminal.confirm("Rename " + what + "?");
    }
    session.show(
        session.api().post(address, new SkillMessages.NewSlug(slug, planned.plan()), Renamed.class),
        "renamed " + what);
  }
}
