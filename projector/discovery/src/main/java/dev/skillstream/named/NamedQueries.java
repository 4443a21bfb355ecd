package dev.skillstream.named;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.Dangling;
import dev.skillstream.message.NamedReference;
import dev.skillstream.naming.NameTable;
import dev.skillstream.query.Outline;
import dev.skillstream.query.Skill;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Named references, by source skill and place, now or in the past. Callers decide who may see them.
 */
public final class NamedQueries {

  private static final String REFERENCES =
      """
      SELECT source_skill_id, ordinal, source_id, source_slug, source_path, line, name, form,
        required, target_skill_id, target_slug, target_path FROM named_reference
      """;
  private static final String PAGE =
      " AND (source_skill_id, ordinal) > (?, ?) ORDER BY source_skill_id, ordinal LIMIT ?";

  private final Tables tables;
  private final Sql sql;
  private final Map<String, PastReferences> past = new HashMap<>();

  private final Map<String, Owners> ownersByVault = new HashMap<>();

  /** The last reference of a page. */
  public record After(String skillId, int ordinal) {
    public static final After START = new After("", -1);

    boolean precedes(NamedReference reference) {
      int order = skillId.compareTo(reference.sourceSkillId());
      return order < 0 || (order == 0 && ordinal < reference.ordinal());
    }
  }

  /** Says that the history of references has not reached the moment yet. */
  public static final class Behind extends RuntimeException {
    private static final long serialVersionUID = 1;

    Behind() {
      super(
          "The history of references has not reached that moment yet; try again shortly. If it"
              + " never does, check that a process runs the graph role");
    }
  }

  public NamedQueries(Tables tables) {
    this.tables = tables;
    sql = tables.sql();
  }

  public List<NamedReference> in(String vaultId, After after, int limit) {
    return tables.moment() != null
        ? pastOf(vaultId).all(after.skillId).filter(after::precedes).limit(limit).toList()
        : sql.list(
            NamedReference.class,
            REFERENCES + "WHERE vault_id = ? AND source_skill_id >= ?" + PAGE,
            vaultId,
            after.skillId,
            after.skillId,
            after.ordinal,
            limit);
  }

  /** From some skills to others. */
  public List<NamedReference> from(Collection<String> skillIds, After after, int limit) {
    return between(skillIds, true, after, limit);
  }

  /** From other skills to these. */
  public List<NamedReference> to(Collection<String> skillIds, After after, int limit) {
    return between(skillIds, false, after, limit);
  }

  /** Of the present. */
  public List<Dangling> dangling(String vaultId, int limit) {
    List<Dangling> found =
        sql.list(
            Dangling.class,
            """
            SELECT source_skill_id, source_slug, source_path, line, name, NULL FROM dangling_name
            WHERE vault_id = ? ORDER BY source_slug, ordinal LIMIT ?
            """,
            vaultId,
            limit);
    NameTable<String> names = new NameTable<>();
    if (!found.isEmpty()) {
      tables
          .skills()
          .forEachOutline(vaultId, skill -> names.add(skill.id(), skill.slug(), List.of()));
    }
    return found.stream()
        .map(
            one ->
                new Dangling(
                    one.sourceSkillId(),
                    one.sourceSlug(),
                    one.sourcePath(),
                    one.line(),
                    one.name(),
                    one.name().contains("/")
                            || !tables.history().deleted(Set.of(vaultId), one.name(), 1).isEmpty()
                        ? null
                        : names.nearest(one.name())))
        .toList();
  }

  /** The places whose name could mean several skills. Of the present. */
  public List<Dangling> ambiguous(String vaultId, int limit) {
    return sql.list(
        Dangling.class,
        """
        SELECT source_skill_id, source_slug, source_path, line, name, NULL FROM ambiguous_name
        WHERE vault_id = ? ORDER BY source_slug, ordinal LIMIT ?
        """,
        vaultId,
        limit);
  }

  /** One of a skill's names. */
  public record Claim(String skillId, String name, boolean isSlug, String plugin) {}

  /** Every name of every skill of a vault. Of the present. */
  public List<Claim> claims(String vaultId) {
    return sql.list(
        Claim.class,
        "SELECT n.skill_id, n.name, n.is_slug, n.plugin FROM skill s JOIN skill_name n ON"
            + " n.skill_id = s.id WHERE s.vault_id = ?",
        vaultId);
  }

