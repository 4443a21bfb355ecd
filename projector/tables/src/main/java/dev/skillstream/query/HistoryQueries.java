package dev.skillstream.query;

import dev.skillstream.message.HistoryMessages;
import dev.skillstream.tables.Sql;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Nodes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What happened, in the order of each vault's sequence numbers. */
public record HistoryQueries(Sql sql) {
  private static final String COMMANDS =
      "SELECT vault_id, sequence, command_id, actor, time FROM command_log ";
  static final String VERSIONS =
      "SELECT skill_id, version, vault_id, sequence, time, actor, actor_name, action, changed,"
          + " slug, name FROM skill_history ";

  /**
   * One version of a skill.
   *
   * @param action created, updated, deleted or restored
   * @param changed the fields that an update changed, with commas between them
   */
  public record Version(
      String skillId,
      int version,
      String vaultId,
      long sequence,
      String time,
      String actor,
      String actorName,
      String action,
      String changed,
      String slug,
      String name) {
    public Node node() {
      return Nodes.skill(vaultId, skillId);
    }

    public boolean isDeletion() {
      return action.equals("deleted");
    }

    public Moment moment() {
      return new Moment(time, vaultId, sequence);
    }
  }

  /** A resource that was added, updated or removed. */
  public record FileChange(long sequence, String action, String path) {}

  /** An accepted command that changed something. */
  public record Logged(
      String vaultId, long sequence, String commandId, String actor, String time) {}

  /** A row of {@code link_change}, with its command. */
  public record LinkChange(
      long sequence,
      int eventIndex,
      String commandId,
      String actor,
      String time,
      String action,
      String cause,
      String linkId,
      String sourceType,
      String sourceId,
      String sourceSkillId,
      String targetType,
      String targetId,
      String targetSkillId,
      String targetVaultId,
      String kind,
      String origin,
      @Nullable String note) {}

  /** The vault's last command in the tables; 0 if there is none. */
  public long sequenceOf(String vaultId) {
    return sql.number("SELECT MAX(sequence) FROM command_log WHERE vault_id = ?", vaultId);
  }

  /** The vault's last command before a time; 0 if there is none. */
  public long sequenceBefore(String vaultId, String time) {
    return sql.number(
        "SELECT sequence FROM command_log WHERE vault_id = ? AND time < ? ORDER BY sequence DESC"
            + " LIMIT 1",
        vaultId,
        time);
  }

  public @Nullable Logged command(String vaultId, long sequence) {
    return sql.first(
        Logged.class, COMMANDS + "WHERE vault_id = ? AND sequence = ?", vaultId, sequence);
  }

  /** The latest, since an id may be used again once it is forgotten. */
  public @Nullable Logged command(String commandId) {
    return sql.first(Logged.class, COMMANDS + "WHERE command_id = ? ORDER BY time DESC", commandId);
  }

  /** The versions that one command made. */
  public List<Version> madeBy(Logged command) {
    return sql.list(
        Version.class,
        VERSIONS + "WHERE vault_id = ? AND sequence = ?",
        command.vaultId,
        command.sequence);
  }

  public List<Version> versions(String skillId, int after, int limit) {
    return sql.list(
        Version.class,
        VERSIONS + "WHERE skill_id = ? AND version > ? ORDER BY version LIMIT ?",
        skillId,
        after,
        limit);
  }

  public @Nullable Version version(String skillId, int version) {
    return sql.first(
        Version.class, VERSIONS + "WHERE skill_id = ? AND version = ?", skillId, version);
  }

  /** Where a skill stands in lists, also after its deletion. */
  public SkillQueries.@Nullable After placeOf(String skillId, Collection<String> vaultIds) {
    return sql.first(
        SkillQueries.After.class,
        "SELECT created_at, skill_id FROM skill_version WHERE skill_id = ? AND version = 1 AND"
            + " vault_id IN (?*)",
        skillId,
        vaultIds);
  }

  /** The version that a skill had after a command of its vault; 0 if it had none. */
  public int versionAt(String skillId, long sequence) {
    return (int)
        sql.number(
            "SELECT MAX(version) FROM skill_version WHERE skill_id = ? AND sequence <= ?",
            skillId,
            sequence);
  }

  /** The command that last changed a skill; 0 if there is no such skill. */
  public long lastSequenceOf(String skillId) {
    return sql.number(
        "SELECT sequence FROM skill_version WHERE skill_id = ? ORDER BY version DESC LIMIT 1",
        skillId);
  }

