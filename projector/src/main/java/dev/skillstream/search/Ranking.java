package dev.skillstream.search;

import dev.skillstream.query.Skill;
import java.util.Set;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Scores a skill's name, slug and description against a query, from 0 to 1. */
final class Ranking {
  /** The score of a skill that has the query's words only in its text. */
  static final double IN_TEXT = 0.1;

  private static final DamerauLevenshteinDistance DISTANCE = new DamerauLevenshteinDistance(2);

  private final String phrase;
  private final Set<String> words;

  Ranking(String query, Set<String> words) {
    phrase = Terms.fold(query).strip();
    this.words = words;
  }

  /** Null unless each word of the query, give or take a typo, is in one of the three. */
  Search.@Nullable Hit rank(Skill skill) {
    Set<String> title = Terms.of(skill.name() + " " + skill.slug());
    Set<String> description = Terms.of(skill.description());
    double inTitle = 0;
    double inDescription = 0;
    for (String word : words) {
      double titleFit = fit(word, title);
      double descriptionFit = fit(word, description);
      if (titleFit == 0 && descriptionFit == 0) {
        return null;
      }
      inTitle += titleFit / words.size();
      inDescription += descriptionFit / words.size();
    }
    String name = Terms.fold(skill.name());
    double bonus =
        name.equals(phrase) || skill.slug().equals(phrase)
            ? 0.3
            : name.contains(phrase) || skill.slug().contains(phrase)
                ? 0.15
                : Terms.fold(skill.description()).contains(phrase) ? 0.05 : 0;
    double score = Math.min(1, IN_TEXT + 0.55 * inTitle + 0.2 * inDescription + bonus);
    return new Search.Hit(
        skill,
        2 * inTitle >= inDescription ? "title" : "description",
        Math.round(score * 100) / 100.0,
        null);
  }

  private static double fit(String word, Set<String> candidates) {
    if (candidates.contains(word)) {
      return 1;
    }
    int typos = word.length() >= 8 ? 2 : word.length() >= 4 ? 1 : 0;
    double best = 0;
    for (String candidate : candidates) {
      if (candidate.startsWith(word)) {
        return 0.85;
      } else if (word.length() >= 3 && candidate.contains(word)) {
        best = Math.max(best, 0.6);
      } else if (typos > 0
          && Math.abs(candidate.length() - word.length()) <= typos
          && strangers(word, candidate) <= typos) {
        int distance = DISTANCE.apply(word, candidate);
        best = distance > 0 && distance <= typos ? Math.max(best, 0.8 - 0.15 * distance) : best;
      }
    }
    return best;
  }

  /** A cheap lower bound on the distance: the characters that the candidate lacks altogether. */
  private static int strangers(String word, String candidate) {
    int count = 0;
    for (int i = 0; i < word.length(); i++) {
      count += candidate.indexOf(word.charAt(i)) < 0 ? 1 : 0;
    }
    return count;
  }
}
