package dev.skillstream.cli;

import dev.skillstream.remote.Address;
import dev.skillstream.rest.SkillRoutes;
import dev.skillstream.rest.WriteQuery;
import dev.skillstream.skill.Renaming;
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
    Renaming.Result planned =
        session
            .api()
            .post(
                address.with(WriteQuery.DRY_RUN),
                new SkillRoutes.NewSlug(slug, null),
                Renaming.Result.class);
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
        session
            .api()
            .post(address, new SkillRoutes.NewSlug(slug, planned.plan()), Renaming.Result.class),
        "renamed " + what);
  }
}
