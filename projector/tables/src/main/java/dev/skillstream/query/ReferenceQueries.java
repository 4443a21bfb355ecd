package dev.skillstream.query;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.tables.Sql;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What depends on a skill, and what is broken: mentions, manual links and named references
 * together. Of the present. Each query costs as much as its answer is long, but for those of a
 * whole vault.
 */
public record ReferenceQueries(Sql sql) {
  private static final String SOURCE =
      """
      SELECT vault_id, source_skill_id, source_slug, source_id, source_path, COALESCE(line, 0), COALESCE(ordinal, -1),
        basis, kind, required, link_id, target_vault_id, target_skill_id, target_id,
      """;
  private static final String LIVE =
      SOURCE + "target_slug, target_path, 1, '', '', 0 FROM skill_reference WHERE ";
  private static final String BROKEN =
      SOURCE
          + "target_name, target_path, places, cause, cause_vault_id, cause_sequence FROM"
          + " broken_place WHERE ";

  // As expressions, the columns have no index. By one, a query would read every vault of its
  // reader.
  private static final String VISIBLE =
      " AND vault_id || '' IN (?*) AND target_vault_id || '' IN (?*) ORDER BY source_slug,"
          + " source_id, ordinal, target_id LIMIT ?";

  private static final String FROM_OTHERS =
      "target_skill_id = ? AND source_skill_id <> target_skill_id";

  /**
   * A row of {@code skill_reference} or {@code broken_place}.
   *
   * @param line 0 for a link
   * @param targetName the target's slug, or for a broken name that name
   * @param cause empty unless it is broken
   */
  public record Row(
      String vaultId,
      String sourceSkillId,
      String sourceSlug,
      String sourceId,
      @Nullable String sourcePath,
      int line,
      int ordinal,
      String basis,
      String kind,
      boolean required,
      @Nullable String linkId,
      String targetVaultId,
      String targetSkillId,
      String targetId,
      String targetName,
      @Nullable String targetPath,
      int places,
      String cause,
      String causeVaultId,
      long causeSequence) {}

  /** How many references one vault has. */
  public record Count(String vaultId, int references) {}

  /** How many broken references one skill has. */
  public record BrokenCount(String skillId, int references) {}

  /** From other skills, to a skill or its files. */
  public List<Row> to(String skillId, Collection<String> vaultIds, int limit) {
    return sql.list(Row.class, LIVE + FROM_OTHERS + VISIBLE, skillId, vaultIds, vaultIds, limit);
  }

  /** From any other text, to one file. */
  public List<Row> toFile(Resource file, Collection<String> vaultIds, int limit) {
    return sql.list(
        Row.class,
        LIVE + "target_skill_id = ? AND target_path = ? AND source_id <> ?" + VISIBLE,
        file.skillId(),
        file.path(),
        file.id(),
        vaultIds,
        vaultIds,
        limit);
  }

  /** As {@link #to}, or with a path {@link #toFile}, counted for every vault. */
  public List<Count> countTo(String skillId, @Nullable String path) {
    return sql.list(
        Count.class,
        "SELECT vault_id, COUNT(*) FROM skill_reference WHERE "
            + FROM_OTHERS
            + " AND (? = '' OR target_path = ?) GROUP BY vault_id",
        skillId,
        requireNonNullElse(path, ""),
        requireNonNullElse(path, ""));
  }

  /** The named references from other vaults to a skill, counted for each. */
  public List<Count> countNamesTo(String skillId) {
    return sql.list(
        Count.class,
        "SELECT vault_id, COUNT(*) FROM cross_vault_reference WHERE target_skill_id = ? GROUP BY"
            + " vault_id",
        skillId);
  }

  /** From other vaults into one, counted for each. */
  public List<Count> countInto(String vaultId) {
    return sql.list(
        Count.class,
        """
        SELECT vault_id, COUNT(*) FROM (
          SELECT vault_id FROM cross_vault_reference WHERE target_vault_id = ?
          UNION ALL SELECT l.vault_id FROM skill t JOIN skill_link l ON l.target_skill_id = t.id
          WHERE t.vault_id = ? AND l.vault_id <> t.vault_id
        ) r GROUP BY vault_id
        """,
        vaultId,
        vaultId);
  }

  /**
   * As {@link #brokenTo}, counted for every vault. What a vault broke by ending its use is left
   * out.
   */
  public List<Count> countBrokenTo(String skillId) {
    return sql.list(
        Count.class,
        "SELECT vault_id, SUM(places) FROM broken_place WHERE target_skill_id = ? AND"
            + " cause_vault_id = target_vault_id GROUP BY vault_id",
        skillId);
  }

  /** The skills of a vault to which its own commands have broken references of other vaults. */
  public List<String> brokenFromOutside(String vaultId, int limit) {
    return sql.list(
        String.class,
        "SELECT DISTINCT target_skill_id FROM broken_place WHERE target_vault_id = ? AND"
            + " cause_vault_id = ? AND vault_id <> ? ORDER BY target_skill_id LIMIT ?",
        vaultId,
        vaultId,
        vaultId,
        limit);
  }

