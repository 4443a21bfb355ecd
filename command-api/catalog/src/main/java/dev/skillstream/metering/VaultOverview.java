package dev.skillstream.metering;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.frontmatter.Deprecation;
import dev.skillstream.message.DeprecationNote;
import dev.skillstream.message.UsageMessages.DayUsage;
import dev.skillstream.message.UsageMessages.SkillUsage;
import dev.skillstream.query.ReferenceQueries;
import dev.skillstream.query.UsageQueries;
import dev.skillstream.read.Deprecations;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What someone who looks after a vault asks first. Every list is whole, and has its most pressing
 * skill first.
 *
 * @param firstDay since when the vault has had figures of use; null if it has none
 * @param days the uses of the last year, without the days that had none
 * @param unusedSince the day since which {@code unused} have had no use
 */
public record VaultOverview(
    boolean counting,
    @Nullable String firstDay,
    int skills,
    List<DayUsage> days,
    List<Entry> mostUsed,
    String unusedSince,
    List<Entry> unused,
    List<Entry> stale,
    List<Entry> broken,
    List<Entry> deprecated) {
  public static final Duration STALE_AFTER = Duration.ofDays(180);

  /**
   * One skill.
   *
   * @param usage over the last 30 days
   * @param changedAt for a mirrored skill, the time of its last commit
   * @param needed whether it is used, or a used skill needs it
   * @param broken how many of its references are
   */
  public record Entry(
      SkillUsage usage,
      String changedAt,
      boolean needed,
      int broken,
      @Nullable DeprecationNote deprecation) {}

  public static VaultOverview of(Reading reading, String vault) {
    String vaultId = reading.caller().vault(vault).id();
    Instant now = Instant.now();
    UsageQueries queries = reading.tables().usage();
    String firstDay = queries.firstDay(vaultId);
    String quietSince = Times.day(now.minus(UnusedSkills.PERIOD));
    String staleBefore = Times.text(now.minus(STALE_AFTER));
    List<Entry> entries = entries(reading, vaultId);
    return new VaultOverview(
        new UsageFigures(reading).isCounting(),
        firstDay,
        entries.size(),
        queries.daysOfVault(vaultId, Times.day(now.minus(Duration.ofDays(365)))),
        those(entries, entry -> entry.usage.uses() > 0),
        Collections.max(List.of(quietSince, requireNonNullElse(firstDay, ""))),
        those(
                entries,
                entry ->
                    firstDay != null
                        && requireNonNullElse(entry.usage.lastUsed(), "").compareTo(quietSince) < 0)
            .stream()
            .sorted(Comparator.comparing(Entry::needed))
            .toList(),
        those(entries, entry -> entry.changedAt.compareTo(staleBefore) < 0),
        those(entries, entry -> entry.broken > 0),
        those(entries, entry -> entry.deprecation != null));
  }

  /** The most used first. */
  private static List<Entry> entries(Reading reading, String vaultId) {
    ReferenceQueries references = reading.tables().references();
    List<UsageQueries.Dated> skills =
        reading.tables().usage().skills(Set.of(vaultId), "", Integer.MAX_VALUE);
    List<SkillUsage> usage = new UsageFigures(reading).of(skills, UsageFigures.dayOf(null));
    Set<String> needed = new UnusedSkills(reading, vaultId).needed(List.of());
    Map<String, Integer> broken =
        references.countBrokenIn(vaultId, reading.caller().vaultIds()).stream()
            .collect(
                Collectors.toMap(
                    ReferenceQueries.BrokenCount::skillId,
                    ReferenceQueries.BrokenCount::references));
    Set<String> maybeDeprecated =
        Set.copyOf(references.withFrontmatter(Deprecation.WORD, vaultId, List.of()));
    return IntStream.range(0, skills.size())
        .mapToObj(
            index -> {
              String id = skills.get(index).id();
              return new Entry(
                  usage.get(index),
                  skills.get(index).changedAt(),
                  needed.contains(id),
                  broken.getOrDefault(id, 0),
                  maybeDeprecated.contains(id)
                      ? new Deprecations(reading).of(reading.skill(id, null))
                      : null);
            })
        .sorted(Comparator.comparing(Entry::usage, SkillUsage.MOST_USED_FIRST))
        .toList();
  }

  private static List<Entry> those(List<Entry> entries, Predicate<Entry> kept) {
    return entries.stream().filter(kept).toList();
  }
}
