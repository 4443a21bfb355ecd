package dev.skillstream.named;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.message.NamedReference;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Outline;
import dev.skillstream.query.Skill;
import dev.skillstream.query.Tables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The named references of one vault at a past moment, from two sources of which neither is enough.
 * The history of references outlives a purge and is read by index, but it holds no spellings, lists
 * only 20 places of an edge, and needs the graph role. The old texts have every place and its
 * spelling, but reading them costs as much as the vault is large. So the texts of a small vault are
 * read, and the history adds what they no longer say; a large vault has only the history.
 */
final class PastReferences {
  /** The largest vault whose past texts are read. */
  private static final int SMALL = 5_000;

  /** Places that only the history knows come after all that were read. */
  private static final int FIRST_ORDINAL = 1_000_000;

  private static final int SOURCES_AT_ONCE = 200;

  private static final String EDGES =
      """
      SELECT source_skill_id, source_id, target_skill_id, target_id, required, lines, forms
      FROM reference_change r
      WHERE basis = 'named' AND %s AND sequence <= ? AND action <> 'removed' AND NOT EXISTS (
        SELECT 1 FROM reference_change n
        WHERE n.basis = 'named' AND n.vault_id = r.vault_id AND n.source_skill_id = r.source_skill_id
          AND n.source_id = r.source_id AND n.target_id = r.target_id
          AND n.sequence <= ? AND (n.sequence, n.part) > (r.sequence, r.part))
      ORDER BY source_id, target_id
      """;

  private static final String SOURCES =
      "SELECT DISTINCT source_skill_id FROM reference_change WHERE basis = 'named' AND vault_id = ?"
          + " AND source_skill_id >= ?";

  private static final String LAST_VERSION =
      "SELECT MAX(sequence) FROM skill_version WHERE vault_id = ? AND sequence <= ?";

  private static final String ANY_PURGE =
      "SELECT p.skill_id FROM purge_log p JOIN skill_version v ON v.skill_id = p.skill_id AND"
          + " v.version = 1 WHERE v.vault_id = ? LIMIT 1";

  private final Tables tables;
  private final String vaultId;
  private final Function<Skill, List<NamedReference>> reader;
  private final long sequence;
  private final boolean small;
  private final boolean recorded;
  private final Map<String, List<NamedReference>> bySource = new HashMap<>();

  private record Edge(
      String sourceSkillId,
      String sourceId,
      String targetSkillId,
      String targetId,
      boolean required,
      String lines,
      String forms) {}

  PastReferences(Tables tables, String vaultId, Function<Skill, List<NamedReference>> reader) {
    this.tables = tables;
    this.vaultId = vaultId;
    this.reader = reader;
    sequence = tables.history().sequenceAt(vaultId, requireNonNull(tables.moment()));
    small = tables.skills().count(Set.of(vaultId)) <= SMALL;
    recorded =
        tables.sql().number("SELECT sequence FROM reference_head WHERE vault_id = ?", vaultId)
            >= tables.sql().number(LAST_VERSION, vaultId, sequence);
    if (!small && !recorded) {
      throw new NamedQueries.Behind();
    }
  }

  /** In order, from a source skill on, and read only as far as they are used. */
  Stream<NamedReference> all(String firstSkillId) {
    List<String> sources =
        (recorded && !namesOtherVaults() ? recordedSources(firstSkillId) : everySkill())
            .stream().filter(id -> id.compareTo(firstSkillId) >= 0).sorted().toList();
    return IntStream.iterate(0, from -> from < sources.size(), from -> from + SOURCES_AT_ONCE)
        .boxed()
        .flatMap(
            from -> from(sources.subList(from, Math.min(sources.size(), from + SOURCES_AT_ONCE))));
  }

  /** Every reference of the skills that name one of these. */
  Stream<NamedReference> near(Collection<String> targetIds) {
    return from(
        recorded
            ? edges("target_skill_id IN (?*) AND vault_id = ?", targetIds).stream()
                .map(Edge::sourceSkillId)
                .distinct()
                .toList()
            : everySkill());
  }

