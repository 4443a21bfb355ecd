package dev.skillstream.search;

import dev.skillstream.tables.Dialect;
import dev.skillstream.tables.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/**
 * The index itself, which each database keeps in its own way. It only proposes; ranking is ours.
 */
interface TermStore {
  /** Marks the words of a skill's name, slug and description. */
  String HEAD = "§";

  /** One skill as the index holds it. Its terms have spaces between them. */
  record Entry(String skillId, String vaultId, String name, Set<String> headWords, String terms) {}

  /** A skill that has all of some terms. */
  record Match(String skillId, String name) {}

  static TermStore of(Sql sql) {
    return sql.dialect() == Dialect.SQLITE ? new SqliteTerms(sql) : new PostgresTerms(sql);
  }

  /** Locks and returns those of these skills that are stale, unless another process has them. */
  List<String> takeStale(Collection<String> skillIds);

  void remove(Collection<String> skillIds);

  void add(Entry entry);

  /** The skills with all these words, each looked up behind the given mark. */
  List<Match> withAll(String mark, Set<String> words, Collection<String> vaultIds);

  /** The skills whose name, slug or description is spelled most like these words. */
  List<String> similar(Set<String> words, Collection<String> vaultIds, int limit);
}
