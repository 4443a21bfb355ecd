package dev.skillstream.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.wire.Limits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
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
  private static final String OUTLINES =
      "SELECT id, vault_id, slug, name, markdown_hash, created_at, updated_at FROM skill ";
  private static final String AFTER =
      "WHERE vault_id = ? AND created_at <= ? AND (created_at < ? OR id > ?) ORDER BY created_at"
          + " DESC, id";
  private static final int PAGE_SIZE = 16 * Limits.MIB;
  private static final int NODE_SIZE = 400;
  private static final String SKILL_NODES =
      "SELECT id, id, vault_id, slug, name, NULL, NULL FROM skill ";
  private static final String RESOURCE_NODE =
      """
      SELECT r.id, s.id, s.vault_id, s.slug, s.name, r.path,
        CASE WHEN r.metadata LIKE '%title%' THEN r.metadata END
      """;
  private static final String RESOURCE_NODES =
      RESOURCE_NODE + "FROM skill_resource r JOIN skill s ON s.id = r.skill_id ";
  private static final String LISTED_SKILLS =
      "SELECT s.id, s.id, s.vault_id, s.slug, s.name, NULL, NULL FROM ?* CROSS JOIN skill s WHERE"
          + " s.id = listed.value";
  private static final String LISTED_RESOURCES =
      RESOURCE_NODE
          + "FROM ?* CROSS JOIN skill_resource r CROSS JOIN skill s WHERE r.id = listed.value AND"
          + " s.id = r.skill_id";
  private static final Comparator<Skill> NEWEST_FIRST =
      Comparator.comparing(Skill::createdAt, Comparator.reverseOrder()).thenComparing(Skill::id);

  /** The last skill of a page. Both values are fixed for life, so paging never skips or repeats. */
  public record After(String createdAt, String id) {
    public static final After START = new After("A", "");
  }

  /** Some skills, and whether more follow them. */
  public record Slice(List<Skill> skills, boolean more) {}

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
   * One whose skills are very large ends early.
   */
  public Slice page(Collection<String> vaultIds, After after, int limit, Predicate<Skill> filter) {
    NavigableSet<Skill> found = new TreeSet<>(NEWEST_FIRST);
    AtomicLong size = new AtomicLong();
    AtomicReference<@Nullable Skill> firstLeftOut = new AtomicReference<>();
    for (String vaultId : vaultIds) {
      tables.scan(
          Skill.class,
          skill -> {
            if (firstLeftOut.get() != null && NEWEST_FIRST.compare(skill, firstLeftOut.get()) > 0) {
              return false;
            }
            if (filter.test(skill)) {
              found.add(skill);
              tables.sql().kept(size.get() < PAGE_SIZE && found.size() <= limit ? skill.size() : 0);
              size.addAndGet(skill.size());
            }
            while (found.size() > limit || size.get() > PAGE_SIZE) {
              Skill last = requireNonNull(found.pollLast());
              size.addAndGet(-last.size());
              firstLeftOut.set(last);
            }
            return true;
          },
          SKILLS + AFTER,
          vaultId,
          after.createdAt,
          after.createdAt,
          after.id);
    }
    return new Slice(List.copyOf(found), firstLeftOut.get() != null);
  }

  /** Visits a vault's skills without holding them. */
  public void forEachOutline(String vaultId, Consumer<Outline> visitor) {
    tables.scan(
        Outline.class,
        skill -> {
          visitor.accept(skill);
          return true;
        },
        OUTLINES + "WHERE vault_id = ?",
        vaultId);
  }

  /** Newest first. */
  public List<Outline> outlinesIn(Collection<String> vaultIds) {
    return tables.list(
        Outline.class, OUTLINES + "WHERE vault_id IN (?*) ORDER BY created_at DESC, id", vaultIds);
  }

  public List<Outline> outlines(Collection<String> ids) {
    return tables.list(Outline.class, OUTLINES + "WHERE id IN (?*)", ids);
  }

  public Map<String, String> descriptions(Collection<String> ids) {
    record Row(String id, String description) {}
    return tables
        .list(Row.class, "SELECT id, description FROM skill WHERE id IN (?*)", ids)
        .stream()
        .collect(Collectors.toMap(Row::id, Row::description));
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

  public @Nullable Resource resourceAt(String skillId, String path) {
    return tables.first(
        Resource.class, RESOURCES + "WHERE skill_id = ? AND path = ?", skillId, path);
  }

  /** With empty metadata. */
  public List<Resource> resourcesOf(Collection<String> skillIds) {
    return tables.list(
        Resource.class,
        RESOURCES.replace("metadata", "'{}'") + "WHERE skill_id IN (?*) ORDER BY skill_id, path",
        skillIds);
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

  /** Empty if there is no such resource. */
  public String hashOfResource(String resourceId) {
    return requireNonNullElse(
        tables.first(
            String.class, "SELECT content_hash FROM skill_resource WHERE id = ?", resourceId),
        "");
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

  /** Names skills and resources. Ids that name nothing are left out. */
  public Map<String, NamedNode> nodes(Collection<String> ids) {
    Map<String, NamedNode> nodes = new HashMap<>();
    for (String query : List.of(LISTED_SKILLS, LISTED_RESOURCES)) {
      List<String> unnamed = ids.stream().filter(id -> !nodes.containsKey(id)).distinct().toList();
      if (unnamed.isEmpty()) {
        break;
      }
      tables.scan(
          NamedNode.class,
          row -> {
            NamedNode node = row.withTitleAlone();
            tables
                .sql()
                .kept(NODE_SIZE + node.skillName().length() + String.valueOf(node.path()).length());
            nodes.put(node.id(), node);
            return true;
          },
          query,
          unnamed);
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
            found.add(node.withTitleAlone());
          }
          return found.size() < limit;
        },
        query,
        vaultIds,
        "%" + lower.replaceAll("[^a-z0-9 ./-]+", "%") + "%");
    return found;
  }
}
