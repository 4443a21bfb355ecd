package dev.skillstream.metering;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.message.Page;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.message.UsageMessages.DailyTotal;
import dev.skillstream.message.UsageMessages.SkillUsage;
import dev.skillstream.message.UsageMessages.UsageReach;
import dev.skillstream.message.UsageMessages.UsageReport;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.UsageQueries;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says how much skills are used, to anyone who can read them. */
public record UsageFigures(Reading reading) {
  /** The period of every figure for which none is asked. */
  public static final Duration USUAL = Duration.ofDays(30);

  /** A page of the skills of one vault, or with null of all, in the order of their ids. */
  public UsageReport list(
      @Nullable String vault, @Nullable Instant since, @Nullable String cursor, int limit) {
    Set<String> scope = reading.caller().scope(vault);
    Page<UsageQueries.Dated> page =
        Page.of(
            queries().skills(scope, requireNonNullElse(cursor, ""), limit + 1),
            limit,
            UsageQueries.Dated::id);
    return new UsageReport(
        dayOf(since),
        isCounting(),
        scope.stream()
            .flatMap(id -> Stream.ofNullable(queries().firstDay(id)))
            .min(Comparator.naturalOrder())
            .orElse(null),
        of(page.items(), dayOf(since)),
        null,
        null,
        page.nextCursor());
  }

  /** One skill, even a deleted one, by day and by version. */
  public UsageReport of(String skill, @Nullable String vault, @Nullable Instant since) {
    HistoryQueries.Version last = reading.lastVersion(skill, vault);
    String day = dayOf(since);
    return new UsageReport(
        day,
        isCounting(),
        queries().firstDay(last.vaultId()),
        List.of(sumsOf(last, day)),
        queries().daysOf(last.skillId(), day),
        queries().versionsOf(last.skillId(), day),
        null);
  }

  /**
   * How often each of a vault's skills was used in the usual period, by id. The unused are left
   * out, and so all are while nothing is counted.
   */
  public Map<String, Long> usesIn(String vault) {
    return !isCounting()
        ? Map.of()
        : queries().usesIn(reading.caller().vault(vault).id(), dayOf(null));
  }

  /** A page of the rows of {@code skill_usage}. */
  public Page<DailyTotal> totals(@Nullable String vault, @Nullable String cursor, int limit) {
    List<String> after = List.of(requireNonNullElse(cursor, "__0").split("_", -1));
    if (after.size() != 3 || !after.get(2).matches("\\d{1,9}")) {
      throw Page.invalidCursor();
    }
    return Page.of(
        queries()
            .totals(
                reading.caller().scope(vault),
                after.get(0),
                after.get(1),
                Integer.parseInt(after.get(2)),
                limit + 1),
        limit,
        row -> row.skillId() + "_" + row.day() + "_" + row.version());
  }

  /**
   * For the warning before a change. Null if the vault has no figures, where "not used" would be a
   * guess.
   *
   * @param references those to the skill that the reader can see
   */
  public @Nullable UsageReach reachOf(HistoryQueries.Version last, List<ReferenceView> references) {
    String earliest = queries().firstDayFrom(last.vaultId(), "");
    String unbroken = queries().firstDay(last.vaultId());
    UsageReach known = reachOf(last, references, earliest);
    // A use from before a break in counting still happened, but "not used" holds only since then.
    return known == null
            || Objects.equals(earliest, unbroken)
            || known.skill().uses() + known.dependentUses() > 0
        ? known
        : reachOf(last, references, unbroken);
  }

  private @Nullable UsageReach reachOf(
      HistoryQueries.Version last, List<ReferenceView> references, @Nullable String first) {
    if (first == null) {
      return null;
    }
    String since = Collections.max(List.of(first, dayOf(null)));
    List<UsageQueries.Sums> dependents =
        queries()
            .sums(
                references.stream().map(ReferenceView::sourceSkillId).collect(Collectors.toSet()),
                since)
            .stream()
            .filter(one -> one.uses() > 0)
            .toList();
    return new UsageReach(
        since,
        sumsOf(last, since),
        dependents.size(),
        dependents.stream().mapToLong(UsageQueries.Sums::uses).sum());
  }

  /** In the order of the skills. */
  List<SkillUsage> of(List<UsageQueries.Dated> skills, String since) {
    Map<String, UsageQueries.Sums> sums =
        queries().sums(skills.stream().map(UsageQueries.Dated::id).toList(), since).stream()
            .collect(Collectors.toMap(UsageQueries.Sums::skillId, one -> one));
    return skills.stream()
        .map(skill -> view(skill.vaultId(), skill.slug(), requireNonNull(sums.get(skill.id()))))
        .toList();
  }

  boolean isCounting() {
    return !queries().state().equals(UsageQueries.OFF);
  }

  static String dayOf(@Nullable Instant since) {
    return Times.day(requireNonNullElse(since, Instant.now().minus(USUAL)));
  }

  private SkillUsage sumsOf(HistoryQueries.Version last, String since) {
    return view(last.vaultId(), last.slug(), queries().sums(List.of(last.skillId()), since).get(0));
  }

  private SkillUsage view(String vaultId, String slug, UsageQueries.Sums sums) {
    return new SkillUsage(
        sums.skillId(),
        reading.caller().vault(vaultId).slug(),
        slug,
        sums.uses(),
        sums.installs(),
        sums.downloads(),
        sums.people(),
        sums.lastUsed());
  }

  private UsageQueries queries() {
    return reading.tables().usage();
  }
}
