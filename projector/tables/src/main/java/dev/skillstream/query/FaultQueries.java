package dev.skillstream.query;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Contents;
import java.util.List;
import java.util.function.Consumer;

/** Finds rows that agree with the log and are wrong all the same. */
public record FaultQueries(Sql sql) {
  private static final String LINK =
      "SELECT %s, vault_id, source_type, source_id, source_skill_id, target_type, target_id,"
          + " target_skill_id, target_vault_id, kind, origin, note, %s FROM ";

  /** A sentence for each content that is not what its hash says, and each file that has none. */
  public void contentFaults(Consumer<String> faults) {
    @SuppressWarnings("ArrayRecordComponent") // Read once, never compared.
    record Content(String skillId, String hash, byte[] bytes) {}
    sql.scan(
        Content.class,
        content -> {
          if (!Contents.hash(requireNonNullElse(content.bytes, new byte[0])).equals(content.hash)) {
            faults.accept(
                "content "
                    + content.hash
                    + " of skill "
                    + content.skillId
                    + " does not match its hash");
          }
          return true;
        },
        "SELECT skill_id, hash, bytes FROM content");
    record File(String skillId, String path) {}
    sql.scan(
        File.class,
        file -> {
          faults.accept(
              "a version of "
                  + file.path
                  + " in skill "
                  + file.skillId
                  + " has no content, and was not purged");
          return true;
        },
        """
        SELECT skill_id, path FROM (
          SELECT skill_id, sequence, markdown_hash AS hash, 'SKILL.md' AS path FROM skill_version
          UNION ALL SELECT skill_id, sequence, content_hash, path FROM resource_version
        ) f WHERE NOT EXISTS (SELECT 1 FROM content c WHERE c.skill_id = f.skill_id AND c.hash = f.hash)
          AND NOT EXISTS (
            SELECT 1 FROM purge_log p WHERE p.skill_id = f.skill_id AND p.hash = f.hash AND p.sequence > f.sequence)
        GROUP BY skill_id, hash, path
        """);
  }

  /** Links that no delta removed, but whose ids another link took. */
  public List<StoredLink> lostLinks(int limit) {
    return sql.list(
        StoredLink.class,
        LINK.formatted("link_id", "time")
            + """
            (
              SELECT c.*,
                SUM(CASE WHEN action = 'removed' THEN 1 ELSE 0 END) OVER (
                  PARTITION BY source_skill_id, link_id, source_id, target_id
                  ORDER BY sequence RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING
                ) AS removals
              FROM link_change c WHERE link_id IN (
                SELECT link_id FROM link_change WHERE action = 'added'
                GROUP BY link_id, source_skill_id HAVING MIN(sequence) < MAX(sequence)
              )
            ) h WHERE action = 'added' AND COALESCE(removals, 0) = 0 AND NOT EXISTS (
              SELECT 1 FROM skill_link l WHERE l.source_skill_id = h.source_skill_id AND l.id = h.link_id
                AND l.source_id = h.source_id AND l.target_id = h.target_id
            ) LIMIT ?
            """,
        limit);
  }

  /** Manual links within a vault, whose target is gone. */
  public List<StoredLink> danglingLinks(int limit) {
    return sql.list(
        StoredLink.class,
        LINK.formatted("id", "created_at")
            + """
            skill_link l WHERE origin = 'manual' AND target_vault_id = vault_id
              AND NOT EXISTS (SELECT 1 FROM skill s WHERE s.id = l.target_id)
              AND NOT EXISTS (SELECT 1 FROM skill_resource r WHERE r.id = l.target_id) LIMIT ?
            """,
        limit);
  }
}
