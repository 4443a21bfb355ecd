package dev.skillstream.search;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds skills by name, slug, description and text. */
public record Search(Sql sql) {
  private static final int MAX_WORDS = 16;
  private static final int SIMILAR_CANDIDATES = 50;
  private static final int EXACT_CANDIDATES = 1_000;
  private static final int SNIPPET_REACH = 40;

  /**
   * A skill that was found.
   *
   * @param matchType {@code title}, {@code description} or {@code content}
   * @param snippet the text around a content match
   */
  public record Hit(Skill skill, String matchType, double score, @Nullable String snippet) {}

  /** The best hits, and how many there are in all. */
  public record Result(List<Hit> hits, int total) {}

  public Result find(String query, Collection<String> vaultIds, int limit) {
    Set<String> words =
        Terms.of(query).stream()
            .limit(MAX_WORDS)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    if (words.isEmpty()) {
      return new Result(List.of(), 0);
    }
    TermStore index = TermStore.of(sql);
    SkillQueries skills = new Tables(sql).skills();
    Set<String> stale =
        new HashSet<>(sql.list(String.class, "SELECT skill_id FROM search_pending"));
    Map<String, String> inText = new HashMap<>();
    index.withAll("", words, vaultIds).stream()
        .filter(match -> !stale.contains(match.skillId()))
        .forEach(match -> inText.put(match.skillId(), match.name()));

    Set<String> candidates = new HashSet<>(stale);
    candidates.addAll(index.similar(words, vaultIds, SIMILAR_CANDIDATES));
    // Among very many, the shortest names are the closest to the query.
    index.withAll(TermStore.HEAD, words, vaultIds).stream()
        .sorted(
            Comparator.comparing(
                    (TermStore.Match match) ->
                        !Terms.fold(match.name()).contains(words.iterator().next()))
                .thenComparingInt(match -> match.name().length()))
        .limit(EXACT_CANDIDATES)
        .forEach(match -> candidates.add(match.skillId()));

    Ranking ranking = new Ranking(query, words);
    List<Hit> hits = new ArrayList<>();
    for (Skill skill : skills.byIds(candidates)) {
      if (!vaultIds.contains(skill.vaultId())) {
        continue;
      }
      Hit hit = ranking.rank(skill);
      if (hit != null) {
        hits.add(hit);
        inText.remove(skill.id());
      } else if (stale.contains(skill.id())
          && hasAll(
              String.join(" ", skill.name(), skill.slug(), skill.description(), textOf(skill)),
              words)) {
        inText.put(skill.id(), skill.name());
      }
    }
    int total = hits.size() + inText.size();
    inText.entrySet().stream()
        .sorted(
            Map.Entry.<String, String>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .limit(Math.max(0, limit - hits.size()))
        .flatMap(match -> Stream.ofNullable(skills.byId(match.getKey())))
        .forEach(
            skill ->
                hits.add(
                    new Hit(
                        skill,
                        "content",
                        Ranking.IN_TEXT,
                        snippet(textOf(skill), query.strip(), words))));
    hits.sort(
        Comparator.comparingDouble((Hit hit) -> -hit.score)
            .thenComparing(hit -> hit.skill.name())
            .thenComparing(hit -> hit.skill.id()));
    return new Result(hits.subList(0, Math.min(limit, hits.size())), total);
  }

  private String textOf(Skill skill) {
    return requireNonNullElse(new Tables(sql).skills().markdown(skill), "");
  }

  /** What the index would answer for a text that it has not seen yet. */
  private static boolean hasAll(String text, Set<String> words) {
    String folded = Terms.fold(text);
    if (!words.stream().allMatch(word -> folded.contains(Terms.fold(word)))) {
      return false;
    }
    Set<String> terms = Terms.of(folded);
    return words.stream()
        .allMatch(
            word ->
                terms.contains(word)
                    || (Terms.matchesAsPrefix(word)
                        && terms.stream().anyMatch(term -> term.startsWith(word))));
  }

  private static String snippet(String text, String phrase, Set<String> words) {
    String lower = text.toLowerCase(Locale.ROOT);
    String found =
        Stream.concat(Stream.of(phrase.toLowerCase(Locale.ROOT)), words.stream())
            .filter(lower::contains)
            .findFirst()
            .orElse("");
    int at = Math.min(lower.indexOf(found), text.length());
    int from = Math.max(0, at - SNIPPET_REACH);
    int to = Math.min(text.length(), at + found.length() + SNIPPET_REACH);
    from -= from > 0 && Character.isLowSurrogate(text.charAt(from)) ? 1 : 0;
    to += to < text.length() && Character.isLowSurrogate(text.charAt(to)) ? 1 : 0;
    return (from > 0 ? "..." : "")
        + text.substring(from, to).replace('\n', ' ').replace('\r', ' ')
        + (to < text.length() ? "..." : "");
  }
}
