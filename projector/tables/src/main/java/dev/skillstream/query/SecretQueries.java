package dev.skillstream.query;

import dev.skillstream.tables.Sql;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The rows that a search for secrets reads, besides {@link SkillPast}. */
public record SecretQueries(Sql sql) {
  /** The commit that a version came from. */
  public record Subject(int version, String author, String subject) {}

  /** A manual link as it was added; {@code current} says whether it is still there. */
  public record Note(
      long sequence,
      int eventIndex,
      int linkIndex,
      String skillId,
      String kind,
      @Nullable String note,
      boolean current) {}

  /** In the order of their ids, the deleted ones included. */
  public List<String> skills(String vaultId, String fromId, int limit) {
    return sql.list(
        String.class,
        "SELECT skill_id FROM skill_version WHERE vault_id = ? AND version = 1 AND skill_id >= ?"
            + " ORDER BY skill_id LIMIT ?",
        vaultId,
        fromId,
        limit);
  }

  public void subjects(String skillId, Predicate<Subject> visitor) {
    sql.scan(
        Subject.class,
        visitor,
        """
        SELECT v.version, c.author, c.subject FROM skill_version v
        JOIN command_source c ON c.vault_id = v.vault_id AND c.sequence = v.sequence
        WHERE v.skill_id = ? ORDER BY v.version
        """,
        skillId);
  }

  /** The links after a given one, that lead into some vaults. */
  public List<Note> notes(
      String vaultId,
      Collection<String> targetVaultIds,
      long sequence,
      int event,
      int link,
      int limit) {
    return sql.list(
        Note.class,
        """
        SELECT sequence, event_index, link_index, source_skill_id, kind, note,
               (SELECT COUNT(*) FROM skill_link l WHERE l.source_skill_id = c.source_skill_id AND l.id = c.link_id)
        FROM link_change c
        WHERE vault_id = ? AND (sequence, event_index, link_index) > (?, ?, ?)
          AND origin = 'manual' AND action = 'added' AND target_vault_id IN (?*)
        ORDER BY sequence, event_index, link_index LIMIT ?
        """,
        vaultId,
        sequence,
        event,
        link,
        targetVaultIds,
        limit);
  }
}
