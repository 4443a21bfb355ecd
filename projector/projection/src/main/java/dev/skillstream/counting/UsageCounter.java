package dev.skillstream.counting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.message.Membership;
import dev.skillstream.message.UsageMessages.DailyTotal;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.tables.Sql;
import dev.skillstream.usage.SkillUsed;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Times;
import dev.skillstream.wire.UsageKind;
import dev.skillstream.wire.UsageLimits;
import dev.skillstream.wire.Words;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * Adds uses to the totals. Each leaves a mark in the same transaction, so it counts once however
 * often it is sent or read, and whichever process reads it.
 */
public final class UsageCounter {
  /** 80 bits: a clash, which loses one use, takes about a million million marks. */
  private static final int HASH_DIGITS = 20;

  private final Sql sql;
  private final Instant now;
  private final Map<String, Newest> skills = new HashMap<>();
  private final Map<String, Set<String>> vaultsByUser = new HashMap<>();

  private record Newest(String skillId, String vaultId, int version) {}

  /** The key of a row of the totals. */
  private record Cell(String vaultId, String skillId, String day, int version) {
    static Cell of(SkillUsed use) {
      return new Cell(
          use.getVaultId(),
          use.getSkillId(),
          Times.day(use.getTime()),
          requireNonNullElse(use.getVersion(), 0));
    }
  }

  public UsageCounter(Sql sql, Instant now) {
    this.sql = sql;
    this.now = now;
  }

  /** Whether the tables show each version in its vault, and each user as one who can read it. */
  public boolean areKnown(List<SkillUsed> uses) {
    loadSkills(uses);
    return uses.stream().allMatch(this::isKnown);
  }

  private void loadSkills(List<SkillUsed> uses) {
    Set<String> ids =
        uses.stream()
            .map(SkillUsed::getSkillId)
            .filter(Ids::isUuid)
            .collect(Collectors.toCollection(TreeSet::new));
    sql.list(Newest.class, "SELECT id, vault_id, version FROM skill WHERE id IN (?*)", ids)
        .forEach(skill -> skills.put(skill.skillId, skill));
    // Only a skill that was deleted needs the search for its last version.
    ids.removeAll(skills.keySet());
    for (String id : ids) {
      sql.list(
              Newest.class,
              "SELECT skill_id, vault_id, version FROM skill_version WHERE skill_id = ? ORDER BY"
                  + " version DESC LIMIT 1",
              id)
          .forEach(skill -> skills.put(id, skill));
    }
  }

  private boolean isKnown(SkillUsed use) {
    Newest newest = skills.get(use.getSkillId());
    Integer version = use.getVersion();
    String userId = use.getUserId();
    return newest != null
        && newest.vaultId.equals(use.getVaultId())
        && (version == null || (version >= 1 && version <= newest.version))
        && (userId == null
            || vaultsByUser.computeIfAbsent(userId, this::vaultsOf).contains(newest.vaultId));
  }

  /** Returns how many of the uses were dropped, which a repeated one is not. */
  public int count(List<SkillUsed> uses) {
    loadSkills(uses);
    List<SkillUsed> valid = uses.stream().filter(use -> isWellFormed(use) && isKnown(use)).toList();
    UsageTables tables = new UsageTables(sql).locked();
    Map<Cell, List<SkillUsed>> cells =
        firsts(
                tables,
                valid,
                use -> hash("use", requireNonNullElse(use.getUserId(), ""), use.getId()))
            .stream()
            .collect(Collectors.groupingBy(Cell::of));
    // One use for each person in each cell, of which those count that are that person's first.
    List<SkillUsed> visits =
        cells.values().stream()
            .flatMap(
                cell ->
                    cell.stream()
                        .filter(use -> isUse(use) && use.getUserId() != null)
                        .collect(
                            Collectors.toMap(
                                UsageCounter::personOf, use -> use, (first, later) -> first))
                        .values()
                        .stream())
            .toList();
    List<SkillUsed> newVisits =
        firsts(
            tables,
            visits,
            use ->
                hash("day", personOf(use), Cell.of(use).day, String.valueOf(Cell.of(use).version)));
    Map<Cell, Long> people =
        newVisits.stream().collect(Collectors.groupingBy(Cell::of, Collectors.counting()));
    tables.add(
        cells.entrySet().stream()
            .map(
                cell ->
                    total(
                        cell.getKey(),
                        cell.getValue(),
                        people.getOrDefault(cell.getKey(), 0L).intValue()))
            .toList());
    tables.see(latest(newVisits));
    return uses.size() - valid.size();
  }

  private boolean isWellFormed(SkillUsed use) {
    return !use.getId().isEmpty()
        && use.getId().length() <= UsageLimits.ID_LENGTH
        && UsageKind.of(use.getHow()) != null
        && UsageLimits.isCountable(use.getTime(), now);
  }

  private Set<String> vaultsOf(String userId) {
    AccessQueries access = new AccessQueries(sql);
    return access.user(userId) == null
        ? Set.of()
        : access.memberships(userId).stream().map(Membership::id).collect(Collectors.toSet());
  }

  /** The uses whose marks are new, which it stores. */
  private static List<SkillUsed> firsts(
      UsageTables tables, List<SkillUsed> uses, Function<SkillUsed, String> markOf) {
    Map<String, SkillUsed> byMark = new TreeMap<>();
    uses.forEach(use -> byMark.putIfAbsent(markOf.apply(use), use));
    tables.known(byMark.keySet()).forEach(byMark::remove);
    tables.mark(
        byMark.entrySet().stream()
            .map(one -> new UsageTables.Mark(one.getKey(), Times.day(one.getValue().getTime())))
            .toList());
    return List.copyOf(byMark.values());
  }

  private static DailyTotal total(Cell cell, List<SkillUsed> uses, int people) {
    Map<String, Long> byHow =
        uses.stream().collect(Collectors.groupingBy(SkillUsed::getHow, Collectors.counting()));
    ToLongFunction<UsageKind> count = kind -> byHow.getOrDefault(Words.of(kind), 0L);
    return new DailyTotal(
        cell.vaultId,
        cell.skillId,
        cell.day,
        cell.version,
        count.applyAsLong(UsageKind.READ),
        count.applyAsLong(UsageKind.INVOKED),
        count.applyAsLong(UsageKind.INSTALLED),
        count.applyAsLong(UsageKind.SHARED),
        people,
        uses.stream()
            .filter(UsageCounter::isUse)
            .map(SkillUsed::getTime)
            .max(Comparator.naturalOrder())
            .map(Times::text)
            .orElse(null));
  }

  /** Of each person's days with a version, the last. */
  private static Collection<UsageTables.Person> latest(List<SkillUsed> visits) {
    return visits.stream()
        .map(
            use ->
                new UsageTables.Person(
                    use.getSkillId(), hash(personOf(use)), Cell.of(use).version, Cell.of(use).day))
        .collect(
            Collectors.toMap(
                one -> one.person() + " " + one.version(),
                one -> one,
                BinaryOperator.maxBy(Comparator.comparing(UsageTables.Person::day))))
        .values();
  }

  /** Installs and downloads are counted apart: they show that a skill is at hand, and no more. */
  private static boolean isUse(SkillUsed use) {
    return use.getHow().equals(Words.of(UsageKind.READ))
        || use.getHow().equals(Words.of(UsageKind.INVOKED));
  }

  private static String personOf(SkillUsed use) {
    return use.getUserId() + " " + use.getSkillId();
  }

  private static String hash(String... parts) {
    return Contents.hash(String.join("\0", parts).getBytes(UTF_8)).substring(0, HASH_DIGITS);
  }
}
