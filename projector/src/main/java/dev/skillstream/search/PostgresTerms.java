package dev.skillstream.search;

import dev.skillstream.tables.Dialect;
import dev.skillstream.tables.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The index in PostgreSQL: a tsvector of our own words, and pg_trgm for spelling. */
record PostgresTerms(Sql sql) implements TermStore {
  @Override
  public List<String> takeStale(Collection<String> skillIds) {
    return sql.list(
        String.class,
        "SELECT skill_id FROM search_pending WHERE skill_id IN (?*) FOR UPDATE SKIP LOCKED",
        skillIds);
  }

  @Override
  public void remove(Collection<String> skillIds) {
    sql.update("DELETE FROM search_key WHERE skill_id IN (?*)", skillIds);
  }

  @Override
  public void add(Entry entry) {
    sql.update(
        "INSERT INTO search_key VALUES (?, ?, ?, ?, array_to_tsvector(string_to_array(?, ' ')))",
        entry.skillId(),
        entry.vaultId(),
        entry.name(),
        String.join(" ", entry.headWords()),
        entry.terms());
  }

  @Override
  public List<Match> withAll(String mark, Set<String> words, Collection<String> vaultIds) {
    String query =
        words.stream()
            .map(word -> "'" + mark + word + (Terms.matchesAsPrefix(word) ? "':*" : "'"))
            .collect(Collectors.joining(" & "));
    return sql.list(
        Match.class,
        "SELECT skill_id, name FROM search_key WHERE terms @@ CAST(? AS tsquery) AND vault_id IN"
            + " (?*)",
        query,
        vaultIds);
  }

  @Override
  public List<String> similar(Set<String> words, Collection<String> vaultIds, int limit) {
    String query = String.join(" ", words);
    sql.update("SET LOCAL pg_trgm.word_similarity_threshold = 0.25");
    return sql.list(
        String.class,
        """
        SELECT skill_id FROM search_key WHERE ? OPERATOR(pg_trgm.<%) head AND vault_id IN (?*)
        ORDER BY pg_trgm.word_similarity(?, head) DESC, name LIMIT ?
        """
            .replace("pg_trgm", Dialect.trigramSchema(sql)),
        query,
        vaultIds,
        query,
        limit);
  }
}
