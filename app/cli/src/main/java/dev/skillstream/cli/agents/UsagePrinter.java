package dev.skillstream.cli.agents;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.message.UsageMessages.UsageReport;
import dev.skillstream.terminal.Terminal;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints figures of use as tables, with what limits them. */
record UsagePrinter(Terminal terminal, UsageReport figures) {
  private static final int BAR = 40;

  void print() {
    table(
        List.of("SKILL", "USES", "PEOPLE", "INSTALLS", "DOWNLOADS", "LAST USED"),
        figures.items(),
        one ->
            List.of(
                one.vault() + "/" + one.slug(),
                one.uses(),
                one.people(),
                one.installs(),
                one.downloads(),
                when(one.lastUsed())));
    List<UsageMessages.VersionUsage> versions = requireNonNullElse(figures.versions(), List.of());
    List<UsageMessages.DayUsage> days = requireNonNullElse(figures.days(), List.of());
    if (!versions.isEmpty()) {
      terminal.say("");
      table(
          List.of("VERSION", "USES", "PEOPLE", "INSTALLS", "DOWNLOADS", "LAST USED"),
          versions,
          one ->
              List.of(
                  one.version() == 0 ? "unknown" : "v" + one.version(),
                  one.uses(),
                  one.people(),
                  one.installs(),
                  one.downloads(),
                  when(one.lastUsed())));
      long most = days.stream().mapToLong(UsageMessages.DayUsage::uses).max().orElse(0);
      terminal.say("");
      table(
          List.of("DAY", "INSTALLS", "DOWNLOADS", "USES", ""),
          days,
          one ->
              List.of(
                  one.day(),
                  one.installs(),
                  one.downloads(),
                  one.uses(),
                  "#".repeat((int) Math.ceil((double) BAR * one.uses() / Math.max(1, most)))));
    }
    terminal.note(period());
  }

  private String period() {
    String first = figures.firstDay();
    if (!figures.counting()) {
      return "The server runs with --usage off, so these figures are not current.";
    } else if (first == null) {
      return "No use has been counted yet. Reads over MCP count by themselves; installed skills"
          + " need a hook that runs `skillstream usage record`.";
    }
    return "Since "
        + figures.since()
        + ", in UTC days."
        + (first.compareTo(figures.since()) > 0
            ? " Counting has had no break since " + first + "."
            : "");
  }

  private <T> void table(List<String> heads, List<T> rows, Function<T, List<Object>> cells) {
    terminal.table(
        Stream.concat(
                Stream.of(heads),
                rows.stream().map(row -> cells.apply(row).stream().map(String::valueOf).toList()))
            .toList());
  }

  private static String when(@Nullable String time) {
    return time == null ? "never" : Phrases.local(time);
  }
}
