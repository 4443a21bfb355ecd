package dev.skillstream.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Skills, their resources and their content. Callers decide who may see them. */
public record SkillQueries(Tables tables) {
  private static final String SKILLS =
      """
      SELECT id, vault_id, version, slug, name, description, markdown_hash, frontmatter, header, metadata,
             source_url, source_identifier, created_by, created_at, updated_at FROM skill
      """;
  private static final String RESOURCES =
      """
      SELECT id, skill_id, path, kind, content_hash, size, is_binary, metadata, created_at, updated_at
      FROM skill_resource
      """;
  private static final String SKILL_NODES =
      "SELECT id, id, vault_id, slug, name, NULL, NULL FROM skill ";
  private static final String RESOURCE_NODES =
      """
      SELECT r.id, s.id, s.vault_id, s.slug, s.name, r.path, r.metadata
      FROM skill_resource r JOIN skill s ON s.id = r.skill_id
      """;
  private static final Comparator<Skill> NEWEST_FIRST =
      Comparator.comparing(Skill::createdAt, Comparator.reverseOrder()).thenComparing(Skill::id);

  /** The last skill of a page. Both values are fixed for life, so paging never skips or repeats. */
  public record After(String createdAt, String id) {
    public static final After START = new After("A", "");
  }

  public @Nullable Skill byId(String id) {
    return tables.first(Skill.class, SKILLS + "WHERE id = ?", id);
  }

  public @Nullable String vaultOf(String skillId) {
    return tables.first(String.class, "SELECT vault_id FROM skill WHERE id = ?", skillId);
  }

  public List<Skill> byIds(Collection<String> ids) {
    return tables.list(Skill.class, SKILLS + "WHERE id IN (?*)", ids);
  }

  public List<Skill> bySlug(Collection<String> vaultIds, String slug) {
    return tables.list(Skill.class, SKILLS + "WHERE slug = ? AND vault_id IN (?*)", slug, vaultIds);
  }

  /**
   * Newest first. Each vault is read in the order of its index, so a page costs the same in any.
   */
  public List<Skill> page(
      Collection<String> vaultIds, After after, int limit, Predicate<Skill> filter) {
    List<Skill> found = new ArrayList<>();
    for (String vaultId : vaultIds) {
      int full = found.size() + limit;
      tables.scan(
          Skill.class,
          skill -> !(filter.test(skill) && found.add(skill) && found.size() == full),
          SKILLS
              + "WHERE vault_id = ? AND created_at <= ? AND (created_at < ? OR id > ?) ORDER BY"
              + " created_at DESC, id",
          vaultId,
          after.createdAt,
          after.createdAt,
          after.id);
    }
    return found.stream().sorted(NEWEST_FIRST).limit(limit).toList();
  }

  public long count(Collection<String> vaultIds) {
    return tables
        .list(Long.class, "SELECT COUNT(*) FROM skill WHERE vault_id IN (?*)", vaultIds)
        .get(0);
  }

  public long countOutside(String vaultId) {
    return tables
        .list(Long.class, "SELECT COUNT(*) FROM skill WHERE vault_id <> ?", vaultId)
        .get(0);
  }

  public List<Resource> resources(String skillId) {
    return tables.list(Resource.class, RESOURCES + "WHERE skill_id = ? ORDER BY path", skillId);
  }

  public List<Resource> resourcesOf(Collection<String> skillIds) {
    return tables.list(
        Resource.class, RESOURCES + "WHERE skill_id IN (?*) ORDER BY skill_id, path", skillIds);
  }

  /** Null if it has been purged. */
  public byte @Nullable [] content(String skillId, String hash) {
    return tables
        .sql()
        .first(
            byte[].class,
            "SELECT bytes FROM content WHERE skill_id = ? AND hash = ?",
            skillId,
            hash);
  }

  /** The first bytes of some content. */
  public byte @Nullable [] start(String skillId, String hash, int length) {
    return tables
        .sql()
        .first(
            byte[].class,
            "SELECT COALESCE(substr(bytes, 1, ?), bytes) FROM content WHERE skill_id = ? AND hash ="
                + " ?",
            length,
            skillId,
            hash);
  }

  /** Null if it has been purged. */
  public @Nullable String markdown(Skill skill) {
    byte[] bytes = content(skill.id(), skill.markdownHash());
    return bytes == null ? null : new String(bytes, UTF_8);
  }

  /** Names skills and resources, in one query. Ids that name nothing are left out. */
  public Map<String, NamedNode> nodes(Collection<String> ids) {
    Map<String, NamedNode> nodes = new HashMap<>();
    if (!ids.isEmpty()) {
      tables
          .list(
              NamedNode.class,
              SKILL_NODES + "WHERE id IN (?*) UNION ALL " + RESOURCE_NODES + "WHERE r.id IN (?*)",
              ids,
              ids)
          .forEach(node -> nodes.put(node.id(), node));
    }
    return nodes;
  }

  /** Skills whose name or slug contains the text, by name. */
  public List<NamedNode> skillsContaining(Collection<String> vaultIds, String text, int limit) {
    return containing(
        SKILL_NODES
            + "WHERE vault_id IN (?*) AND lower(name || ' ' || slug) LIKE ? ORDER BY name, id",
        vaultIds,
        text,
        limit,
        NamedNode::skillSlug);
  }

  /** Resources whose path or skill name contains the text, by path. */
  public List<NamedNode> resourcesContaining(Collection<String> vaultIds, String text, int limit) {
    return containing(
        RESOURCE_NODES
            + "WHERE r.vault_id IN (?*) AND lower(s.name || ' ' || r.path) LIKE ? ORDER BY r.path,"
            + " r.id",
        vaultIds,
        text,
        limit,
        node -> String.valueOf(node.path()));
  }

  /** When a skill last changed, or a target that it mentions was renamed, deleted or restored. */
  public String renderingChangedAt(Skill skill) {
    return tables
        .list(
            String.class,
            """
            SELECT MAX(time) FROM (
              SELECT updated_at AS time FROM skill WHERE id = ?
              UNION ALL SELECT since FROM broken_mention WHERE source_skill_id = ?
              UNION ALL SELECT CASE WHEN l.created_at > s.renamed_at THEN l.created_at ELSE s.renamed_at END
                FROM skill_link l JOIN skill s ON s.id = l.target_skill_id
                WHERE l.source_skill_id = ? AND l.kind = 'mention'
              UNION ALL SELECT r.renamed_at FROM skill_link l JOIN skill_resource r ON r.id = l.target_id
                WHERE l.source_skill_id = ? AND l.kind = 'mention'
            ) times
            """,
            skill.id(),
            skill.id(),
            skill.id(),
            skill.id())
        .get(0);
  }

  // The databases fold only ASCII alike, so LIKE narrows the rows down and Java has the last word.
  private List<NamedNode> containing(
      String query,
      Collection<String> vaultIds,
      String text,
      int limit,
      Function<NamedNode, String> second) {
    String lower = text.toLowerCase(Locale.ROOT);
    List<NamedNode> found = new ArrayList<>();
    tables.scan(
        NamedNode.class,
        node -> {
          if (Stream.of(node.skillName(), second.apply(node))
              .anyMatch(field -> field.toLowerCase(Locale.ROOT).contains(lower))) {
            found.add(node);
          }
          return found.size() < limit;
        },
        query,
        vaultIds,
        "%" + lower.replaceAll("[^a-z0-9 ./-]+", "%") + "%");
    return found;
  }
}
