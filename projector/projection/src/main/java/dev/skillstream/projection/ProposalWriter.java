package dev.skillstream.projection;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.event.Event;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.Purges;

/** The rows of proposals. */
final class ProposalWriter {
  private ProposalWriter() {}

  static void write(Sql sql, ProposalWritten proposal, Event event, String time) {
    String id = proposal.getProposalId();
    String action = proposal.getAction();
    if (action.equals(ProposalWords.OPENED)) {
      sql.update(
          "INSERT INTO proposal (id, vault_id, author_id, title, status, opened_sequence,"
              + " opened_at, draft_hash, has_draft) VALUES (?, ?, ?, ?, 'open', ?, ?, ?, 1)",
          id,
          event.getVaultId(),
          proposal.getAuthorId(),
          requireNonNullElse(proposal.getText(), ""),
          event.getSequence(),
          time,
          proposal.getHash());
      return;
    }
    sql.update(
        "UPDATE proposal SET status = ?, note = ?, closed_sequence = ?, closed_at = ?, closed_by ="
            + " ? WHERE id = ? AND status = 'open'",
        action,
        proposal.getText(),
        event.getSequence(),
        time,
        event.getActor(),
        id);
    sql.update("UPDATE proposal SET has_draft = ? WHERE id = ?", proposal.getPieces() > 0, id);
    // A draft that is only no longer needed is not worth rewriting the database's files for.
    if (action.equals(ProposalWords.PURGED)) {
      sql.update("UPDATE proposal SET title = ?, note = NULL WHERE id = ?", Purges.TEXT, id);
      Vacuum.request(sql);
    }
  }
}