  /** The skills that have one name. Of the present. */
  public List<Claim> claims(String vaultId, String name) {
    return sql.list(
        Claim.class,
        "SELECT skill_id, name, is_slug, plugin FROM skill_name WHERE name = ? AND vault_id = ?",
        name,
        vaultId);
  }

  /**
   * Where texts use a name for a skill, whether or not one has it, as slug/file:line. Of the
   * present.
   */
  public List<String> placesOf(String vaultId, String name, int limit) {
    return sql.list(
        String.class,
        "SELECT s.slug || '/' || c.source_path || ':' || c.line FROM counted_name c JOIN skill"
            + " s ON s.id = c.skill_id WHERE c.name = ? AND c.vault_id = ? AND c.form <> 'file'"
            + " ORDER BY s.slug, c.ordinal LIMIT ?",
        name,
        vaultId,
        limit);
  }

  /**
   * Skills whose description or texts hold a word in lower-case ASCII, in any case. It reads the
   * whole vault. Of the present.
   */
  public List<String> containing(String vaultId, String word, int limit) {
    String pattern = "%" + word.replaceAll("[^a-z0-9]", "_") + "%";
    return sql.list(
        String.class,
        """
        SELECT id FROM skill s WHERE vault_id = ? AND (lower(description || frontmatter) LIKE ? OR EXISTS (
          SELECT 1 FROM content c WHERE c.skill_id = s.id AND c.hash IN (
            SELECT s.markdown_hash UNION SELECT content_hash FROM skill_resource r WHERE r.skill_id = s.id AND r.is_binary = 0)
          AND lower(%s) LIKE ?))
        ORDER BY id LIMIT ?
        """
            .formatted(sql.dialect().bytesAsAscii()),
        vaultId,
        pattern,
        pattern,
        limit);
  }

  private List<NamedReference> between(
      Collection<String> skillIds, boolean outgoing, After after, int limit) {
    if (tables.moment() == null) {
      return sql.list(
          NamedReference.class,
          REFERENCES
              + "WHERE "
              + (outgoing ? "source_skill_id" : "target_skill_id")
              + " IN (?*) AND form <> 'file'"
              + PAGE,
          skillIds,
          after.skillId,
          after.ordinal,
          limit);
    }
    Set<String> wanted = Set.copyOf(skillIds);
    return tables.skills().outlines(wanted).stream()
        .collect(
            Collectors.groupingBy(
                Outline::vaultId, Collectors.mapping(Outline::id, Collectors.toList())))
        .entrySet()
        .stream()
        .flatMap(
            vault ->
                outgoing
                    ? pastOf(vault.getKey()).from(vault.getValue())
                    : pastOf(vault.getKey()).near(vault.getValue()))
        .filter(
            reference ->
                !reference.staysInItsSkill()
                    && (outgoing || wanted.contains(reference.targetSkillId())))
        .filter(after::precedes)
        .sorted(
            Comparator.comparing(NamedReference::sourceSkillId)
                .thenComparingInt(NamedReference::ordinal))
        .limit(limit)
        .toList();
  }

  /**
   * Reads one skill's texts, so it costs the same for the past, and needs no other text indexed.
   */
  public List<NamedReference> read(Skill source) {
    List<NamedReference> references = new ArrayList<>();
    Owners owners =
        ownersByVault.computeIfAbsent(source.vaultId(), vaultId -> new Owners(tables, vaultId));
    String plugin = SkillTexts.pluginOf(source);
    List<Candidate> candidates = Candidate.in(SkillTexts.load(tables.skills(), source));
    for (int i = 0; i < candidates.size(); i++) {
      Candidate candidate = candidates.get(i);
      Name name = candidate.name();
      Skill target = owners.resolve(name.key(), name.prefix(), plugin).skill();
      if (target != null
          && candidate.neighbours().stream().allMatch(owners::knows)
          && (!target.id().equals(source.id()) || name.form() == Name.Form.FILE)) {
        references.add(
            new NamedReference(
                source.id(),
                i,
                candidate.sourceId(),
                source.slug(),
                candidate.sourcePath(),
                name.line(),
                name.key(),
                Words.of(name.form()),
                name.required(),
                target.id(),
                target.slug(),
                name.path()));
      }
    }
    return references;
  }

  private PastReferences pastOf(String vaultId) {
    return past.computeIfAbsent(vaultId, same -> new PastReferences(tables, vaultId, this::read));
  }
}
