package dev.skillstream.search;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Sql;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the index up to date, a step behind the tables. Indexing a text costs more than storing it,
 * so a write only marks its skill as stale, and a search reads the few stale skills directly.
 */
public final class SearchIndex {
  private static final int BATCH = 512;
  // PostgreSQL's tsvector holds 1 MiB. Only a text of some 25,000 different words gets near it.
  private static final int MAX_TERM_CHARACTERS = 200_000;

  private SearchIndex() {}

  public static void markStale(Sql sql, Collection<String> skillIds) {
    // The update locks a row that is there, so an indexer cannot clear it on behalf of an older
    // text.
    sql.batch(
        "INSERT INTO search_pending VALUES (?) ON CONFLICT (skill_id) DO UPDATE SET skill_id ="
            + " excluded.skill_id",
        skillIds.stream().<@Nullable Object[]>map(id -> new Object[] {id}).toList());
  }

  /** Whether so many skills are stale that reading them would slow searches down. */
  public static boolean isBehind(Sql sql) {
    return sql.number("SELECT COUNT(*) FROM search_pending") >= BATCH;
  }

  /** Indexes every stale skill, in short transactions. */
  public static void catchUp(Database database) {
    int indexed;
    do {
      indexed = database.write(SearchIndex::indexSome);
    } while (indexed == BATCH);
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
            return indexSome(sql);
          });
    }
    catchUp(database);
  }

  private static int indexSome(Sql sql) {
    TermStore store = TermStore.of(sql);
    List<String> stale = store.takeStale(BATCH);
    if (stale.isEmpty()) {
      return 0;
    }
    store.remove(stale);
    SkillQueries skills = new Tables(sql).skills();
    for (Skill skill : skills.byIds(stale)) {
      Set<String> head = Terms.of(skill.name() + " " + skill.slug() + " " + skill.description());
      Set<String> terms = new HashSet<>(2_048);
      head.forEach(word -> Collections.addAll(terms, word, TermStore.HEAD + word));
      int characters = 0;
      for (String word : Terms.of(requireNonNullElse(skills.markdown(skill), ""))) {
        characters += word.length();
        if (characters <= MAX_TERM_CHARACTERS) {
          terms.add(word);
        }
      }
      store.add(new TermStore.Entry(skill.id(), skill.vaultId(), skill.name(), head, terms));
    }
    sql.update("DELETE FROM search_pending WHERE skill_id IN (?*)", stale);
    return stale.size();
  }
}
