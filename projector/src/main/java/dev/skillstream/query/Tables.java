package dev.skillstream.query;

import dev.skillstream.tables.Sql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The tables on one snapshot, as they are or as they were. A query about the past is the very query
 * about the present, run behind definitions that rebuild three tables from their history.
 */
public record Tables(Sql sql, @Nullable Moment moment) {
  private static final String PAST =
      """
      WITH skill AS NOT MATERIALIZED (
        SELECT h.skill_id AS id, h.*, h.time AS updated_at FROM skill_version h
        WHERE h.action <> 'deleted' AND %1$s AND NOT EXISTS (
          SELECT 1 FROM skill_version n
          WHERE n.skill_id = h.skill_id AND n.version = h.version + 1 AND %2$s)
      ), skill_resource AS NOT MATERIALIZED (
        SELECT h.resource_id AS id, h.*, h.time AS updated_at FROM resource_version h
        WHERE h.action <> 'removed' AND %1$s AND NOT EXISTS (
          SELECT 1 FROM resource_version n
          WHERE n.resource_id = h.resource_id AND n.sequence > h.sequence AND %2$s)
      ), skill_link AS NOT MATERIALIZED (
        SELECT link_id AS id, vault_id, source_type, source_id, source_skill_id, target_type, target_id,
               target_skill_id, target_vault_id, kind, origin, note, MIN(time) AS created_at
        FROM link_change h WHERE %1$s
        GROUP BY link_id, vault_id, source_type, source_id, source_skill_id, target_type, target_id,
                 target_skill_id, target_vault_id, kind, origin, note
        HAVING COUNT(*) = 1
      )
      """
          .formatted(cut("h"), cut("n"));
  private static final int CUTS = 5;

  public Tables(Sql sql) {
    this(sql, null);
  }

  public Tables at(@Nullable Moment other) {
    return new Tables(sql, other);
  }

  public SkillQueries skills() {
    return new SkillQueries(this);
  }

  public LinkQueries links() {
    return new LinkQueries(this);
  }

  /** Always of the present: who may read the past is decided by who may read now. */
  public AccessQueries access() {
    return new AccessQueries(sql);
  }

  public HistoryQueries history() {
    return new HistoryQueries(sql);
  }

  <T> List<T> list(Class<T> type, String query, Object... arguments) {
    List<T> rows = new ArrayList<>();
    scan(type, rows::add, query, arguments);
    return rows;
  }

  <T> @Nullable T first(Class<T> type, String query, Object... arguments) {
    List<T> rows = list(type, query, arguments);
    return rows.isEmpty() ? null : rows.get(0);
  }

  <T> void scan(Class<T> type, Predicate<T> visitor, String query, Object... arguments) {
    if (moment == null) {
      sql.scan(type, visitor, query, arguments);
      return;
    }
    List<Object> all = new ArrayList<>();
    for (int i = 0; i < CUTS; i++) {
      Collections.addAll(all, moment.vaultId(), moment.sequence(), moment.time());
    }
    Collections.addAll(all, arguments);
    sql.scan(type, visitor, PAST + query, all.toArray());
  }

  private static String cut(String row) {
    return "CASE WHEN %1$s.vault_id = ? THEN %1$s.sequence <= ? ELSE %1$s.time <= ? END"
        .formatted(row);
  }
}
