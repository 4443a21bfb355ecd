package dev.skillstream.query;

import dev.skillstream.tables.Sql;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Proposals. Callers decide who may see them. */
public record ProposalQueries(Sql sql) {
  private static final String PROPOSALS =
      """
      SELECT p.id, p.vault_id, p.author_id, COALESCE(a.name, p.author_id), p.title, p.status, p.note, p.opened_sequence, p.opened_at,
        COALESCE(p.closed_sequence, 0), p.closed_at, COALESCE(c.name, p.closed_by), p.draft_hash, p.has_draft
      FROM proposal p LEFT JOIN app_user a ON a.id = p.author_id LEFT JOIN app_user c ON c.id = p.closed_by
      """;
  private static final String VISIBLE =
      "WHERE p.vault_id IN (?*) AND (p.author_id = ? OR p.vault_id IN (?*)) ";

  /** A row of {@code proposal}, with its users' names. */
  public record Row(
      String id,
      String vaultId,
      String authorId,
      String author,
      String title,
      String status,
      @Nullable String note,
      long openedSequence,
      String openedAt,
      long closedSequence,
      @Nullable String closedAt,
      @Nullable String closedBy,
      String draftHash,
      boolean hasDraft) {}

  /**
   * Whose proposals to give: all of the {@code managed} vaults, and in the others of {@code
   * vaultIds} those of one user.
   */
  public record Reach(Collection<String> vaultIds, String userId, Collection<String> managed) {}

  /** Newest first, starting after a time and an id. An empty status stands for all. */
  public List<Row> page(Reach reach, String status, String afterTime, String afterId, int limit) {
    return sql.list(
        Row.class,
        PROPOSALS
            + VISIBLE
            + "AND (? = '' OR p.status = ?) AND (p.opened_at, p.id) < (?, ?) ORDER BY p.opened_at"
            + " DESC, p.id DESC LIMIT ?",
        reach.vaultIds,
        reach.userId,
        reach.managed,
        status,
        status,
        afterTime,
        afterId,
        limit);
  }

  /** Up to two whose ids start like this. */
  public List<Row> startingWith(Reach reach, String start) {
    return sql.list(
        Row.class,
        PROPOSALS + VISIBLE + "AND p.id >= ? AND p.id < ? LIMIT 2",
        reach.vaultIds,
        reach.userId,
        reach.managed,
        start,
        start + "g");
  }

  public @Nullable Row byId(String id) {
    return sql.first(Row.class, PROPOSALS + "WHERE p.id = ?", id);
  }

  /** The one that a command applied. */
  public @Nullable Row appliedBy(String vaultId, long sequence) {
    return sql.first(
        Row.class,
        PROPOSALS + "WHERE p.vault_id = ? AND p.closed_sequence = ? AND p.status = 'approved'",
        vaultId,
        sequence);
  }

  /** Whether the draft that a command wrote has been erased since. */
  public boolean isErased(String vaultId, long openedSequence) {
    return sql.number(
            "SELECT COUNT(*) FROM proposal WHERE vault_id = ? AND opened_sequence = ? AND has_draft"
                + " = 0",
            vaultId,
            openedSequence)
        > 0;
  }

  /** Those that were closed before a time, and still have their drafts. */
  public List<Row> closedBefore(Instant time) {
    return sql.list(Row.class, PROPOSALS + "WHERE p.has_draft = 1 AND p.closed_at < ?", time);
  }
}
