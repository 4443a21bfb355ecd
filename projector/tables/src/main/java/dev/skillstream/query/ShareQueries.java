package dev.skillstream.query;

import dev.skillstream.tables.Sql;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Share links, and the skills that the decider has let them serve. */
public record ShareQueries(Sql sql) {
  private static final String OPEN =
      """
      SELECT h.id, h.vault_id, h.sequence, h.maker_id, COALESCE(u.name, h.maker_id), h.skill_id, s.slug,
        h.is_live, h.created_at, h.expires_at, h.filled_at
      FROM share h LEFT JOIN skill s ON s.id = h.skill_id LEFT JOIN app_user u ON u.id = h.maker_id
      WHERE h.ended_at IS NULL AND (h.expires_at IS NULL OR h.expires_at > ?)
        AND NOT EXISTS (SELECT 1 FROM user_state d WHERE d.user_id = h.maker_id
          AND (d.is_disabled = 1 OR d.disabled_at >= h.created_at))
        AND NOT EXISTS (SELECT 1 FROM share_skill k WHERE k.share_id = h.id AND k.reason = 'purged')
        AND NOT EXISTS (SELECT 1 FROM share_skill k WHERE k.share_id = h.id
          AND k.skill_id = h.skill_id AND k.left_at IS NOT NULL)
      """;

  /**
   * A link that has not ended.
   *
   * @param filledAt null until its first skills have been recorded
   */
  public record Row(
      String id,
      String vaultId,
      long sequence,
      String makerId,
      String makerName,
      @Nullable String skillId,
      @Nullable String slug,
      boolean live,
      String createdAt,
      @Nullable String expiresAt,
      @Nullable String filledAt) {
    /** Null for a live link. */
    public @Nullable Moment moment() {
      return live ? null : new Moment(createdAt, vaultId, sequence);
    }
  }

  /** A skill that has joined a link. */
  public record Joined(String skillId, String vaultId, @Nullable String leftAt) {}

  /** The purge of a skill. */
  public record Purge(String skillId, String time) {}

  /** A hash that a later share reuses stays with the first, so no link can be taken over. */
  public @Nullable Row ofHash(String hash, Instant now) {
    return sql.first(
        Row.class,
        OPEN + "AND h.id = (SELECT id FROM share WHERE hash = ? ORDER BY created_at, id LIMIT 1)",
        now,
        hash);
  }

  public @Nullable Row byId(String id, Instant now) {
    return sql.first(Row.class, OPEN + "AND h.id = ?", now, id);
  }

  /** Also of one that has ended. */
  public @Nullable String vaultOf(String id) {
    return sql.first(String.class, "SELECT vault_id FROM share WHERE id = ?", id);
  }

  public List<Row> unfilled(Instant now) {
    return sql.list(Row.class, OPEN + "AND h.filled_at IS NULL", now);
  }

  /**
   * The links that may serve skills of the managed vaults, and those that one user made in the
   * visible ones. Newest first.
   */
  public List<Row> near(
      Collection<String> managed, Collection<String> visible, String makerId, Instant now) {
    return sql.list(
        Row.class,
        OPEN
            + """
            AND (h.vault_id IN (?*) OR (h.vault_id IN (?*) AND h.maker_id = ?)
              OR h.id IN (SELECT share_id FROM share_skill WHERE vault_id IN (?*) AND left_at IS NULL)
              OR ((h.is_live = 1 OR h.filled_at IS NULL) AND h.maker_id IN
                (SELECT user_id FROM vault_member WHERE vault_id IN (?*) AND role <> 'member')))
            ORDER BY h.created_at DESC, h.id
            """,
        now,
        managed,
        visible,
        makerId,
        managed,
        managed);
  }

  public List<Joined> joined(String shareId) {
    return sql.list(
        Joined.class,
        "SELECT skill_id, vault_id, left_at FROM share_skill WHERE share_id = ?",
        shareId);
  }

  public long countHeld(String shareId) {
    return sql.number(
        "SELECT COUNT(*) FROM share_skill WHERE share_id = ? AND left_at IS NULL", shareId);
  }

  /** The skills of some vaults that were deleted after a link was made, even if they are back. */
  public List<String> deletedSince(Row share, Collection<String> vaultIds) {
    HistoryQueries history = new HistoryQueries(sql);
    return vaultIds.stream()
        .flatMap(
            vaultId ->
                sql
                    .list(
                        String.class,
                        "SELECT skill_id FROM skill_version WHERE vault_id = ? AND sequence > ? AND"
                            + " action = 'deleted'",
                        vaultId,
                        vaultId.equals(share.vaultId)
                            ? share.sequence
                            : history.sequenceBefore(vaultId, share.createdAt))
                    .stream())
        .toList();
  }

  public List<Purge> purgesSince(Row share, Collection<String> vaultIds) {
    return sql.list(
        Purge.class,
        """
        SELECT DISTINCT p.skill_id, p.time FROM purge_log p
        JOIN skill_version v ON v.skill_id = p.skill_id AND v.version = 1
        WHERE v.vault_id IN (?*) AND p.time >= ? AND (v.vault_id <> ? OR p.sequence > ?)
        """,
        vaultIds,
        share.createdAt,
        share.vaultId,
        share.sequence);
  }

  /** The other vaults that the maker has joined, or changed role in, since making a link. */
  public List<String> vaultsChangedSince(Row share) {
    return sql.list(
        String.class,
        """
        SELECT m.vault_id FROM vault_member m JOIN vault v ON v.id = m.vault_id
        WHERE m.user_id = ? AND m.vault_id <> ? AND v.type = 'enterprise' AND m.updated_at > ?
          AND (m.created_at > ? OR EXISTS (SELECT 1 FROM access_log l
            WHERE l.vault_id = m.vault_id AND l.time > ?
              AND ((l.subject = m.user_id AND l.action LIKE 'made %')
                OR (l.actor = m.user_id AND l.action = 'invitation accepted'))))
        """,
        share.makerId,
        share.vaultId,
        share.createdAt,
        share.createdAt,
        share.createdAt);
  }
}