  /** Also of a deleted skill. */
  public @Nullable Version latest(String skillId) {
    return sql.first(
        Version.class, VERSIONS + "WHERE skill_id = ? ORDER BY version DESC LIMIT 1", skillId);
  }

  /** The last version of the skill that most recently had a slug. */
  public @Nullable Version lastOfFormerHolder(Collection<String> vaultIds, String slug) {
    String id =
        sql.first(
            String.class,
            "SELECT skill_id FROM skill_version WHERE slug = ? AND vault_id IN (?*) ORDER BY time"
                + " DESC LIMIT 1",
            slug,
            vaultIds);
    return id == null ? null : latest(id);
  }

  /** The deletions of the skills that had this slug and have not been restored, latest first. */
  public List<Version> deleted(Collection<String> vaultIds, String slug, int limit) {
    return sql.list(
        Version.class,
        VERSIONS
            + """
            h WHERE slug = ? AND vault_id IN (?*) AND action = 'deleted' AND NOT EXISTS (
              SELECT 1 FROM skill_version n WHERE n.skill_id = h.skill_id AND n.version > h.version)
            ORDER BY time DESC LIMIT ?
            """,
        slug,
        vaultIds,
        limit);
  }

  /** Newest first, starting after the given version. */
  public List<Version> activity(
      String vaultId, long beforeSequence, String afterSkillId, int limit) {
    return sql.list(
        Version.class,
        VERSIONS
            + "WHERE vault_id = ? AND sequence <= ? AND (sequence < ? OR skill_id > ?) ORDER BY"
            + " sequence DESC, skill_id LIMIT ?",
        vaultId,
        beforeSequence,
        beforeSequence,
        afterSkillId,
        limit);
  }

  public List<FileChange> fileChanges(Version version) {
    return sql.list(
        FileChange.class,
        "SELECT sequence, action, path FROM resource_version WHERE skill_id = ? AND sequence = ?"
            + " ORDER BY path",
        version.skillId,
        version.sequence);
  }

  /** The path that a resource had last. */
  public @Nullable String lastPath(String resourceId) {
    return sql.first(
        String.class,
        "SELECT path FROM resource_version WHERE resource_id = ? ORDER BY sequence DESC LIMIT 1",
        resourceId);
  }

  /** Whole deltas after the given one: about {@code limit} rows, and more to finish the last. */
  public List<LinkChange> linkChanges(
      String vaultId, long afterSequence, int afterEvent, int limit) {
    List<LinkChange> rows = new ArrayList<>();
    sql.scan(
        LinkChange.class,
        row -> {
          LinkChange last = rows.size() < limit ? row : rows.get(rows.size() - 1);
          return last.sequence == row.sequence
              && last.eventIndex == row.eventIndex
              && rows.add(row);
        },
        """
        SELECT l.sequence, event_index, command_id, actor, l.time, action, cause, link_id, source_type, source_id,
               source_skill_id, target_type, target_id, target_skill_id, target_vault_id, kind, origin, note
        FROM link_change l JOIN command_log c ON c.vault_id = l.vault_id AND c.sequence = l.sequence
        WHERE l.vault_id = ? AND (l.sequence, event_index) > (?, ?)
        ORDER BY l.sequence, event_index, link_index
        """,
        vaultId,
        afterSequence,
        afterEvent);
    return rows;
  }

  /**
   * The users who have changed a skill in some vaults, or a manual link from those into the visible
   * ones.
   */
  public List<HistoryMessages.Actor> actors(
      Collection<String> vaultIds, Collection<String> visible) {
    return sql.list(
        HistoryMessages.Actor.class,
        """
        SELECT id, name FROM app_user WHERE id IN (
          SELECT actor FROM skill_version WHERE vault_id IN (?*)
          UNION SELECT c.actor FROM link_change l
          JOIN command_log c ON c.vault_id = l.vault_id AND c.sequence = l.sequence
          WHERE l.vault_id IN (?*) AND l.origin = 'manual' AND l.target_vault_id IN (?*))
        ORDER BY name
        """,
        vaultIds,
        vaultIds,
        visible);
  }

  /** The vault's last command at a moment; 0 if there is none. */
  public long sequenceAt(String vaultId, Moment moment) {
    return moment.vaultId().equals(vaultId)
        ? moment.sequence()
        : sql.number(
            "SELECT sequence FROM command_log WHERE vault_id = ? AND time <= ? ORDER BY sequence"
                + " DESC LIMIT 1",
            vaultId,
            moment.time());
  }
}
