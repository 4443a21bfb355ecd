package dev.skillstream.named;

import static java.util.Objects.requireNonNull;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.NamedReference;
import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.NameTable;
import dev.skillstream.query.Outline;
import dev.skillstream.query.Skill;
import dev.skillstream.query.Tables;
import dev.skillstream.query.UseQueries;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Named references, by source skill and place, now or in the past. Callers decide who may see the
 * skills that they ask about.
 */
public final class NamedQueries {

  private static final String COLUMNS =
      """
      SELECT source_skill_id, ordinal, source_id, source_slug, source_path, line, name, form, required,
        target_skill_id, target_slug, target_path,
      """;
  private static final Comparator<NamedReference> IN_ORDER =
      Comparator.comparing(NamedReference::sourceSkillId).thenComparingInt(NamedReference::ordinal);
  private static final String PAGE =
      " AND (source_skill_id, ordinal) > (?, ?) ORDER BY source_skill_id, ordinal LIMIT ?";

  private final Tables tables;
  private final Sql sql;
  private final Set<String> visible;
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

  /** Leaves out the references between vaults. */
  public NamedQueries(Tables tables) {
    this(tables, Set.of());
  }

  /** With the references between any two of the {@code visible} vaults. */
  public NamedQueries(Tables tables, Set<String> visible) {
    this.tables = tables;
    this.visible = visible;
    sql = tables.sql();
  }

  public List<NamedReference> in(String vaultId, After after, int limit) {
    return tables.moment() != null
        ? pastOf(vaultId).all(after.skillId).filter(after::precedes).limit(limit).toList()
        : page(
            "vault_id = ? AND source_skill_id >= ?", List.of(vaultId, after.skillId), after, limit);
  }

  /** Each view is read in the order of its own index, and the two are merged here. */
  private List<NamedReference> page(
      String condition, List<Object> arguments, After after, int limit) {
    List<Object> end = List.of(after.skillId, after.ordinal, limit);
    List<NamedReference> found =
        sql.list(
            NamedReference.class,
            COLUMNS + "NULL FROM named_reference WHERE " + condition + PAGE,
            Stream.concat(arguments.stream(), end.stream()).toArray());
    if (visible.size() > 1) {
      found.addAll(
          sql.list(
              NamedReference.class,
              COLUMNS
                  + "target_vault_id FROM cross_vault_reference WHERE "
                  + condition
                  + " AND vault_id IN (?*) AND target_vault_id IN (?*)"
                  + PAGE,
              Stream.of(arguments, List.<Object>of(visible, visible), end)
                  .flatMap(List::stream)
                  .toArray()));
    }
    return found.stream().sorted(IN_ORDER).limit(limit).toList();
  }

  /** From some skills to others. */
  public List<NamedReference> from(Collection<String> skillIds, After after, int limit) {
    return between(skillIds, true, after, limit);
  }

  /** From other skills to these. */
  public List<NamedReference> to(Collection<String> skillIds, After after, int limit) {
    return between(skillIds, false, after, limit);
  }

  /** One of a skill's names. */
  public record Claim(String skillId, String name, boolean isSlug, String plugin) {}

  /**
   * Every name of a vault's skills, by their ids. Of the present.
   *
   * @param slugs those to look up in the vaults that it uses
   */
  public NameTable<String> table(String vaultId, List<String> slugs) {
    return table(vaultId, slugs, List.of());
  }

  /**
   * As if the {@code deleted} skills were back under their slugs, which no other skill may have.
   */
  public NameTable<String> table(String vaultId, List<String> slugs, List<Skill> deleted) {
    NameTable<String> table = new NameTable<>();
    sql.list(
            Claim.class,
            "SELECT n.skill_id, n.name, n.is_slug, n.plugin FROM skill s JOIN skill_name n ON"
                + " n.skill_id = s.id WHERE s.vault_id = ?",
            vaultId)
        .forEach(claim -> table.claim(claim.skillId, claim.plugin, claim.name, claim.isSlug));
    deleted.stream()
        .filter(skill -> skill.vaultId().equals(vaultId))
        .forEach(
            skill -> table.add(skill.id(), SkillTexts.pluginOf(skill), skill.slug(), List.of()));
    for (UseQueries.Use use : tables.uses().of(vaultId)) {
      table.use(
          use.usedSlug(),
          Stream.concat(
                  slugs.stream()
                      .distinct()
                      .flatMap(
                          slug -> tables.skills().bySlug(Set.of(use.usedVaultId()), slug).stream()),
                  deleted.stream().filter(skill -> skill.vaultId().equals(use.usedVaultId())))
              .collect(Collectors.toMap(Skill::slug, Skill::id)));
    }
    return table;
  }

