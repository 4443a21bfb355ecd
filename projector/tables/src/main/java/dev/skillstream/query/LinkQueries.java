package dev.skillstream.query;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Links, as far as both their ends lie in the given vaults. */
public record LinkQueries(Tables tables) {
  static final String LINKS =
      """
      SELECT id, vault_id, source_type, source_id, source_skill_id, target_type, target_id,
             target_skill_id, target_vault_id, kind, origin, note, created_at FROM skill_link
      """;
  private static final String VISIBLE = " AND vault_id IN (?*) AND target_vault_id IN (?*) ";
  // Of a skill that the caller sees. SQLite then builds the list only for a link that leaves its
  // vault.
  private static final String OTHER_END_VISIBLE =
      " AND (vault_id = target_vault_id OR (vault_id IN (?*) AND target_vault_id IN (?*))) ";

  /** Mentions in one source of one target that has been deleted. */
  public record Broken(
      String sourceId, String sourceSkillId, String targetId, String targetSkillId, int mentions) {}

  /** Links from a visible skill or its resources, by id, starting after the given one. */
  public List<StoredLink> from(
      String skillId, Collection<String> vaultIds, String afterId, int limit) {
    return tables.list(
        StoredLink.class,
        LINKS + "WHERE source_skill_id = ? AND id > ?" + OTHER_END_VISIBLE + "ORDER BY id LIMIT ?",
        skillId,
        afterId,
        vaultIds,
        vaultIds,
        limit);
  }

  /** Links from other skills to a visible one or its resources, by source skill and id. */
  public List<StoredLink> to(
      String skillId, Collection<String> vaultIds, String afterSkillId, String afterId, int limit) {
    return tables.list(
        StoredLink.class,
        LINKS
            + "WHERE target_skill_id = ? AND (source_skill_id, id) > (?, ?) AND source_skill_id <>"
            + " target_skill_id"
            + OTHER_END_VISIBLE
            + "ORDER BY source_skill_id, id LIMIT ?",
        skillId,
        afterSkillId,
        afterId,
        vaultIds,
        vaultIds,
        limit);
  }

  public List<StoredLink> fromAny(Collection<String> skillIds, Collection<String> vaultIds) {
    return tables.list(
        StoredLink.class,
        LINKS + "WHERE source_skill_id IN (?*)" + VISIBLE + "ORDER BY source_skill_id, id",
        skillIds,
        vaultIds,
        vaultIds);
  }

  /** The skills that link to any of these. */
  public List<String> sourcesOf(Collection<String> skillIds, Collection<String> vaultIds) {
    return tables.list(
        String.class,
        "SELECT DISTINCT source_skill_id FROM skill_link WHERE target_skill_id IN (?*)"
            + VISIBLE
            + "ORDER BY 1",
        skillIds,
        vaultIds,
        vaultIds);
  }

  /** The skills that any of these link to. */
  public List<String> targetsOf(Collection<String> skillIds, Collection<String> vaultIds) {
    return tables.list(
        String.class,
        "SELECT DISTINCT target_skill_id FROM skill_link WHERE source_skill_id IN (?*)"
            + VISIBLE
            + "ORDER BY 1",
        skillIds,
        vaultIds,
        vaultIds);
  }

  public @Nullable StoredLink manual(String id, Collection<String> vaultIds) {
    return tables.first(
        StoredLink.class,
        LINKS + "WHERE id = ? AND origin = 'manual'" + VISIBLE,
        id,
        vaultIds,
        vaultIds);
  }

  /** The vaults' skills, those with the most links from other skills first. */
  public List<String> mostLinked(Collection<String> vaultIds, int limit) {
    return tables.list(
        String.class,
        """
        SELECT s.id FROM skill s LEFT JOIN (
          SELECT target_skill_id, COUNT(*) AS inbound FROM skill_link
          WHERE vault_id IN (?*) AND source_skill_id <> target_skill_id GROUP BY target_skill_id
        ) l ON l.target_skill_id = s.id
        WHERE s.vault_id IN (?*) ORDER BY COALESCE(l.inbound, 0) DESC, s.id LIMIT ?
        """,
        vaultIds,
        vaultIds,
        limit);
  }

  public List<Broken> broken(String vaultId, int limit) {
    return tables
        .sql()
        .list(
            Broken.class,
            """
            SELECT source_id, source_skill_id, target_id, target_skill_id, mentions FROM broken_mention
            WHERE vault_id = ? ORDER BY source_skill_id, source_id, target_id LIMIT ?
            """,
            vaultId,
            limit);
  }

  /** The ids of resources that no text but their own mentions, or names in code. */
  public List<String> unmentioned(String vaultId, int limit) {
    return tables.list(
        String.class,
        """
        SELECT r.id FROM skill_resource r WHERE r.vault_id = ? AND NOT EXISTS (
          SELECT 1 FROM skill_link l WHERE l.target_skill_id = r.skill_id AND l.target_id = r.id
            AND l.source_id <> r.id  AND l.kind = 'mention')
        AND NOT EXISTS (
          SELECT 1 FROM name_candidate c
          WHERE c.skill_id = r.skill_id AND c.form = 'file' AND c.target_path = r.path)
        ORDER BY r.skill_id, r.path LIMIT ?
        """,
        vaultId,
        limit);
  }
}
