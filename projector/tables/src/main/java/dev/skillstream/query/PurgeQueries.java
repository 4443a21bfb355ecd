package dev.skillstream.query;

import dev.skillstream.event.ContentErased;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Purges;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What purges have erased. Until the log is compacted, or for fields for good, it is still there.
 */
public record PurgeQueries(Sql sql) {
  /** The fields of a version, as purges have left them. */
  public record Fields(
      String name,
      String description,
      String frontmatter,
      @Nullable String header,
      String metadata,
      @Nullable String sourceUrl,
      @Nullable String sourceIdentifier) {}

  /**
   * The sequence of the last purge of each content, by skill id and hash joined, and of each
   * skill's fields, by its id.
   */
  public Map<String, Long> sequences() {
    record Purge(String erased, long sequence) {}
    return sql
        .list(
            Purge.class,
            "SELECT CASE WHEN hash LIKE ? OR hash LIKE ? THEN skill_id ELSE skill_id || hash END,"
                + " MAX(sequence) FROM purge_log GROUP BY 1",
            Purges.FIELDS + "%",
            Purges.RANGE + "%")
        .stream()
        .collect(Collectors.toMap(Purge::erased, Purge::sequence));
  }

  /** The first version of a skill whose fields no purge has erased. */
  public int firstKeptVersion(String skillId) {
    return sql
        .list(
            String.class,
            "SELECT hash FROM purge_log WHERE skill_id = ? AND hash LIKE ?",
            skillId,
            Purges.FIELDS + "%")
        .stream()
        .flatMapToInt(hash -> Purges.firstKeptVersion(new ContentErased(skillId, hash, 0)).stream())
        .max()
        .orElse(1);
  }

  /**
   * The number for a {@code PurgeExpected}. Every purge that erases fields of the skill raises it.
   */
  public int mark(String skillId) {
    return firstKeptVersion(skillId)
        + (int)
            sql.number(
                "SELECT COUNT(*) FROM purge_log WHERE skill_id = ? AND hash LIKE ?",
                skillId,
                Purges.RANGE + "%");
  }

  /** Whether a purge was meant for this version, whatever it has left of it. */
  public boolean isPurged(String skillId, int version) {
    return version < firstKeptVersion(skillId)
        || sql.number(
                "SELECT COUNT(*) FROM purged_version WHERE skill_id = ? AND version = ?",
                skillId,
                version)
            > 0;
  }

  public boolean wasPurged(String skillId) {
    return sql.first(String.class, "SELECT hash FROM purge_log WHERE skill_id = ?", skillId)
        != null;
  }

  public @Nullable Fields fields(String skillId, int version) {
    return sql.first(
        Fields.class,
        "SELECT name, description, frontmatter, header, metadata, source_url, source_identifier"
            + " FROM skill_version WHERE skill_id = ? AND version = ?",
        skillId,
        version);
  }

  public @Nullable String metadata(String resourceId, long sequence) {
    return sql.first(
        String.class,
        "SELECT metadata FROM resource_version WHERE resource_id = ? AND sequence = ?",
        resourceId,
        sequence);
  }
}
