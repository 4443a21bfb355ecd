package dev.skillstream.projection;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.query.PurgeQueries;
import dev.skillstream.query.SkillPast;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Purges;
import dev.skillstream.wire.VersionRanges;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Erases the fields that only purged versions of a skill have. Versions that were purged earlier
 * count too, so purging 2 and then 3 ends as purging 2-3 does.
 */
record VersionEraser(Sql sql, String vaultId, String skillId) {
  private static final String ERASE_FIELD =
      """
      UPDATE skill_version SET %1$s = ? WHERE skill_id = ? AND %1$s NOT IN ('{}', '{ }') AND %1$s NOT IN (
        SELECT k.%1$s FROM skill_version k
        WHERE k.skill_id = ? AND k.%1$s IS NOT NULL AND k.action <> 'deleted' AND k.version >= ?
          AND NOT EXISTS (SELECT 1 FROM purged_version p WHERE p.skill_id = k.skill_id AND p.version = k.version))
      """;

  /** Takes note of the versions. {@link #eraseFields} then erases what they alone have. */
  void mark(VersionRanges.Range range) {
    sql.update(
        """
        INSERT INTO purged_version (skill_id, version)
        SELECT skill_id, version FROM skill_version WHERE skill_id = ? AND version BETWEEN ? AND ?
        ON CONFLICT DO NOTHING
        """,
        skillId,
        range.first(),
        range.last());
    sql.update(
        "UPDATE command_source SET author = ?, subject = ? WHERE vault_id = ? AND sequence IN"
            + " (SELECT sequence FROM skill_version WHERE skill_id = ? AND version BETWEEN ? AND"
            + " ?)",
        Purges.TEXT,
        Purges.TEXT,
        vaultId,
        skillId,
        range.first(),
        range.last());
  }

  void eraseFields() {
    int firstKept = new PurgeQueries(sql).firstKeptVersion(skillId);
    erase(firstKept, Purges.TEXT, "name", "description");
    erase(firstKept, Purges.JSON, "frontmatter", "metadata");
    erase(firstKept, null, "header", "source_url", "source_identifier");
    eraseMetadataOfFiles();
  }

  private void erase(int firstKept, @Nullable String replacement, String... columns) {
    for (String column : columns) {
      sql.update(ERASE_FIELD.formatted(column), replacement, skillId, skillId, firstKept);
    }
  }

  private void eraseMetadataOfFiles() {
    SkillPast past = new SkillPast(sql, skillId);
    NavigableSet<Integer> unpurged = past.unpurged();
    Set<String> held = new HashSet<>();
    past.forEachOfFiles(
        span -> {
          if (span.field().equals("metadata")
              && !unpurged.subSet(span.first(), span.last() + 1).isEmpty()) {
            held.add(hashOf(span.value()));
          }
        });
    record Row(String resourceId, long sequence, String metadata) implements Sql.LargeRow {}
    List<@Nullable Object[]> erased = new ArrayList<>();
    sql.scan(
        Row.class,
        row ->
            held.contains(hashOf(row.metadata))
                || erased.add(new Object[] {Purges.JSON, row.resourceId, row.sequence}),
        "SELECT resource_id, sequence, metadata FROM resource_version WHERE skill_id = ? AND"
            + " metadata <> '{}'",
        skillId);
    sql.batch(
        "UPDATE resource_version SET metadata = ? WHERE resource_id = ? AND sequence = ?", erased);
  }

  private static String hashOf(String text) {
    return Contents.hash(text.getBytes(UTF_8));
  }
}
