package dev.skillstream.named;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Name;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds since which version a skill has used a name. That tells a name which broke from one which
 * was written after its skill had gone. It matters only for the few names that a skill may have
 * lost, and old texts are read only for versions that the index has skipped.
 */
final class NameAges {
  private final Database database;
  private final String vaultId;
  private final boolean usesOthers;
  private final boolean hasLosses;

  private record Indexed(String name, int version, int since) {}

  NameAges(Database database, String vaultId) {
    this.database = database;
    this.vaultId = vaultId;
    usesOthers = database.read(sql -> new Tables(sql).uses().hasEverUsed(vaultId));
    hasLosses =
        database.read(
            sql -> sql.number("SELECT 1 FROM former_name WHERE vault_id = ? LIMIT 1", vaultId) > 0);
  }

  /** By {@link #keyOf}, for the names where it matters. */
  Map<String, Integer> of(Skill skill, List<Candidate> candidates) {
    Set<String> wanted = skill.version() == 1 ? Set.of() : wanted(candidates);
    if (wanted.isEmpty()) {
      return Map.of();
    }
    Map<String, Indexed> indexed = new HashMap<>();
    database
        .read(
            sql ->
                sql.list(
                    Indexed.class,
                    "SELECT COALESCE(prefix || ':', '') || name, version, COALESCE(since, 0) FROM"
                        + " name_candidate WHERE skill_id = ? AND form <> 'file'",
                    skill.id()))
        .forEach(row -> indexed.put(row.name, row));
    int last =
        (int)
            database
                .read(
                    sql ->
                        sql.number(
                            "SELECT MAX(version) FROM skill_name WHERE skill_id = ?", skill.id()))
                .longValue();
    int lacking = last < skill.version() ? last : 0;
    Map<Integer, Set<String>> byVersion = new HashMap<>();
    Map<String, Integer> ages = new HashMap<>();
    for (String key : wanted) {
      Indexed known = indexed.get(key);
      if (known != null && (known.since > 0 || known.version < skill.version())) {
        ages.put(key, known.since > 0 ? known.since : known.version);
      } else {
        ages.put(
            key,
            first(
                lacking,
                skill.version(),
                version ->
                    byVersion
                        .computeIfAbsent(version, same -> namesAt(skill.id(), version))
                        .contains(key)));
      }
    }
    return ages;
  }

  static String keyOf(Name name) {
    return name.prefix() == null ? name.key() : name.prefix() + ":" + name.key();
  }

  private Set<String> wanted(List<Candidate> candidates) {
    List<Name> names =
        candidates.stream()
            .map(Candidate::name)
            .filter(name -> name.form() != Name.Form.FILE)
            .toList();
    Set<String> lost =
        !hasLosses || names.isEmpty()
            ? Set.of()
            : Set.copyOf(
                database.<List<String>>read(
                    sql ->
                        sql.list(
                            String.class,
                            "SELECT DISTINCT name FROM former_name WHERE vault_id = ? AND name IN"
                                + " (?*)",
                            vaultId,
                            names.stream().map(Name::key).distinct().toList())));
    return names.stream()
        .filter(
            name ->
                lost.contains(name.key())
                    || (usesOthers && (name.reachesOut() || name.prefix() != null)))
        .map(NameAges::keyOf)
        .collect(Collectors.toSet());
  }

  /** A binary search. Most names are as old as the range, so its start is tried first. */
  private static int first(int lacking, int having, IntPredicate has) {
    int low = lacking;
    int high = having;
    for (int next = low + 1; high - low > 1; next = (low + high) >>> 1) {
      if (has.test(next)) {
        high = next;
      } else {
        low = next;
      }
    }
    return high;
  }

  /** A deletion counts as the version before it. */
  private Set<String> namesAt(String skillId, int version) {
    SkillTexts texts =
        database.<@Nullable SkillTexts>read(
            sql -> {
              HistoryQueries history = new HistoryQueries(sql);
              HistoryQueries.Version then = history.version(skillId, version);
              then =
                  then != null && then.isDeletion() ? history.version(skillId, version - 1) : then;
              SkillQueries skills = new Tables(sql, then == null ? null : then.moment()).skills();
              Skill skill = then == null ? null : skills.byId(skillId);
              return skill == null ? null : SkillTexts.load(skills, skill);
            });
    return texts == null
        ? Set.of()
        : NameIndex.candidatesIn(texts, new RecentScans()).stream()
            .map(candidate -> keyOf(candidate.name()))
            .collect(Collectors.toSet());
  }
}