  /** Only the texts tell of these, since the history is kept vault by vault. */
  Stream<NamedReference> intoOtherVaults() {
    return namesOtherVaults() ? all("").filter(one -> one.targetVaultId() != null) : Stream.empty();
  }

  private boolean namesOtherVaults() {
    return small && !tables.uses().of(vaultId).isEmpty();
  }

  Stream<NamedReference> from(Collection<String> skillIds) {
    List<String> unread = skillIds.stream().filter(id -> !bySource.containsKey(id)).toList();
    if (!unread.isEmpty()) {
      unread.forEach(id -> bySource.put(id, new ArrayList<>()));
      if (small) {
        tables
            .skills()
            .byIds(unread)
            .forEach(skill -> requireNonNull(bySource.get(skill.id())).addAll(reader.apply(skill)));
      }
      if (recorded) {
        List<Edge> edges = edges("source_skill_id IN (?*) AND vault_id = ?", unread);
        if (small && tables.sql().first(String.class, ANY_PURGE, vaultId) != null) {
          // A purge erases a skill's former names and plugin too, so a text may now be read
          // wrongly.
          Set<String> had =
              edges.stream()
                  .map(edge -> edge.sourceId + edge.targetSkillId)
                  .collect(Collectors.toSet());
          unread.forEach(
              id ->
                  requireNonNull(bySource.get(id))
                      .removeIf(
                          one ->
                              one.targetVaultId() == null
                                  && !had.contains(one.sourceId() + one.targetSkillId())));
        }
        addUnread(edges);
      }
    }
    return skillIds.stream().flatMap(id -> requireNonNull(bySource.get(id)).stream());
  }

  /**
   * Adds the edges that no text gave: all in a large vault, and elsewhere those of purged texts.
   */
  private void addUnread(List<Edge> edges) {
    Map<String, NamedNode> nodes =
        tables
            .skills()
            .nodes(
                edges.stream().flatMap(edge -> Stream.of(edge.sourceId, edge.targetId)).toList());
    Set<String> read =
        edges.stream()
            .map(Edge::sourceSkillId)
            .distinct()
            .flatMap(id -> requireNonNull(bySource.get(id)).stream())
            .map(one -> one.sourceId() + one.targetSkillId())
            .collect(Collectors.toSet());
    for (Edge edge : edges) {
      NamedNode source = nodes.get(edge.sourceId);
      NamedNode target = nodes.get(edge.targetId);
      if (source == null || target == null || read.contains(edge.sourceId + edge.targetSkillId)) {
        continue;
      }
      List<NamedReference> references = requireNonNull(bySource.get(edge.sourceSkillId));
      String[] lines = edge.lines.split(",", -1);
      String[] forms = edge.forms.split(",", -1);
      for (int i = 0; i < lines.length; i++) {
        references.add(
            new NamedReference(
                edge.sourceSkillId,
                FIRST_ORDINAL + references.size(),
                edge.sourceId,
                source.skillSlug(),
                requireNonNullElse(source.path(), Drafts.MAIN_FILE),
                Integer.parseInt(lines[i]),
                target.skillSlug(),
                forms[i],
                edge.required,
                edge.targetSkillId,
                target.skillSlug(),
                target.path(),
                null));
      }
    }
  }

  private List<Edge> edges(String condition, Collection<String> skillIds) {
    return tables
        .sql()
        .list(Edge.class, EDGES.formatted(condition), skillIds, vaultId, sequence, sequence);
  }

  private List<String> recordedSources(String firstSkillId) {
    return tables.sql().list(String.class, SOURCES, vaultId, firstSkillId);
  }

  private List<String> everySkill() {
    return tables.skills().outlinesIn(Set.of(vaultId)).stream().map(Outline::id).toList();
  }
}
