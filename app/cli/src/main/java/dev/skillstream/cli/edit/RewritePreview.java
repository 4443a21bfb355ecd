package dev.skillstream.cli.edit;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.WriteQuery;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Wording;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shows the diff of a change that rewrites texts, lets its author pick among the doubtful places,
 * asks, and then makes it.
 */
record RewritePreview(Session session, Address address, boolean dryRun, boolean consent) {
  /** Makes the request's body. Both arguments are null for the preview. */
  interface Body {
    Record with(@Nullable String plan, @Nullable List<String> also);
  }

  /**
   * Returns what was done; nothing for a dry run.
   *
   * @param verb such as "Rename"
   * @param what follows the verb
   */
  Optional<Renamed> run(Body body, String verb, Function<Renamed, String> what) throws IOException {
    Renamed planned =
        session.api().post(address.with(WriteQuery.DRY_RUN), body.with(null, null), Renamed.class);
    if (!session.json) {
      session.terminal.print(planned.diff());
    } else if (!dryRun && !consent) {
      planned.diff().lines().forEach(session.terminal::note);
    }
    planned.warnings().forEach(warning -> session.terminal.remark("warning", warning));
    list(session.terminal, planned.left());
    if (dryRun) {
      session.show(
          planned,
          () ->
              session.terminal.note(
                  "This would " + verb.toLowerCase(Locale.ROOT) + " " + what.apply(planned) + "."));
      return Optional.empty();
    }
    List<String> also =
        consent || !session.terminal.interactive()
            ? List.of()
            : pick(session.terminal, planned.left());
    if (!consent) {
      session.terminal.confirm(
          verb
              + " "
              + what.apply(planned)
              + (also.isEmpty() ? "" : ", and " + Wording.count(also.size(), "picked place"))
              + "?");
    }
    return Optional.of(session.api().post(address, body.with(planned.plan(), also), Renamed.class));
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
