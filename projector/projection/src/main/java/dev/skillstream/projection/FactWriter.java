package dev.skillstream.projection;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.event.Event;
import dev.skillstream.fact.CommitImported;
import dev.skillstream.fact.IdentityLinked;
import dev.skillstream.fact.InvitationStatus;
import dev.skillstream.fact.InvitationWritten;
import dev.skillstream.fact.MembershipChanged;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.fact.PurposeRecorded;
import dev.skillstream.fact.SeveredLinkDropped;
import dev.skillstream.fact.ShareEnded;
import dev.skillstream.fact.ShareOpened;
import dev.skillstream.fact.SharesEnded;
import dev.skillstream.fact.SkillsShared;
import dev.skillstream.fact.SkillsUnshared;
import dev.skillstream.fact.TokenLimited;
import dev.skillstream.fact.TokenScoped;
import dev.skillstream.fact.UserOnboarded;
import dev.skillstream.fact.UserSwitched;
import dev.skillstream.fact.VaultRecoloured;
import dev.skillstream.fact.VaultSettingChanged;
import dev.skillstream.fact.VaultUsed;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows of one command's facts, and their lines in its vault's activity. */
final class FactWriter {
  private static final String LEAVE =
      "UPDATE share_skill SET left_at = ?, reason = ? WHERE vault_id = ? AND left_at IS NULL ";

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
    } else if (fact instanceof SeveredLinkDropped link) {
      sql.update(
          "INSERT INTO dropped_link (vault_id, link_id) VALUES (?, ?) ON CONFLICT DO NOTHING",
          event.getVaultId(),
          link.getLinkId());
      log("gave up a broken link", link.getKind());
    } else if (fact instanceof ProposalWritten proposal) {
      ProposalWriter.write(sql, proposal, event, time);
      if (!Set.of(ProposalWords.APPROVED, ProposalWords.EXPIRED).contains(proposal.getAction())) {
        log("proposal " + proposal.getAction(), proposal.getProposalId());
      }
    } else if (fact instanceof TokenScoped scope) {
      sql.update(
          "INSERT INTO token_scope (token_id, propose_only, vault_ids) VALUES (?, ?, ?)",
          scope.getTokenId(),
          scope.getProposeOnly(),
          scope.getVaultIds() == null ? null : String.join(",", scope.getVaultIds()));
    } else if (fact instanceof VaultUsed use) {
      writeUse(use);
    } else if (fact instanceof VaultSettingChanged setting) {
      sql.update(
          "INSERT INTO vault_setting (vault_id, name, value) VALUES (?, ?, ?) ON CONFLICT"
              + " (vault_id, name) DO UPDATE SET value = excluded.value",
          event.getVaultId(),
          setting.getName(),
          setting.getValue());
      log("set", setting.getName() + " " + setting.getValue());
    } else if (fact instanceof CommitImported commit) {
      writeCommit(commit);
    } else if (fact instanceof PurposeRecorded purpose) {
      sql.update(
          "INSERT INTO command_purpose (vault_id, sequence, undoes, rewritten_references,"
              + " rewritten_skills) VALUES (?, ?, ?, ?, ?)",
          event.getVaultId(),
          event.getSequence(),
          purpose.getUndoes(),
          purpose.getReferences(),
          purpose.getSkills());
    } else {
      writeShares(fact);
    }
  }

  /** The log names no slug, since not every reader of this vault may know the other. */
  private void writeUse(VaultUsed use) {
    if (use.getAction().equals(GraphWords.BEGAN)) {
      sql.update(
          "INSERT INTO use_period (vault_id, sequence, used_vault_id, used_slug, began_at) VALUES"
              + " (?, ?, ?, ?, ?)",
          event.getVaultId(),
          event.getSequence(),
          use.getUsedVaultId(),
          use.getSlug(),
          time);
    } else {
      sql.update(
          "UPDATE use_period SET ended_sequence = ?, ended_at = ?, ending = ? WHERE vault_id = ?"
              + " AND used_vault_id = ? AND ended_at IS NULL",
          event.getSequence(),
          time,
          use.getAction(),
          event.getVaultId(),
          use.getUsedVaultId());
    }
    log("use " + use.getAction(), use.getUsedVaultId());
  }

  private void writeCommit(CommitImported commit) {
    String vaultId = event.getVaultId();
    sql.update(
        "INSERT INTO command_source (vault_id, sequence, commit_id, author, authored_at, subject,"
            + " repository, location, folder, is_complete) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        vaultId,
        event.getSequence(),
        commit.getCommit(),
        commit.getAuthor(),
        commit.getAuthoredAt(),
        commit.getSubject(),
        commit.getRepository(),
        commit.getLocation(),
        commit.getFolder(),
        commit.getComplete());
    List<@Nullable Object[]> states = new ArrayList<>();
    commit
        .getPassed()
        .forEach(id -> states.add(new Object[] {vaultId, id, event.getSequence() - 1}));
    if (commit.getComplete()) {
      states.add(new Object[] {vaultId, commit.getCommit(), event.getSequence()});
    }
    sql.batch(
        "INSERT INTO commit_state (vault_id, commit_id, sequence) VALUES (?, ?, ?) ON CONFLICT DO"
            + " NOTHING",
        states);
  }

  private void writeShares(Object fact) {
    String vaultId = event.getVaultId();
    if (fact instanceof ShareOpened share) {
      sql.update(
          "INSERT INTO share (id, vault_id, sequence, maker_id, skill_id, hash, is_live,"
              + " created_at, expires_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
          share.getShareId(),
          vaultId,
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
          vaultId,
          shares.getMakerId());
      sql.update(LEAVE + "AND maker_id = ?", time, "demoted", vaultId, shares.getMakerId());
      log("shares ended", shares.getMakerId());
    } else if (fact instanceof SkillsShared shared) {
      sql.batch(
          "INSERT INTO share_skill (share_id, skill_id, vault_id, maker_id, joined_at) VALUES (?,"
              + " ?, ?, ?, ?)",
          shared.getSkillIds().stream()
              .<@Nullable Object[]>map(
                  id -> new Object[] {shared.getShareId(), id, vaultId, shared.getMakerId(), time})
              .toList());
      sql.update(
          "UPDATE share SET filled_at = COALESCE(filled_at, ?) WHERE id = ? AND vault_id = ?",
          time,
          shared.getShareId(),
          vaultId);
    } else if (fact instanceof SkillsUnshared left) {
      unshare(left);
    }
  }

  private void unshare(SkillsUnshared left) {
    String vaultId = event.getVaultId();
    String shareId = left.getShareId();
    if (shareId == null) {
      sql.update(
          LEAVE + "AND skill_id IN (?*)", time, left.getReason(), vaultId, left.getSkillIds());
    } else if (left.getSkillIds().isEmpty()) {
      sql.update(LEAVE + "AND share_id = ?", time, left.getReason(), vaultId, shareId);
      log("unshared", "the vault");
    } else {
      sql.update(
          LEAVE + "AND share_id = ? AND skill_id IN (?*)",
          time,
          left.getReason(),
          vaultId,
          shareId,
          left.getSkillIds());
      sql.list(
              String.class,
              "SELECT slug FROM skill WHERE id IN (?*) ORDER BY slug",
              left.getSkillIds())
          .forEach(slug -> log("unshared", slug));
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
