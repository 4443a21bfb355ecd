package dev.skillstream.named;

import static java.util.Objects.requireNonNull;

import dev.skillstream.frontmatter.Deprecation;
import dev.skillstream.index.Checkpoint;
import dev.skillstream.index.Follower;
import dev.skillstream.index.Index;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.Names;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.query.PurgeQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Stores each text's candidate names, and each skill's own. A view joins the two, so creating,
 * renaming or deleting a target touches no other skill's rows.
 */
public final class NameIndex implements Index {
  private final Database database;
  private final RecentScans scans;

  private record Found(
      String skillId,
      int version,
      String plugin,
      String slug,
      boolean deprecated,
      List<String> aliases,
      List<Candidate> candidates,
      Map<String, Integer> ages) {}

  public NameIndex(Database database, RecentScans scans) {
    this.database = database;
    this.scans = scans;
  }

  /** Fills the index of tables that nothing else writes to. */
  public static void fill(Database database) {
    new Follower(database, new NameIndex(database, new RecentScans())).catchUp(null, () -> true);
  }

  @Override
  public int rules() {
    return Names.RULES;
  }

  @Override
  public @Nullable Checkpoint checkpointOf(Sql sql, String vaultId) {
    return sql.first(
        Checkpoint.class,
        "SELECT rules, edition AS generation, sequence, command_id FROM name_position WHERE"
            + " vault_id = ?",
        vaultId);
  }

  @Override
  public void apply(
      String vaultId,
      @Nullable Checkpoint from,
      Checkpoint to,
      List<String> changed,
      Stream<SkillTexts> live) {
    boolean continued =
        from != null && from.rules() == to.rules() && from.generation().equals(to.generation());
    long done = continued ? requireNonNull(from).sequence() : 0;
    List<FormerNames.Loss> losses =
        database.read(sql -> new FormerNames(sql).between(vaultId, done, to.sequence()));
    if (!losses.isEmpty()) {
      database.write(
          sql -> {
            new FormerNames(sql).write(vaultId, losses);
            return true;
          });
    }
    NameAges ages = new NameAges(database, vaultId);
    List<Found> found =
        live.map(
                texts -> {
                  Skill skill = texts.skill();
                  List<Candidate> candidates = candidatesIn(texts, scans);
                  return new Found(
                      skill.id(),
                      skill.version(),
                      SkillTexts.pluginOf(skill),
                      skill.slug(),
                      Deprecation.in(skill.frontmatter()) != null,
                      SkillTexts.aliasesOf(skill),
                      candidates,
                      ages.of(skill, candidates));
                })
            .toList();
    database.write(
        sql -> {
          if (move(sql, vaultId, from, to)) {
            sql.update("DELETE FROM skill_name WHERE skill_id IN (?*)", changed);
            sql.update("DELETE FROM name_candidate WHERE skill_id IN (?*)", changed);
            insert(sql, vaultId, found);
          }
          return true;
        });
  }

  /** One text that trips a bug must not hold up its whole vault. */
  static List<Candidate> candidatesIn(SkillTexts texts, RecentScans scans) {
    try {
      return Candidate.in(texts, scans);
    } catch (RuntimeException | StackOverflowError bug) {
      LoggerFactory.getLogger(NameIndex.class)
          .error("Finding the names in skill {} failed", texts.skill().id(), bug);
      return List.of();
    }
  }

  private static boolean move(Sql sql, String vaultId, @Nullable Checkpoint from, Checkpoint to) {
    return sql.update(
            """
            INSERT INTO name_position (vault_id, rules, edition, sequence, command_id)
            VALUES (?, ?, ?, ?, ?) ON CONFLICT (vault_id) DO UPDATE
            SET rules = excluded.rules, edition = excluded.edition, sequence = excluded.sequence,
              command_id = excluded.command_id
            WHERE name_position.sequence = ? AND name_position.edition = ?
            """,
            vaultId,
            to.rules(),
            to.generation(),
            to.sequence(),
            to.commandId(),
            from == null ? -1 : from.sequence(),
            from == null ? "" : from.generation())
        == 1;
  }

  private static void insert(Sql sql, String vaultId, List<Found> found) {
    List<@Nullable Object[]> names = new ArrayList<>();
    List<@Nullable Object[]> candidates = new ArrayList<>();
    for (Found skill : found) {
      // A version that was replaced and purged while it was being read must not come back.
      if (sql.number("SELECT version FROM skill WHERE id = ?", skill.skillId) != skill.version
          && new PurgeQueries(sql).wasPurged(skill.skillId)) {
        continue;
      }
      names.add(
          new Object[] {
            skill.skillId, skill.slug, vaultId, true, skill.version, skill.plugin, skill.deprecated
          });
      skill.aliases.forEach(
          alias ->
              names.add(
                  new Object[] {
                    skill.skillId,
                    alias,
                    vaultId,
                    false,
                    skill.version,
                    skill.plugin,
                    skill.deprecated
                  }));
      for (int ordinal = 0; ordinal < skill.candidates.size(); ordinal++) {
        Candidate candidate = skill.candidates.get(ordinal);
        Name name = candidate.name();
        candidates.add(
            new @Nullable Object[] {
              skill.skillId,
              ordinal,
              vaultId,
              skill.version,
              candidate.sourceId(),
              candidate.sourcePath(),
              name.line(),
              name.key(),
              name.form(),
              name.required(),
              name.plain(),
              name.path(),
              candidate.neighbours().stream().findFirst().orElse(null),
              candidate.neighbours().stream().skip(1).findFirst().orElse(null),
              skill.plugin,
              name.prefix(),
              skill.ages.get(NameAges.keyOf(name))
            });
      }
    }
    sql.batch(
        "INSERT INTO skill_name (skill_id, name, vault_id, is_slug, version, plugin, is_deprecated)"
            + " VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
        names);
    sql.batch(
        "INSERT INTO name_candidate (skill_id, ordinal, vault_id, version, source_id, source_path,"
            + " line, name, form, required, is_plain, target_path, neighbour, other_neighbour,"
            + " plugin, prefix, since) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        candidates);
  }
}
