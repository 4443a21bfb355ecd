package dev.skillstream.query;

import dev.skillstream.message.Invitation;
import dev.skillstream.tables.Sql;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Invitations, and what happened to a vault's members. */
public record TeamQueries(Sql sql) {
  private static final String INVITATIONS =
      """
      SELECT i.id, i.vault_id, v.slug, v.name, v.type, v.color, i.email, i.role, i.status,
        i.invited_by, i.expires_at, i.created_at, i.updated_at
      FROM invitation i JOIN vault v ON v.id = i.vault_id
      """;

  private static final String PENDING = INVITATIONS + "WHERE i.status = 'pending' ";

  /** A user is disabled in the directory, which cannot write to the vaults' invitations. */
  private static final String SENDER_DISABLED =
      "EXISTS (SELECT 1 FROM user_state d WHERE d.user_id = i.invited_by AND (d.is_disabled = 1 OR"
          + " d.disabled_at >= i.updated_at)) ";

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
        PENDING + "AND NOT " + SENDER_DISABLED + "AND i.email = ? ORDER BY i.created_at, i.id",
        email);
  }

  public List<Invitation> pendingIn(String vaultId) {
    return sql.list(
        Invitation.class,
        PENDING + "AND NOT " + SENDER_DISABLED + "AND i.vault_id = ? ORDER BY i.email",
        vaultId);
  }

  /**
   * Invitations that are still marked as pending, though their sender has since lost the right, or
   * their invitee has been removed or demoted. Version 0.2.0 left all such invitations open.
   */
  public List<Invitation> lapsed() {
    return sql.list(
        Invitation.class,
        PENDING
            + "AND ("
            + SENDER_DISABLED
            + """
            OR EXISTS (SELECT 1 FROM app_user u WHERE u.id = i.invited_by AND u.email = i.email)
            OR EXISTS (SELECT 1 FROM access_log l LEFT JOIN app_user u ON u.id = l.subject
              WHERE l.vault_id = i.vault_id
                AND l.sequence > (SELECT MAX(s.sequence) FROM access_log s
                  WHERE s.vault_id = i.vault_id AND s.action = 'invited' AND s.subject = i.email)
                AND ((l.action IN ('removed', 'left', 'made member')
                    AND (l.subject = i.invited_by OR u.email = i.email))
                  OR (l.action = 'made admin' AND l.subject = i.invited_by AND i.role = 'owner'))))
            """);
  }

  /** Newest first, up to a sequence. With {@code only}, what that user did or had done to them. */
  public List<AccessChange> accessChanges(
      String vaultId, @Nullable String only, long sequence, int afterOrdinal, int limit) {
    return sql.list(
        AccessChange.class,
        """
        SELECT l.sequence, l.ordinal, l.time, l.actor, COALESCE(a.name, l.actor), l.action,
          COALESCE(u.name, (SELECT slug FROM skill_version v WHERE v.skill_id = h.skill_id
            ORDER BY version DESC LIMIT 1), CASE WHEN h.id IS NULL THEN l.subject ELSE 'the vault' END)
        FROM access_log l LEFT JOIN app_user a ON a.id = l.actor
        LEFT JOIN app_user u ON u.id = l.subject LEFT JOIN share h ON h.id = l.subject
        WHERE l.vault_id = ? AND l.sequence <= ? AND (l.sequence < ? OR l.ordinal > ?)
          AND (? = 1 OR l.actor = ? OR l.subject = ?)
        ORDER BY l.sequence DESC, l.ordinal LIMIT ?
        """,
        vaultId,
        sequence,
        sequence,
        afterOrdinal,
        only == null,
        String.valueOf(only),
        String.valueOf(only),
        limit);
  }
}
