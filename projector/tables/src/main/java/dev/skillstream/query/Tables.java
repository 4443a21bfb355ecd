package dev.skillstream.query;

import dev.skillstream.tables.Eras;
import dev.skillstream.tables.Sql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The tables on one snapshot, as they are or as they were. A query about the past is the very query
 * about the present, run behind definitions that rebuild three tables from their history.
 */
public record Tables(Sql sql, @Nullable Moment moment) {
  // A skill is reached through its first version, so its id leads to one look-up, not one for each.
  // Links have no sequence: those that came later in the moment's millisecond are found in the log.
  private static final String PAST =
      """
      WITH skill AS NOT MATERIALIZED (
        SELECT f.skill_id AS id, h.*, h.time AS updated_at FROM skill_version f JOIN skill_version h
          ON h.skill_id = f.skill_id AND h.version = (
            SELECT n.version FROM skill_version n WHERE n.skill_id = f.skill_id AND n.time <= :time AND %2$s
            ORDER BY n.time DESC, n.version DESC LIMIT 1)
        WHERE f.version = 1 AND h.action <> 'deleted'
      ), skill_resource AS NOT MATERIALIZED (
        SELECT h.resource_id AS id, h.*, h.time AS updated_at FROM resource_version h
        WHERE h.action <> 'removed' AND %1$s AND NOT EXISTS (
          SELECT 1 FROM resource_version n WHERE n.resource_id = h.resource_id AND n.sequence > h.sequence AND %2$s)
      ), later_link AS NOT MATERIALIZED (
        SELECT link_id FROM link_change WHERE vault_id = :vault AND action = 'added' AND sequence > :sequence
          AND sequence < COALESCE((
            SELECT sequence FROM command_log WHERE vault_id = :vault AND sequence > :sequence AND time > :time
            ORDER BY sequence LIMIT 1), 9223372036854775807)
      ), skill_link AS NOT MATERIALIZED (
        SELECT id, vault_id, source_type, source_id, source_skill_id, target_type, target_id, target_skill_id,
          target_vault_id, kind, origin, note, created_at
        FROM present_link
        WHERE created_at <= :time AND (created_at < :time OR id NOT IN (SELECT link_id FROM later_link))
        UNION ALL
        SELECT l.link_id, e.vault_id, l.source_type, l.source_id, e.source_skill_id, l.target_type, l.target_id,
          e.target_skill_id, l.target_vault_id, l.kind, l.origin, l.note, e.created_at
        FROM ended_link e CROSS JOIN link_change l
        WHERE e.era IN %3$s AND e.created_at <= :time AND e.ended_at >= :time
          AND (e.ended_at > :time OR (e.vault_id = :vault AND e.sequence > :sequence))
          AND l.vault_id = e.vault_id AND l.sequence = e.sequence AND l.event_index = e.event_index
          AND l.link_index = e.link_index
          AND (e.created_at < :time OR l.link_id NOT IN (SELECT link_id FROM later_link))
      )
      """
          .formatted(cut("h"), cut("n"), Eras.around(":time"));
  private static final Pattern PARAMETER = Pattern.compile(":(time|vault|sequence)");
  private static final List<String> PARAMETERS =
      PARAMETER.matcher(PAST).results().map(found -> found.group(1)).toList();
  private static final String PAST_WITH_MARKS = PARAMETER.matcher(PAST).replaceAll("?");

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

  public UseQueries uses() {
    return new UseQueries(this);
  }

  /** Always of the present. */
  public UsageQueries usage() {
    return new UsageQueries(sql);
  }

  public ReferenceQueries references() {
    return new ReferenceQueries(sql);
  }

  public ProposalQueries proposals() {
    return new ProposalQueries(sql);
  }

  public TeamQueries teams() {
    return new TeamQueries(sql);
  }

  public ShareQueries shares() {
    return new ShareQueries(sql);
  }

  public CommitQueries commits() {
    return new CommitQueries(sql);
  }

  public CommandQueries commands() {
    return new CommandQueries(sql);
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
    return moment == null ? query : PAST_WITH_MARKS + query;
  }

  private Object[] bound(Object[] arguments) {
    if (moment == null) {
      return arguments;
    }
    List<Object> all = new ArrayList<>();
    for (String name : PARAMETERS) {
      all.add(
          switch (name) {
            case "time" -> moment.time();
            case "vault" -> moment.vaultId();
            default -> moment.sequence();
          });
    }
    Collections.addAll(all, arguments);
    return all.toArray();
  }

  private static String cut(String row) {
    return "CASE WHEN %1$s.vault_id = :vault THEN %1$s.sequence <= :sequence ELSE %1$s.time <= :time END"
        .formatted(row);
  }
}
