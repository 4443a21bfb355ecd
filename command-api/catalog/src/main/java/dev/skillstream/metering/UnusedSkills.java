package dev.skillstream.metering;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.UsageMessages.SkillUsage;
import dev.skillstream.query.UsageQueries;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the skills of a vault that are unused, and that no used skill needs. A skill needs each one
 * that it refers to in any way, and all that those need.
 */
public final class UnusedSkills {
  public static final Duration PERIOD = Duration.ofDays(90);

  private final Reading reading;
  private final String vaultId;
  private final String since = Times.day(Instant.now().minus(PERIOD));

  public UnusedSkills(Reading reading, String vault) {
    this.reading = reading;
    vaultId = reading.caller().vault(vault).id();
  }

  /**
   * By slug. Null until the vault has figures for the whole period, and a younger skill is left
   * out.
   */
  public @Nullable List<SkillUsage> list(int limit) {
    if (!hasFigures(vaultId)) {
      return null;
    }
    List<UsageQueries.Dated> skills =
        reading.tables().usage().skills(Set.of(vaultId), "", Integer.MAX_VALUE);
    Set<String> needed =
        needed(
            skills.stream()
                .filter(skill -> skill.createdAt().compareTo(since) >= 0)
                .map(UsageQueries.Dated::id)
                .toList());
    return new UsageFigures(reading)
        .of(
            skills.stream()
                .filter(skill -> !needed.contains(skill.id()))
                .sorted(Comparator.comparing(UsageQueries.Dated::slug))
                .limit(limit)
                .toList(),
            since);
  }

  /**
   * The ids of the used skills, of some that are to be taken as used, and of all that these need.
   */
  Set<String> needed(List<String> takenAsUsed) {
    Set<String> kept = new HashSet<>(takenAsUsed);
    Map<String, List<String>> needs = needs(kept);
    Deque<String> waiting = new ArrayDeque<>(kept);
    while (!waiting.isEmpty()) {
      needs.getOrDefault(waiting.remove(), List.of()).stream()
          .filter(kept::add)
          .forEach(waiting::add);
    }
    return kept;
  }

  private boolean hasFigures(String id) {
    String first = reading.tables().usage().firstDay(id);
    return first != null && first.compareTo(since) <= 0;
  }

  /**
   * What each skill needs, in this vault and in all that lead to it. It adds the used skills to
   * {@code kept}, and those of which the reader cannot know that they are unused.
   */
  private Map<String, List<String>> needs(Set<String> kept) {
    UsageQueries queries = reading.tables().usage();
    Caller caller = reading.caller();
    Map<String, List<String>> needs = new HashMap<>();
    Map<String, Boolean> complete = new HashMap<>();
    Set<String> seen = new HashSet<>(Set.of(vaultId));
    for (Deque<String> vaults = new ArrayDeque<>(seen); !vaults.isEmpty(); ) {
      String vault = vaults.remove();
      kept.addAll(queries.usedIn(vault, since));
      for (UsageQueries.Need need : queries.needsInto(vault)) {
        if (caller.canRead(need.sourceVaultId())) {
          needs.computeIfAbsent(need.sourceId(), id -> new ArrayList<>()).add(need.targetId());
          if (seen.add(need.sourceVaultId())) {
            vaults.add(need.sourceVaultId());
          }
          if (!need.sourceVaultId().equals(vaultId)
              && !complete.computeIfAbsent(need.sourceVaultId(), this::hasFigures)) {
            kept.add(need.sourceId());
          }
        } else if (caller.vault(vault).manages()) {
          // A manager is told that such references exist, but never how much their skills are used.
          kept.add(need.targetId());
        }
      }
    }
    return needs;
  }
}
