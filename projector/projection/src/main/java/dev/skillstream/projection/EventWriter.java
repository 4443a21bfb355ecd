package dev.skillstream.projection;

import dev.skillstream.event.Event;
import dev.skillstream.event.MemberLeft;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.TokenRegistered;
import dev.skillstream.event.TokenRemoved;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.event.VaultOpened;
import dev.skillstream.fact.CommitImported;
import dev.skillstream.fact.PurposeRecorded;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Turns whole commands into rows. It never reads markdown: links come from link deltas. */
public final class EventWriter {
  private final Sql sql;
  private final SkillWriter skills;
  private final LinkWriter links;
  private final List<@Nullable Object[]> commandLog = new ArrayList<>();

  private EventWriter(Sql sql) {
    this.sql = sql;
    skills = new SkillWriter(sql);
    links = new LinkWriter(sql);
  }

  /** Writes commands, each given as its events in order, inside the caller's transaction. */
  public static void write(Sql sql, List<List<Event>> commands) {
    EventWriter writer = new EventWriter(sql);
    commands.forEach(events -> events.forEach(writer::apply));
    writer.flush();
  }

  private void flush() {
    links.flush();
    sql.batch(
        "INSERT INTO command_log (vault_id, sequence, command_id, actor, time) VALUES (?, ?, ?, ?,"
            + " ?)",
        commandLog);
  }

  private void apply(Event event) {
    String time = Times.text(event.getTime());
    skills.apply(event, time);
    links.apply(event, time);
    applyToAccess(event.getBody(), event.getVaultId(), time);
    if (event.getLast()) {
      Facts.all(event).forEach(new FactWriter(sql, event, time)::write);
      commandLog.add(
          new Object[] {
            event.getVaultId(), event.getSequence(), event.getCommandId(), event.getActor(), time
          });
    }
  }

  /** Whether an event changes who a token stands for, or what they may read. */
  static boolean changesAccess(Event event) {
    Object body = event.getBody();
    return body instanceof VaultOpened
        || body instanceof MemberWritten
        || body instanceof MemberLeft
        || Facts.all(event).stream()
            .anyMatch(fact -> !(fact instanceof CommitImported || fact instanceof PurposeRecorded))
        || event.getVaultId().equals(Reserved.DIRECTORY);
  }

  private void applyToAccess(Object body, String vaultId, String time) {
    if (body instanceof VaultOpened vault) {
      sql.update(
          "INSERT INTO vault (id, slug, name, type, color, created_at) VALUES (?, ?, ?, ?, ?, ?)",
          vaultId,
          vault.getSlug(),
          vault.getName(),
          vault.getType(),
          vault.getColor(),
          time);
    } else if (body instanceof MemberWritten member) {
      sql.update(
          """
          INSERT INTO vault_member (user_id, vault_id, role, is_enabled, created_at, updated_at)
          VALUES (?, ?, ?, ?, ?, ?)
          ON CONFLICT (user_id, vault_id) DO UPDATE
          SET role = excluded.role, is_enabled = excluded.is_enabled, updated_at = excluded.updated_at
          """,
          member.getUserId(),
          vaultId,
          member.getRole(),
          member.getEnabled(),
          time,
          time);
    } else if (body instanceof MemberLeft left) {
      sql.update(
          "DELETE FROM vault_member WHERE user_id = ? AND vault_id = ?", left.getUserId(), vaultId);
    } else if (body instanceof UserRegistered user) {
      sql.update(
          "INSERT INTO app_user (id, name, folded_name, email, is_admin, personal_vault_id,"
              + " created_at) VALUES (?, ?, ?, ?, ?, ?, ?)",
          user.getUserId(),
          user.getName(),
          user.getName().toLowerCase(Locale.ROOT),
          user.getEmail(),
          user.getAdmin(),
          user.getPersonalVaultId(),
          time);
    } else if (body instanceof TokenRegistered token) {
      sql.update(
          """
          INSERT INTO api_token (id, user_id, hash, label, created_at, expires_at)
          VALUES (?, ?, ?, ?, ?, ?)
          ON CONFLICT (id) DO UPDATE SET user_id = excluded.user_id, hash = excluded.hash,
            label = excluded.label, expires_at = excluded.expires_at
          """,
          token.getTokenId(),
          token.getUserId(),
          token.getHash(),
          token.getLabel(),
          time,
          token.getExpiresAt());
    } else if (body instanceof TokenRemoved token) {
      sql.update("DELETE FROM api_token WHERE id = ?", token.getTokenId());
    }
  }
}
