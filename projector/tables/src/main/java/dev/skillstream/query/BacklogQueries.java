package dev.skillstream.query;

import dev.skillstream.tables.Sql;

/** How far behind a vault's writes the things that follow them are. */
public record BacklogQueries(Sql sql) {
  /** The last command that the history of references shows; 0 if there is no graph. */
  public long graphSequence(String vaultId) {
    return sql.number("SELECT sequence FROM reference_head WHERE vault_id = ?", vaultId);
  }

  /** Whether later commands made more than so many versions. It reads no more than those. */
  public boolean hasVersionsAfter(String vaultId, long sequence, int count) {
    return sql.number(
            "SELECT sequence FROM skill_version WHERE vault_id = ? AND sequence > ? ORDER BY"
                + " sequence LIMIT 1 OFFSET ?",
            vaultId,
            sequence,
            count)
        > 0;
  }
}
