package dev.skillstream.console;

import dev.skillstream.message.DeprecationNote;
import dev.skillstream.message.VaultView;
import dev.skillstream.metering.VaultOverview;
import dev.skillstream.metering.VaultOverview.Entry;
import dev.skillstream.report.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The page that sums a vault up. */
public final class OverviewPages {
  /**
   * One of its lists.
   *
   * @param about what the list holds, or that it is empty
   * @param more the page that has the whole list; empty if there is none
   */
  public record Section(String id, String title, String about, List<Line> lines, String more) {}

  public record Line(String skillId, String slug, String note) {}

  private OverviewPages() {}

  static void mount(Router router) {
    router.get(
        "/vaults/{vault}/overview",
        visit -> {
          VaultView vault = visit.vault();
          VaultOverview overview =
              visit.readNamed(reading -> VaultOverview.of(reading, vault.id()));
          visit.show(
              "overview",
              vault,
              Map.of(
                  "overview", overview, "sections", sections(overview, Urls.vault(vault.slug()))));
        });
  }

  private static List<Section> sections(VaultOverview overview, String home) {
    boolean counted = overview.firstDay() != null;
    String order = counted ? " The most used come first, with their uses in 30 days." : "";
    Function<Entry, String> uses = entry -> counted ? UsageChart.uses(entry.usage().uses()) : "";
    List<Section> sections = new ArrayList<>();
    if (counted) {
      sections.add(
          new Section(
              "used",
              "Most used",
              overview.mostUsed().isEmpty()
                  ? "No skill was used in the last 30 days."
                  : "Reads and invocations by agents in the last 30 days.",
              lines(overview.mostUsed(), uses, OverviewPages::people),
              home + "?sort=use"));
      sections.add(
          new Section(
              "unused",
              "Unused",
              overview.unused().isEmpty()
                  ? "Every skill has been used since " + overview.unusedSince() + "."
                  : "No use since "
                      + overview.unusedSince()
                      + ". Those that may still be needed come last.",
              lines(
                  overview.unused(),
                  entry -> entry.usage().traces(),
                  entry -> entry.needed() ? "still needed" : ""),
              ""));
    }
    sections.add(
        new Section(
            "stale",
            "Stale",
            overview.stale().isEmpty()
                ? "No skill has gone unchanged for 180 days."
                : "Not changed for 180 days." + order,
            lines(overview.stale(), entry -> "changed " + entry.changedAt().substring(0, 10), uses),
            ""));
    sections.add(
        new Section(
            "broken",
            "Broken",
            overview.broken().isEmpty()
                ? "No reference is broken."
                : "They refer to something that is gone." + order,
            lines(overview.broken(), entry -> Wording.count(entry.broken(), "reference"), uses),
            home + "/broken"));
    sections.add(
        new Section(
            "deprecated",
            "Deprecated",
            overview.deprecated().isEmpty()
                ? "No skill is deprecated."
                : "They are being retired." + order,
            lines(overview.deprecated(), OverviewPages::replacement, uses),
            ""));
    return sections;
  }

  private static List<Line> lines(
      List<Entry> entries, Function<Entry, String> first, Function<Entry, String> second) {
    return entries.stream()
        .map(
            entry ->
                new Line(
                    entry.usage().skillId(),
                    entry.usage().slug(),
                    Stream.of(first.apply(entry), second.apply(entry))
                        .filter(note -> !note.isEmpty())
                        .collect(Collectors.joining(", "))))
        .toList();
  }

  private static String people(Entry entry) {
    int people = entry.usage().people();
    return people == 0 ? "" : UsageChart.people(people);
  }

  private static String replacement(Entry entry) {
    return Optional.ofNullable(entry.deprecation())
        .map(DeprecationNote::replacedBy)
        .map(other -> "replaced by " + other)
        .orElse("");
  }
}
