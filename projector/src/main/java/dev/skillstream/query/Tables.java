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
  // A link's vault id is made an expression, or SQLite would search by it and not by the link's
  // ends.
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
        SELECT link_id AS id, vault_id || '' AS vault_id, source_type, source_id, source_skill_id, target_type, target_id,
               target_skill_id, target_vault_id, kind, origin, note, time AS created_at
        FROM link_change h WHERE h.action = 'added' AND %1$s AND NOT EXISTS (
          SELECT 1 FROM link_change n
          WHERE n.source_skill_id = h.source_skill_id AND n.link_id = h.link_id AND n.action = 'removed'
            AND n.sequence > h.sequence AND n.source_id = h.source_id AND n.target_id = h.target_id AND %2$s)
      )
      """
          .formatted(cut("h"), cut("n"));
  private static final int CUTS = 6;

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

  public TeamQueries teams() {
    return new TeamQueries(sql);
  }

  public HistoryQueries history() {
    return new HistoryQueries(sql);
  }

  <T> List<T> list(Class<T> type, String query, Object... arguments) {
    return sql.list(type, text(query), bound(arguments));
  }

  <T> @Nullable T first(Class<T> type, String query, Object... arguments) {
    List<T> rows = list(type, query, arguments);
    return rows.isEmpty() ? null : rows.get(0);
  }

  <T> void scan(Class<T> type, Predicate<T> visitor, String query, Object... arguments) {
    sql.scan(type, visitor, text(query), bound(arguments));
  }

  private String text(String query) {
    return moment == null ? query : PAST + query;
  }

  private Object[] bound(Object[] arguments) {
    if (moment == null) {
      return arguments;
    }
    List<Object> all = new ArrayList<>();
    for (int i = 0; i < CUTS; i++) {
      Collections.addAll(all, moment.vaultId(), moment.sequence(), moment.time());
    }
    Collections.addAll(all, arguments);
    return all.toArray();
  }

  private static String cut(String row) {
    return "CASE WHEN %1$s.vault_id = ? THEN %1$s.sequence <= ? ELSE %1$s.time <= ? END"
        .formatted(row);
  }
}
