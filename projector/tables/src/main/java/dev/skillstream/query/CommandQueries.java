package dev.skillstream.query;

import dev.skillstream.tables.Sql;
import dev.skillstream.value.Node;
import dev.skillstream.value.NodeType;
import dev.skillstream.wire.Words;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each of a vault's commands did, for its activity and for undoing it. */
public record CommandQueries(Sql sql) {

  private static final String COMMANDS =
      """
      SELECT c.vault_id, c.sequence, c.time, c.actor, COALESCE(u.name, c.actor), COALESCE(p.undoes, 0),
        COALESCE(p.rewritten_references, 0), COALESCE(p.rewritten_skills, 0)
      FROM command_log c LEFT JOIN app_user u ON u.id = c.actor
      LEFT JOIN command_purpose p ON p.vault_id = c.vault_id AND p.sequence = c.sequence
      WHERE c.vault_id = ?
      """;
  private static final String MADE_VERSIONS =
      " EXISTS (SELECT 1 FROM skill_version v WHERE v.vault_id = c.vault_id AND v.sequence ="
          + " c.sequence) ";
  private static final String CHANGED_LINKS =
      """
       EXISTS (SELECT 1 FROM link_change l WHERE l.vault_id = c.vault_id AND l.sequence = c.sequence
        AND l.origin = 'manual' AND l.target_vault_id IN (?*) %s)
      """;
  private static final String PURGES =
      " FROM purge_log g JOIN skill_version f ON f.skill_id = g.skill_id AND f.version = 1 WHERE"
          + " f.vault_id = ? ";
  private static final String LINK =
      """
      SELECT l.vault_id, l.action, l.cause, l.source_type, l.source_id, l.source_skill_id, l.target_type,
        l.target_id, l.target_skill_id, l.target_vault_id, l.kind, l.note
      """;
  private static final String LINKS_OF_COMMAND =
      " FROM link_change l WHERE vault_id = ? AND sequence = ? AND origin = 'manual' AND"
          + " target_vault_id IN (?*) ";

  /**
   * A command, with what its sender said it was for.
   *
   * @param undoes the command that it took back; 0 if none
   */
  public record Accepted(
      String vaultId,
      long sequence,
      String time,
      String actor,
      String actorName,
      long undoes,
      int rewrittenReferences,
      int rewrittenSkills) {}

  /** A manual link that was added or removed. */
  public record ManualChange(
      String vaultId,
      String action,
      String cause,
      String sourceType,
      String sourceId,
      String sourceSkillId,
      String targetType,
      String targetId,
      String targetSkillId,
      String targetVaultId,
      String kind,
      @Nullable String note) {

    public boolean isAddition() {
      return action.equals("added");
    }

    public Node source() {
      return new Node(Words.symbol(NodeType.class, sourceType), sourceId, sourceSkillId, vaultId);
    }

    public Node target() {
      return new Node(
          Words.symbol(NodeType.class, targetType), targetId, targetSkillId, targetVaultId);
    }

    /** No two manual links that exist at once have the same. */
    public List<String> key() {
      return List.of(sourceId, targetId, kind);
    }
  }

  /** Some of a command's link changes, and how many there are. */
  public record Sample(ManualChange first, long count) {}

  public @Nullable Accepted find(String vaultId, long sequence) {
    return sql.first(Accepted.class, COMMANDS + "AND c.sequence = ?", vaultId, sequence);
  }

  /**
   * The commands that changed skills, or manual links into the visible vaults, or purged. Newest
   * first.
   */
  public List<Long> before(String vaultId, long sequence, Collection<String> visible, int limit) {
    return sql.list(
        Long.class,
        "SELECT c.sequence FROM command_log c WHERE c.vault_id = ? AND c.sequence < ? AND ("
            + MADE_VERSIONS
            + "OR"
            + CHANGED_LINKS.formatted("")
            + "OR c.sequence IN (SELECT g.sequence"
            + PURGES
            + ")) ORDER BY c.sequence DESC LIMIT ?",
        vaultId,
        sequence,
        visible,
        vaultId,
        limit);
  }

  /**
   * A user's last command that changed skills, or that added or removed a link into a visible
   * vault.
   */
  public @Nullable Accepted latestBy(String vaultId, String actor, Collection<String> visible) {
    return sql.first(
        Accepted.class,
        COMMANDS
            + "AND c.actor = ? AND ("
            + MADE_VERSIONS
            + "OR"
            + CHANGED_LINKS.formatted("AND l.cause = 'manual'")
            + ") ORDER BY c.sequence DESC LIMIT 1",
        vaultId,
        actor,
        visible);
  }