  public List<Row> brokenTo(String skillId, Collection<String> vaultIds, int limit) {
    return sql.list(
        Row.class, BROKEN + "target_skill_id = ?" + VISIBLE, skillId, vaultIds, vaultIds, limit);
  }

  public List<Row> brokenFrom(Skill skill, Collection<String> vaultIds, int limit) {
    return sql.list(
        Row.class,
        BROKEN + "vault_id = ? AND source_skill_id = ?" + VISIBLE,
        skill.vaultId(),
        skill.id(),
        vaultIds,
        vaultIds,
        limit);
  }

  public List<Row> brokenIn(String vaultId, Collection<String> vaultIds, int limit) {
    return sql.list(
        Row.class, BROKEN + "vault_id = ?" + VISIBLE, vaultId, vaultIds, vaultIds, limit);
  }

  /**
   * How many broken references each skill of a vault has, of those that lead into the given vaults.
   */
  public List<BrokenCount> countBrokenIn(String vaultId, Collection<String> vaultIds) {
    return sql.list(
        BrokenCount.class,
        "SELECT source_skill_id, SUM(places) FROM broken_place WHERE vault_id = ? AND"
            + " target_vault_id || '' IN (?*) GROUP BY source_skill_id",
        vaultId,
        vaultIds);
  }

  /** The last removal of a manual link, if it went with one of its ends. */
  public @Nullable Row brokenLink(String linkId, Collection<String> vaultIds) {
    return vaultIds.stream()
        .flatMap(
            vaultId ->
                sql
                    .list(
                        Row.class,
                        BROKEN + "vault_id = ? AND link_id = ?" + VISIBLE,
                        vaultId,
                        linkId,
                        vaultIds,
                        vaultIds,
                        1)
                    .stream())
        .findAny()
        .orElse(null);
  }

  /** The skills of other vaults that a vault's skills refer to. */
  public List<String> foreignTargets(String vaultId) {
    return sql.list(
        String.class,
        """
        SELECT target_skill_id FROM cross_vault_reference WHERE vault_id = ?
        UNION SELECT l.target_skill_id FROM skill s JOIN skill_link l ON l.source_skill_id = s.id
        WHERE s.vault_id = ? AND l.target_vault_id <> l.vault_id
        """,
        vaultId,
        vaultId);
  }

  /** Those of a vault's skills, and of some others, whose frontmatter has a word in any case. */
  public List<String> withFrontmatter(String word, String vaultId, Collection<String> otherIds) {
    return sql.list(
        String.class,
        "SELECT id FROM skill WHERE vault_id = ? AND lower(frontmatter) LIKE ? UNION SELECT id FROM"
            + " skill WHERE id IN (?*) AND lower(frontmatter) LIKE ?",
        vaultId,
        "%" + word + "%",
        otherIds,
        "%" + word + "%");
  }

  /**
   * Whether a skill needs something by a link or a name that leads to none of these vaults. It does
   * not depend on what other vaults hold, so it tells nothing about them.
   */
  public boolean needsOutside(String skillId, Collection<String> vaultIds) {
    return sql.number(
            """
            SELECT (SELECT COUNT(*) FROM skill_link WHERE source_skill_id = ? AND kind = 'depends_on' AND NOT (target_vault_id IN (?*)))
              + (SELECT COUNT(*) FROM dangling_name d JOIN name_candidate c ON c.skill_id = d.source_skill_id AND c.ordinal = d.ordinal
                 WHERE d.source_skill_id = ? AND c.required = 1 AND NOT EXISTS (
                   SELECT 1 FROM cross_vault_reference r
                   WHERE r.source_skill_id = c.skill_id AND r.ordinal = c.ordinal AND r.target_vault_id IN (?*)))
              + (SELECT COUNT(*) FROM name_candidate c
                 WHERE c.skill_id = ? AND c.form = 'path'
                   AND EXISTS (SELECT 1 FROM use_period u WHERE u.vault_id = c.vault_id AND NOT (u.used_vault_id IN (?*)))
                   AND NOT EXISTS (SELECT 1 FROM skill_name n WHERE n.name = c.name AND n.vault_id = c.vault_id)
                   AND NOT EXISTS (
                     SELECT 1 FROM cross_vault_reference r
                     WHERE r.source_skill_id = c.skill_id AND r.ordinal = c.ordinal AND r.target_vault_id IN (?*)))
            """,
            skillId,
            vaultIds,
            skillId,
            vaultIds,
            skillId,
            vaultIds,
            vaultIds)
        > 0;
  }

  public String actorName(String actor) {
    return requireNonNullElse(
        sql.first(String.class, "SELECT name FROM app_user WHERE id = ?", actor), actor);
  }
}
