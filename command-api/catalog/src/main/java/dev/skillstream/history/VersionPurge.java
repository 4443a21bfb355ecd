package dev.skillstream.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.command.VersionsPurged;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.PurgeQueries;
import dev.skillstream.query.SkillPast;
import dev.skillstream.screening.Screen;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.VersionRanges;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a purge of some versions can erase, and what it cannot.
 *
 * @param kept a sentence for each thing that came with one of the versions, and stays because a
 *     later version has it too. That is where a secret would be missed
 */
record VersionPurge(VersionsPurged change, List<String> kept) {
  private static final int LISTED = 20;
  private static final Set<String> NEVER_ERASED = Set.of("slug", "path");
  private static final Set<String> EMPTY = Set.of("", "{}", "{ }");

  /** One value: where and when it first stood, and the first version that keeps it. */
  private record Holding(String place, int since, @Nullable Integer keeper) {
    Holding and(Holding other) {
      Holding earlier = other.since < since ? other : this;
      return new Holding(
          earlier.place,
          earlier.since,
          keeper == null || (other.keeper != null && other.keeper < keeper)
              ? other.keeper
              : keeper);
    }
  }

  static VersionPurge of(Sql sql, String skillId, VersionRanges versions) {
    SkillPast past = new SkillPast(sql, skillId);
    NavigableSet<Integer> staying = past.unpurged();
    staying.removeIf(versions::contains);
    Map<List<String>, Holding> holdings = new LinkedHashMap<>();
    past.forEach(
        span -> {
          if (!NEVER_ERASED.contains(span.field()) && !EMPTY.contains(span.value())) {
            boolean content = span.field().equals(SkillPast.CONTENT);
            Integer keeper = staying.ceiling(span.first());
            holdings.merge(
                List.of(
                    span.field(),
                    content ? span.value() : Contents.hash(span.value().getBytes(UTF_8))),
                new Holding(
                    content
                        ? String.valueOf(span.file())
                        : "the " + span.field() + (span.file() == null ? "" : " of " + span.file()),
                    span.first(),
                    keeper != null && keeper <= span.last() ? keeper : null),
                Holding::and);
          }
        });
    List<String> hashes = new ArrayList<>();
    List<String> kept = new ArrayList<>();
    holdings.forEach(
        (value, holding) -> {
          if (holding.keeper == null && value.get(0).equals(SkillPast.CONTENT)) {
            hashes.add(value.get(1));
          } else if (holding.keeper != null
              && versions.contains(holding.since)
              && kept.size() < LISTED) {
            kept.add(
                "%s of version %d stays, since version %d has it too"
                    .formatted(Screen.masked(holding.place), holding.since, holding.keeper));
          }
        });
    int latest = Objects.requireNonNull(new HistoryQueries(sql).latest(skillId)).version();
    return new VersionPurge(
        new VersionsPurged(
            skillId, latest, new PurgeQueries(sql).mark(skillId), versions.toString(), hashes),
        kept);
  }
}