  /** A skill's slug, and those of its other names that no other skill contests. */
  public Set<String> namesLeadingTo(Skill skill, NameTable<String> table) {
    return Stream.concat(
            Stream.of(skill.slug()),
            SkillTexts.aliasesOf(skill).stream()
                .filter(
                    name -> skill.id().equals(table.in(SkillTexts.pluginOf(skill), name).skill())))
        .collect(Collectors.toCollection(TreeSet::new));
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
      return page(
          (outgoing ? "source_skill_id" : "target_skill_id") + " IN (?*) AND form <> 'file'",
          List.of(skillIds),
          after,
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
                    : Stream.concat(
                        pastOf(vault.getKey()).near(vault.getValue()),
                        pastFromUsersOf(vault.getKey())))
        .filter(
            reference ->
                !reference.staysInItsSkill()
                    && (outgoing || wanted.contains(reference.targetSkillId())))
        .filter(after::precedes)
        .distinct()
        .sorted(IN_ORDER)
        .limit(limit)
        .toList();
  }

  /**
   * Reads one skill's texts, so it costs the same for the past, and needs no other text indexed.
   */
  public List<NamedReference> read(Skill source) {
    List<NamedReference> references = new ArrayList<>();
    Owners owners = ownersOf(source.vaultId());
    String plugin = SkillTexts.pluginOf(source);
    List<Candidate> candidates = Candidate.in(SkillTexts.load(tables.skills(), source));
    for (int i = 0; i < candidates.size(); i++) {
      Candidate candidate = candidates.get(i);
      Name name = candidate.name();
      Skill target =
          owners.resolveAcross(name.key(), name.prefix(), name.reachesOut(), plugin).skill();
      String otherVault =
          target == null || target.vaultId().equals(source.vaultId()) ? null : target.vaultId();
      if (target != null
          && (otherVault == null
              ? candidate.neighbours().stream().allMatch(owners::knows)
              : visible.contains(otherVault))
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
                name.path(),
                otherVault));
      }
    }
    return references;
  }

  /** What a name that plainly stands for a skill means in a skill's text, in any vault. */
  public @Nullable Skill meaningIn(Skill source, String key, @Nullable String prefix) {
    return ownersOf(source.vaultId())
        .resolveAcross(key, prefix, true, SkillTexts.pluginOf(source))
        .skill();
  }

  /** What a name leads to in a text that a vault does not have yet, in any vault. */
  public @Nullable Skill meaningIn(String vaultId, Guess guess, String plugin) {
    Owners owners = ownersOf(vaultId);
    Name name = guess.name();
    return guess.counts(owners::knows)
        ? owners.resolveAcross(name.key(), name.prefix(), name.reachesOut(), plugin).skill()
        : null;
  }

  /** What the name at a place would mean if a skill were gone. Of the present. */
  public Meaning<Skill> meaningWithout(String skillId, String sourceSkillId, int ordinal) {
    record Written(
        String vaultId, String name, @Nullable String prefix, boolean reachesOut, String plugin) {}
    Written name =
        requireNonNull(
            sql.first(
                Written.class,
                "SELECT vault_id, name, prefix, CASE WHEN form = 'path' THEN 1 ELSE is_plain END,"
                    + " plugin FROM name_candidate WHERE skill_id = ? AND ordinal = ?",
                sourceSkillId,
                ordinal));
    return ownersByVault
        .computeIfAbsent(name.vaultId + skillId, same -> new Owners(tables, name.vaultId, skillId))
        .resolveAcross(name.name, name.prefix, name.reachesOut, name.plugin);
  }

  private Owners ownersOf(String vaultId) {
    return ownersByVault.computeIfAbsent(vaultId, same -> new Owners(tables, vaultId, null));
  }

  private Stream<NamedReference> pastFromUsersOf(String vaultId) {
    return tables.uses().usersOf(vaultId).stream()
        .filter(use -> visible.contains(use.vaultId()))
        .flatMap(use -> pastOf(use.vaultId()).intoOtherVaults());
  }

  private PastReferences pastOf(String vaultId) {
    return past.computeIfAbsent(vaultId, same -> new PastReferences(tables, vaultId, this::read));
  }
}
