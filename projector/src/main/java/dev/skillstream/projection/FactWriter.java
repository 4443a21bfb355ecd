package dev.skillstream.projection;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.event.Event;
import dev.skillstream.fact.IdentityLinked;
import dev.skillstream.fact.InvitationStatus;
import dev.skillstream.fact.InvitationWritten;
import dev.skillstream.fact.MembershipChanged;
import dev.skillstream.fact.ShareEnded;
import dev.skillstream.fact.ShareOpened;
import dev.skillstream.fact.SharesEnded;
import dev.skillstream.fact.TokenLimited;
import dev.skillstream.fact.UserOnboarded;
import dev.skillstream.fact.UserSwitched;
import dev.skillstream.fact.VaultRecoloured;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Words;

/** The rows of one command's facts, and their lines in its vault's activity. */
final class FactWriter {
  private final Sql sql;
  private final Event event;
  private final String time;
  private int ordinal;

  FactWriter(Sql sql, Event event, String time) {
    this.sql = sql;
    this.event = event;
    this.time = time;
  }

  void write(Object fact) {
    if (fact instanceof TokenLimited token) {
      sql.update("INSERT INTO token_limit (token_id) VALUES (?)", token.getTokenId());
    } else if (fact instanceof UserSwitched user) {
      sql.update(
          "INSERT INTO user_state (user_id, is_disabled, disabled_at, is_onboarded) VALUES (?, ?,"
              + " ?, 0) ON CONFLICT (user_id) DO UPDATE SET is_disabled = excluded.is_disabled,"
              + " disabled_at = COALESCE(excluded.disabled_at, user_state.disabled_at)",
          user.getUserId(),
          user.getDisabled(),
          user.getDisabled() ? time : null);
      log(user.getDisabled() ? "disabled" : "enabled", user.getUserId());
    } else if (fact instanceof UserOnboarded user) {
      sql.update(
          "INSERT INTO user_state (user_id, is_disabled, disabled_at, is_onboarded) VALUES (?, 0,"
              + " NULL, 1) ON CONFLICT (user_id) DO UPDATE SET is_onboarded = 1",
          user.getUserId());
    } else if (fact instanceof IdentityLinked identity) {
      sql.update(
          "INSERT INTO user_identity (user_id, id, issuer, subject) VALUES (?, ?, ?, ?)",
          identity.getUserId(),
          Ids.derive(identity.getIssuer(), identity.getSubject()),
          identity.getIssuer(),
          identity.getSubject());
    } else if (fact instanceof InvitationWritten invitation) {
      invite(invitation);
    } else if (fact instanceof MembershipChanged member) {
      log(member.getAction(), member.getUserId());
    } else if (fact instanceof VaultRecoloured vault) {
      sql.update("UPDATE vault SET color = ? WHERE id = ?", vault.getColor(), event.getVaultId());
      log("recoloured", requireNonNullElse(vault.getColor(), ""));
    } else if (fact instanceof ShareOpened share) {
      sql.update(
          "INSERT INTO share (id, vault_id, sequence, maker_id, skill_id, hash, is_live,"
              + " created_at, expires_at, ended_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, NULL)",
          share.getShareId(),
          event.getVaultId(),
          event.getSequence(),
          share.getMakerId(),
          share.getSkillId(),
          share.getHash(),
          share.getLive(),
          time,
          share.getExpiresAt());
      log("shared", share.getShareId());
    } else if (fact instanceof ShareEnded share) {
      sql.update(
          "UPDATE share SET ended_at = COALESCE(ended_at, ?) WHERE id = ?",
          time,
          share.getShareId());
      log("share revoked", share.getShareId());
    } else if (fact instanceof SharesEnded shares) {
      sql.update(
          "UPDATE share SET ended_at = ? WHERE vault_id = ? AND maker_id = ? AND ended_at IS NULL",
          time,
          event.getVaultId(),
          shares.getMakerId());
      log("shares ended", shares.getMakerId());
    }
  }

  private void invite(InvitationWritten invitation) {
    sql.update(
        """
        INSERT INTO invitation (id, vault_id, email, role, status, invited_by, expires_at,
          created_at, updated_at)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE
        SET role = excluded.role, status = excluded.status, invited_by = excluded.invited_by,
          expires_at = excluded.expires_at, updated_at = excluded.updated_at
        """,
        invitation.getInvitationId(),
        event.getVaultId(),
        invitation.getEmail(),
        invitation.getRole(),
        invitation.getStatus(),
        invitation.getInvitedBy(),
        invitation.getExpiresAt(),
        time,
        time);
    log(
        invitation.getStatus() == InvitationStatus.PENDING
            ? "invited"
            : "invitation " + Words.of(invitation.getStatus()),
        invitation.getEmail());
  }

  private void log(String action, String subject) {
    sql.update(
        "INSERT INTO access_log (vault_id, sequence, ordinal, time, actor, action, subject) VALUES"
            + " (?, ?, ?, ?, ?, ?, ?)",
        event.getVaultId(),
        event.getSequence(),
        ordinal++,
        time,
        event.getActor(),
        action,
        subject);
  }
}
