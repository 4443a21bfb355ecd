package dev.skillstream.search;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the index up to date, a step behind the tables. Indexing a text costs more than storing it,
 * so a write only marks its skill as stale, and a search reads the few stale skills directly.
 */
public final class SearchIndex {
  static final int BATCH = 256;
  // PostgreSQL's tsvector holds 1 MiB. Only a text of some 30,000 different words gets near it.
  private static final int MAX_TERM_CHARACTERS = 250_000;

  private SearchIndex() {}

  public static void markStale(Sql sql, Collection<String> skillIds) {
    // The update locks a row that is there, so an indexer cannot clear it on behalf of an older
    // text.
    sql.batch(
        "INSERT INTO search_pending VALUES (?) ON CONFLICT (skill_id) DO UPDATE SET skill_id ="
            + " excluded.skill_id",
        skillIds.stream().<@Nullable Object[]>map(id -> new Object[] {id}).toList());
  }

  /** Indexes every stale skill, in short transactions. */
  public static void catchUp(Database database) {
    int indexed;
    do {
      indexed = indexSome(database, BATCH);
    } while (indexed > 0);
  }

  /** Indexes every skill anew, while the old entries keep answering. */
  public static void rebuild(Database database) {
    List<String> ids =
        database.read(
            sql ->
                sql.list(
                    String.class,
                    "SELECT id FROM skill UNION SELECT skill_id FROM search_key ORDER BY 1"));
    for (int from = 0; from < ids.size(); from += BATCH) {
      List<String> some = ids.subList(from, Math.min(ids.size(), from + BATCH));
      database.write(
          sql -> {
            markStale(sql, some);
            return true;
          });
      index(database, some);
    }
  }

  static long staleCount(Sql sql) {
    return sql.number("SELECT COUNT(*) FROM search_pending");
  }

  /** Returns how many it indexed. */
  static int indexSome(Database database, int limit) {
    List<String> stale =
        database.read(
            sql -> sql.list(String.class, "SELECT skill_id FROM search_pending LIMIT " + limit));
    return stale.isEmpty() ? 0 : index(database, stale);
  }

  private static int index(Database database, List<String> ids) {
    // Cutting texts into words is half the work, and needs no write lock.
    Map<Skill, TermStore.Entry> prepared =
        database.read(
            sql -> {
              SkillQueries skills = new Tables(sql).skills();
              return skills.byIds(ids).stream()
                  .collect(Collectors.toMap(skill -> skill, skill -> entryOf(skills, skill)));
            });
    return database.write(
        sql -> {
          TermStore store = TermStore.of(sql);
          List<String> taken = store.takeStale(ids);
          store.remove(taken);
          SkillQueries skills = new Tables(sql).skills();
          skills
              .byIds(taken)
              .forEach(
                  skill ->
                      store.add(
                          prepared.computeIfAbsent(skill, changed -> entryOf(skills, changed))));
          return sql.update("DELETE FROM search_pending WHERE skill_id IN (?*)", taken);
        });
  }

  private static TermStore.Entry entryOf(SkillQueries skills, Skill skill) {
    Set<String> head = Terms.of(skill.name() + " " + skill.slug() + " " + skill.description());
    StringJoiner terms = new StringJoiner(" ");
    head.forEach(word -> terms.add(word).add(TermStore.HEAD + word));
    for (String word : Terms.of(requireNonNullElse(skills.markdown(skill), ""))) {
      if (terms.length() <= MAX_TERM_CHARACTERS) {
        terms.add(word);
      }
    }
    return new TermStore.Entry(skill.id(), skill.vaultId(), skill.name(), head, terms.toString());
  }
}