  /** The last command that took this one back; 0 if none did. */
  public long undoneBy(Accepted command) {
    return sql.number(
        "SELECT MAX(sequence) FROM command_purpose WHERE vault_id = ? AND undoes = ?",
        command.vaultId,
        command.sequence);
  }

  /** The versions that a command made, by slug. */
  public List<HistoryQueries.Version> versionsOf(Accepted command) {
    return sql.list(
        HistoryQueries.Version.class,
        HistoryQueries.VERSIONS + "WHERE vault_id = ? AND sequence = ? ORDER BY slug, skill_id",
        command.vaultId,
        command.sequence);
  }

  public @Nullable String skillPurgedBy(Accepted command) {
    return sql.first(
        String.class,
        "SELECT g.skill_id" + PURGES + "AND g.sequence = ?",
        command.vaultId,
        command.sequence);
  }

  /** The links into visible vaults that a command was told to add or remove. */
  public List<ManualChange> linksSetBy(Accepted command, Collection<String> visible) {
    return sql.list(
        ManualChange.class,
        LINK + LINKS_OF_COMMAND + "AND cause = 'manual' ORDER BY event_index, link_index",
        command.vaultId,
        command.sequence,
        visible);
  }

  /**
   * The manual links into visible vaults that a command added or removed; null if there are none.
   *
   * @param told true for those that it was told to, and false for those that came or went with an
   *     end
   */
  public @Nullable Sample links(
      Accepted command, String action, boolean told, Collection<String> visible) {
    String which =
        LINKS_OF_COMMAND + "AND action = ? AND cause " + (told ? "=" : "<>") + " 'manual'";
    Object[] arguments = {command.vaultId, command.sequence, visible, action};
    ManualChange first =
        sql.first(
            ManualChange.class,
            LINK + which + " ORDER BY event_index, link_index LIMIT 1",
            arguments);
    return first == null
        ? null
        : new Sample(first, sql.number("SELECT COUNT(*)" + which, arguments));
  }

  /** The manual links from a skill or its files. */
  public List<StoredLink> manualFrom(String skillId) {
    return sql.list(
        StoredLink.class,
        LinkQueries.LINKS + "WHERE source_skill_id = ? AND origin = 'manual'",
        skillId);
  }

  /**
   * The manual links from and to a skill that a deletion severed, and that are still missing though
   * both their ends exist, in whichever vaults.
   *
   * @param deletedAt when the skill, or some of its files, went. A link that was already missing
   *     then counts only if its other end has been restored since
   */
  public List<ManualChange> severed(String skillId, String deletedAt) {
    String ended =
        LINK
            + """
            FROM ended_link e CROSS JOIN link_change l
            WHERE e.%1$s_skill_id = ? AND l.vault_id = e.vault_id AND l.sequence = e.sequence
              AND l.event_index = e.event_index AND l.link_index = e.link_index AND l.origin = 'manual'
              AND (e.ended_at >= ? OR EXISTS (SELECT 1 FROM skill_version v
                WHERE v.skill_id = e.%2$s_skill_id AND v.time >= ? AND v.action = 'restored'))
              AND NOT EXISTS (SELECT 1 FROM link_change m
                JOIN dropped_link d ON d.vault_id = m.vault_id AND d.link_id = m.link_id
                WHERE m.origin = 'manual' AND m.target_skill_id = l.target_skill_id AND m.source_id = l.source_id
                  AND m.target_id = l.target_id AND m.kind = l.kind AND m.sequence >= l.sequence)
              AND NOT EXISTS (SELECT 1 FROM skill_link k WHERE k.source_skill_id = l.source_skill_id
                AND k.source_id = l.source_id AND k.target_id = l.target_id AND k.kind = l.kind)
            ORDER BY e.sequence, e.event_index, e.link_index
            """;
    Map<List<String>, ManualChange> last = new LinkedHashMap<>();
    for (String query :
        List.of(ended.formatted("source", "target"), ended.formatted("target", "source"))) {
      sql.list(ManualChange.class, query, skillId, deletedAt, deletedAt)
          .forEach(link -> last.put(link.key(), link));
    }
    last.values().removeIf(link -> !link.cause.endsWith("_deleted"));
    Set<String> live =
        new Tables(sql)
            .skills()
            .nodes(
                last.values().stream()
                    .flatMap(link -> Stream.of(link.sourceId, link.targetId))
                    .toList())
            .keySet();
    return last.values().stream()
        .filter(link -> live.contains(link.sourceId) && live.contains(link.targetId))
        .toList();
  }
}
