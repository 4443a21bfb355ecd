package dev.skillstream.query;

import dev.skillstream.message.Invitation;
import dev.skillstream.message.Share;
import dev.skillstream.tables.Sql;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Invitations, share links, and what happened to a vault's members. */
public record TeamQueries(Sql sql) {
  private static final String INVITATIONS =
      """
      SELECT i.id, i.vault_id, v.slug, v.name, v.type, v.color, i.email, i.role, i.status,
        i.invited_by, i.expires_at, i.created_at, i.updated_at
      FROM invitation i JOIN vault v ON v.id = i.vault_id
      """;

  // What ends a share for good is read from history, so restoring its root does not revive it.
  private static final String OPEN_SHARES =
      """
      SELECT h.id, h.vault_id, h.sequence, h.maker_id, COALESCE(u.name, h.maker_id), h.skill_id,
        s.slug, h.is_live, h.created_at, h.expires_at
      FROM share h LEFT JOIN skill s ON s.id = h.skill_id LEFT JOIN app_user u ON u.id = h.maker_id
      WHERE h.ended_at IS NULL AND (h.expires_at IS NULL OR h.expires_at > ?)
        AND NOT EXISTS (SELECT 1 FROM user_state d WHERE d.user_id = h.maker_id
          AND (d.is_disabled = 1 OR d.disabled_at >= h.created_at))
        AND NOT EXISTS (SELECT 1 FROM skill_version v WHERE v.skill_id = h.skill_id
          AND v.action = 'deleted' AND v.sequence > h.sequence)
        AND NOT EXISTS (SELECT 1 FROM purge_log p WHERE p.skill_id = h.skill_id
          AND p.sequence > h.sequence)
      """;

  /** A row of {@code access_log}, with names in place of ids. */
  public record AccessChange(
      long sequence,
      int ordinal,
      String time,
      String actor,
      String actorName,
      String action,
      String subject) {}

  public @Nullable Invitation invitation(String id) {
    return sql.first(Invitation.class, INVITATIONS + "WHERE i.id = ?", id);
  }

  public List<Invitation> pendingFor(String email) {
    return sql.list(
        Invitation.class,
        INVITATIONS + "WHERE i.email = ? AND i.status = 'pending' ORDER BY i.created_at, i.id",
        email);
  }

  public List<Invitation> pendingIn(String vaultId) {
    return sql.list(
        Invitation.class,
        INVITATIONS + "WHERE i.vault_id = ? AND i.status = 'pending' ORDER BY i.email",
        vaultId);
  }

  /** A hash that a later share reuses stays with the first, so no link can be taken over. */
  public @Nullable Share shareOfHash(String hash, Instant now) {
    return sql.first(
        Share.class,
        OPEN_SHARES
            + "AND h.id = (SELECT id FROM share WHERE hash = ? ORDER BY created_at, id LIMIT 1)",
        now,
        hash);
  }

  /** Also of one that has ended. */
  public @Nullable String vaultOfShare(String id) {
    return sql.first(String.class, "SELECT vault_id FROM share WHERE id = ?", id);
  }

  /** Those in some vaults, and those that one user made in others. Newest first. */
  public List<Share> shares(
      Collection<String> managed, Collection<String> visible, String makerId, Instant now) {
    return sql.list(
        Share.class,
        OPEN_SHARES
            + "AND h.vault_id IN (?*) AND (h.vault_id IN (?*) OR h.maker_id = ?) ORDER BY"
            + " h.created_at DESC, h.id",
        now,
        visible,
        managed,
        makerId);
  }

  public boolean wasAnyPurgedSince(Collection<String> skillIds, String time) {
    return sql.number(
            "SELECT COUNT(*) FROM purge_log WHERE skill_id IN (?*) AND time >= ?", skillIds, time)
        > 0;
  }

  /** Newest first, up to a sequence. With {@code only}, what that user did or had done to them. */
  public List<AccessChange> accessChanges(
      String vaultId, @Nullable String only, long sequence, int limit) {
    return sql.list(
        AccessChange.class,
        """
        SELECT l.sequence, l.ordinal, l.time, l.actor, COALESCE(a.name, l.actor), l.action,
          COALESCE(u.name, (SELECT slug FROM skill_version v WHERE v.skill_id = h.skill_id
            ORDER BY version DESC LIMIT 1), CASE WHEN h.id IS NULL THEN l.subject ELSE 'the vault' END)
        FROM access_log l LEFT JOIN app_user a ON a.id = l.actor
        LEFT JOIN app_user u ON u.id = l.subject LEFT JOIN share h ON h.id = l.subject
        WHERE l.vault_id = ? AND l.sequence <= ? AND (? = 1 OR l.actor = ? OR l.subject = ?)
        ORDER BY l.sequence DESC, l.ordinal LIMIT ?
        """,
        vaultId,
        sequence,
        only == null,
        String.valueOf(only),
        String.valueOf(only),
        limit);
  }
}
