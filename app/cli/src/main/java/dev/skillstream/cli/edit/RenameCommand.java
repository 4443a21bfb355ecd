package dev.skillstream.cli.edit;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.WriteQuery;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Wording;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
      @Mixin Session session)
      throws IOException {
    Address address = Address.of("skills", skill.outline(session).id(), "rename");
    Renamed planned =
        session
            .api()
            .post(
                address.with(WriteQuery.DRY_RUN),
                new SkillMessages.NewSlug(slug, null, null),
                Renamed.class);
    if (!session.json) {
      session.terminal.print(planned.diff());
    } else if (!dryRun && !consent.given) {
      planned.diff().lines().forEach(session.terminal::note);
    }
    planned.warnings().forEach(warning -> session.terminal.remark("warning", warning));
    list(session.terminal, planned.left());
    if (dryRun) {
      session.show(
          planned, () -> session.terminal.note("This would rename " + what(planned) + "."));
      return;
    }
    List<String> also =
        consent.given || !session.terminal.interactive()
            ? List.of()
            : pick(session.terminal, planned.left());
    if (!consent.given) {
      session.terminal.confirm(
          "Rename "
              + what(planned)
              + (also.isEmpty() ? "" : ", and " + Wording.count(also.size(), "picked place"))
              + "?");
    }
    Renamed done =
        session
            .api()
            .post(address, new SkillMessages.NewSlug(slug, planned.plan(), also), Renamed.class);
    session.show(done, "renamed " + what(done));
  }

  private static String what(Renamed rename) {
    return rename.from()
        + " to "
        + rename.slug()
        + ", with "
        + Wording.count(rename.references(), "named reference")
        + " in it and "
        + Wording.count(rename.skills(), "other skill");
  }

  /** The doubtful references come first. */
  private static void list(Terminal terminal, List<Renamed.Place> left) {
    for (int i = 0; i < left.size(); i++) {
      Renamed.Place place = left.get(i);
      if (i == 0 || place.doubtful() != left.get(i - 1).doubtful()) {
        terminal.note(
            place.doubtful()
                ? "Not rewritten, though these may be references:"
                : "Not rewritten, since these seem to be only the same word:");
      }
      terminal.note(String.format(Locale.ROOT, "%4d  %s: %s", i + 1, place.place(), place.text()));
    }
  }

  private static List<String> pick(Terminal terminal, List<Renamed.Place> left) throws IOException {
    while (!left.isEmpty()) {
      String answer =
          requireNonNullElse(
              terminal.ask(
                  "Rewrite any of these too? Give numbers such as 1 3-5, or press Enter for none:"
                      + " "),
              "");
      List<String> ranges =
          Stream.of(answer.split("[,\\s]+", -1)).filter(range -> !range.isEmpty()).toList();
      if (ranges.stream().allMatch(range -> range.matches("\\d{1,4}(-\\d{1,4})?"))) {
        List<Integer> numbers =
            ranges.stream()
                .map(range -> range.split("-", -1))
                .flatMap(
                    ends ->
                        IntStream.rangeClosed(
                                Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                            .boxed())
                .distinct()
                .toList();
        if (numbers.stream().allMatch(number -> number >= 1 && number <= left.size())) {
          return numbers.stream().map(number -> left.get(number - 1).id()).toList();
        }
      }
      terminal.note("The numbers go from 1 to " + left.size() + ".");
    }
    return List.of();
  }
}
