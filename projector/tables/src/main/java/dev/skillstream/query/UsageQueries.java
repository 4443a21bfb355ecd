package dev.skillstream.query;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.message.UsageMessages.DailyTotal;
import dev.skillstream.message.UsageMessages.DayUsage;
import dev.skillstream.message.UsageMessages.VersionUsage;
import dev.skillstream.tables.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The totals of how skills are used. Days are text such as 2026-03-01, and {@code since} includes
 * its day.
 */
public record UsageQueries(Sql sql) {
  /** The row of {@code projection_state} that holds {@link #OFF}, or the day when that ended. */
  public static final String STATE = "usage";

  public static final String OFF = "off";

  /** The components of a {@link DailyTotal}. */
  public static final String TOTAL =
      "vault_id, skill_id, day, version, reads, invocations, installs, downloads, people,"
          + " last_used";

  /** One skill's totals. {@code lastUsed} may lie before the period. */
  public record Sums(
      String skillId,
      long uses,
      long installs,
      long downloads,
      int people,
      @Nullable String lastUsed) {}

  /** A skill that exists, with the time of its last change by {@code skill_change}. */
  public record Dated(String id, String vaultId, String slug, String createdAt, String changedAt) {}

  /** One skill refers to another. */
  public record Need(String sourceVaultId, String sourceId, String targetId) {}

  /** Empty if uses have always been counted. */
  public String state() {
    return requireNonNullElse(
        sql.first(String.class, "SELECT value FROM projection_state WHERE name = ?", STATE), "");
  }

  /** The day since which a vault has had figures without a break; null if it has none. */
  public @Nullable String firstDay(String vaultId) {
    String state = state();
    return state.equals(OFF) ? null : firstDayFrom(vaultId, state);
  }

  /** The first day with figures that is not before this one, whatever breaks followed it. */
  public @Nullable String firstDayFrom(String vaultId, String since) {
    return sql.first(
        String.class,
        "SELECT day FROM skill_usage WHERE vault_id = ? AND day >= ? ORDER BY day LIMIT 1",
        vaultId,
        since);
  }

  /** In the order of their ids. */
  public List<Dated> skills(Collection<String> vaultIds, String afterId, int limit) {
    return sql.list(
        Dated.class,
        """
        SELECT s.id, s.vault_id, s.slug, s.created_at,
               (SELECT c.time FROM skill_change c WHERE c.skill_id = s.id ORDER BY c.version DESC LIMIT 1)
        FROM (SELECT id, vault_id, slug, created_at FROM skill WHERE vault_id IN (?*) AND id > ? ORDER BY id LIMIT ?) s
        ORDER BY s.id
        """,
        vaultIds,
        afterId,
        limit);
  }

  /**
   * One row for each of the skills, used or not. Who used what is forgotten after 90 days, so the
   * busiest day is a second lower bound for the number of people.
   */
  public List<Sums> sums(Collection<String> skillIds, String since) {
    return sql.list(
        Sums.class,
        """
        SELECT id, uses, installs, downloads, CASE WHEN people > busiest THEN people ELSE busiest END, last_used FROM (
          SELECT listed.value AS id, COALESCE(SUM(u.uses), 0) AS uses, COALESCE(SUM(u.installs), 0) AS installs,
                 COALESCE(SUM(u.downloads), 0) AS downloads, COALESCE(MAX(u.people), 0) AS busiest,
                 (SELECT COUNT(DISTINCT p.person) FROM usage_person p WHERE p.skill_id = listed.value AND p.day >= ?) AS people,
                 (SELECT l.last_used FROM skill_usage l WHERE l.skill_id = listed.value AND l.uses > 0
                  ORDER BY l.day DESC, l.last_used DESC LIMIT 1) AS last_used
          FROM ?* LEFT JOIN skill_usage u ON u.skill_id = listed.value AND u.day >= ?
          GROUP BY listed.value) t
        """,
        since,
        skillIds,
        since);
  }

  /** By the id of each skill that has any. */
  public Map<String, Long> usesIn(String vaultId, String since) {
    return sql
        .list(
            Sums.class,
            "SELECT skill_id, SUM(uses), 0, 0, 0, NULL FROM skill_usage WHERE vault_id = ? AND day"
                + " >= ? AND uses > 0 GROUP BY skill_id",
            vaultId,
            since)
        .stream()
        .collect(Collectors.toMap(Sums::skillId, Sums::uses));
  }

  /** The ids of a vault's skills that have been used. */
  public List<String> usedIn(String vaultId, String since) {
    return sql.list(
        String.class,
        "SELECT id FROM skill s WHERE vault_id = ? AND EXISTS (SELECT 1 FROM skill_usage u WHERE"
            + " u.skill_id = s.id AND u.day >= ? AND u.uses > 0)",
        vaultId,
        since);
  }

  public List<DayUsage> daysOf(String skillId, String since) {
    return sql.list(
        DayUsage.class,
        "SELECT day, SUM(uses), SUM(installs), SUM(downloads) FROM skill_usage WHERE skill_id = ?"
            + " AND day >= ? GROUP BY day ORDER BY day",
        skillId,
        since);
  }

  /** Without installs and downloads, so that the index alone answers. */
  public List<DayUsage> daysOfVault(String vaultId, String since) {
    return sql.list(
        DayUsage.class,
        "SELECT day, SUM(uses), 0, 0 FROM skill_usage WHERE vault_id = ? AND day >= ? GROUP BY day"
            + " ORDER BY day",
        vaultId,
        since);
  }

  /** The newest first. */
  public List<VersionUsage> versionsOf(String skillId, String since) {
    return sql.list(
        VersionUsage.class,
        """
        SELECT version, uses, installs, downloads, CASE WHEN people > busiest THEN people ELSE busiest END, last_used FROM (
          SELECT u.version, SUM(u.uses) AS uses, SUM(u.installs) AS installs, SUM(u.downloads) AS downloads,
                 MAX(u.people) AS busiest, MAX(u.last_used) AS last_used,
                 (SELECT COUNT(*) FROM usage_person p WHERE p.skill_id = ? AND p.version = u.version AND p.day >= ?) AS people
          FROM skill_usage u WHERE u.skill_id = ? AND u.day >= ? GROUP BY u.version) t
        ORDER BY version DESC
        """,
        skillId,
        since,
        skillId,
        since);
  }

  /** The rows of some vaults that follow one, by the table's key. */
  public List<DailyTotal> totals(
      Collection<String> vaultIds, String skillId, String day, int version, int limit) {
    // As an expression the vault has no index, so each page goes on along the key without sorting.
    return sql.list(
        DailyTotal.class,
        "SELECT "
            + TOTAL
            + " FROM skill_usage WHERE (skill_id, day, version) > (?, ?, ?) AND vault_id || '' IN"
            + " (?*) ORDER BY skill_id, day, version LIMIT ?",
        skillId,
        day,
        version,
        vaultIds,
        limit);
  }

  /** Every pair of skills of which one, of any vault, refers to the other in this vault. */
  public List<Need> needsInto(String vaultId) {
    return sql.list(
        Need.class,
        """
        SELECT l.vault_id, l.source_skill_id, t.id FROM skill t JOIN skill_link l ON l.target_skill_id = t.id WHERE t.vault_id = ?
        UNION SELECT vault_id, source_skill_id, target_skill_id FROM named_reference WHERE vault_id = ?
        UNION SELECT vault_id, source_skill_id, target_skill_id FROM cross_vault_reference WHERE target_vault_id = ?
        """,
        vaultId,
        vaultId,
        vaultId);
  }
}
