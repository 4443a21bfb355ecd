package dev.skillstream.search;

import dev.skillstream.tables.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** The index in FTS5. Trigrams are stored as terms, behind a mark of their own. */
record SqliteTerms(Sql sql) implements TermStore {
  private static final String TRIGRAM = "¶";

  @Override
  public List<String> takeStale(Collection<String> skillIds) {
    // A write, so that the transaction has the write lock before it reads anything.
    return sql.list(
        String.class,
        "UPDATE search_pending SET skill_id = skill_id WHERE skill_id IN (?*) RETURNING skill_id",
        skillIds);
  }

  @Override
  public void remove(Collection<String> skillIds) {
    sql.list(Long.class, "SELECT id FROM search_key WHERE skill_id IN (?*) ORDER BY id", skillIds)
        .forEach(id -> sql.update("DELETE FROM search_index WHERE rowid = ?", id));
    sql.update("DELETE FROM search_key WHERE skill_id IN (?*)", skillIds);
  }

  @Override
  public void add(Entry entry) {
    StringJoiner terms = new StringJoiner(" ").add(entry.terms());
    Terms.trigrams(entry.headWords()).forEach(trigram -> terms.add(TRIGRAM + trigram));
    sql.update(
        "INSERT INTO search_key (skill_id, vault_id, name) VALUES (?, ?, ?)",
        entry.skillId(),
        entry.vaultId(),
        entry.name());
    sql.update(
        "INSERT INTO search_index (rowid, terms) VALUES (last_insert_rowid(), ?)",
        terms.toString());
  }

  @Override
  public List<Match> withAll(String mark, Set<String> words, Collection<String> vaultIds) {
    String query =
        words.stream()
            .map(word -> "\"" + mark + word + (Terms.matchesAsPrefix(word) ? "\"*" : "\""))
            .collect(Collectors.joining(" "));
    return sql.list(
        Match.class,
        """
        SELECT k.skill_id, k.name FROM search_index(?) i CROSS JOIN search_key k
        WHERE k.id = i.rowid AND k.vault_id IN (?*)
        """,
        query,
        vaultIds);
  }

  @Override
  public List<String> similar(Set<String> words, Collection<String> vaultIds, int limit) {
    List<String> trigrams =
        Terms.trigrams(words).stream().map(trigram -> "\"" + TRIGRAM + trigram + "\"").toList();
    return sql.list(
        String.class,
        """
        SELECT k.skill_id
        FROM (SELECT i.rowid AS id, COUNT(*) AS shared FROM json_each(?) t CROSS JOIN search_index(t.value) i
              GROUP BY i.rowid HAVING shared >= ?) found
        CROSS JOIN search_key k
        WHERE k.id = found.id AND k.vault_id IN (?*)
        ORDER BY found.shared DESC, k.name LIMIT ?
        """,
        trigrams,
        trigrams.size() / 3,
        vaultIds,
        limit);
  }
}
