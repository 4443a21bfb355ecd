package dev.skillstream.search;

import dev.skillstream.query.Skill;
import dev.skillstream.wire.Limits;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Why a skill was found.
 *
 * @param matchType {@code title}, {@code description} or {@code content}: the part that tells most
 * @param snippet the passage with the most telling words; null if the name says it all
 */
public record Explanation(String matchType, @Nullable String snippet) {
  private static final int WINDOW = 100;
  private static final int REACH = 30;
  private static final int PIECE = 32 * Limits.KIB;

  /** The text is loaded only if the name and the description hold too little of the query. */
  static Explanation of(
      Skill skill, Supplier<String> text, Map<String, Float> terms, boolean exact) {
    String description = Terms.readable(skill.description());
    List<Terms.Term> inTitle = matches(SearchDocuments.title(skill), terms);
    List<Terms.Term> inDescription = matches(description, terms);
    double title = worth(inTitle, terms);
    double described = worth(inDescription, terms);
    if (exact || (title > 0 && 2 * title >= described)) {
      boolean adds =
          worth(Stream.concat(inTitle.stream(), inDescription.stream()).toList(), terms) > title;
      return new Explanation(
          "title", adds && !exact ? passage(description, inDescription, terms) : null);
    } else if (described > 0) {
      return new Explanation("description", passage(description, inDescription, terms));
    }
    String whole = Terms.readable(text.get());
    for (int from = 0; from < whole.length(); from += PIECE - WINDOW) {
      String piece = whole.substring(from, Math.min(whole.length(), from + PIECE));
      List<Terms.Term> found = matches(piece, terms);
      if (!found.isEmpty()) {
        return new Explanation("content", passage(piece, found, terms));
      }
    }
    return new Explanation("content", null);
  }

  private static List<Terms.Term> matches(String text, Map<String, Float> terms) {
    List<Terms.Term> words =
        Terms.of(text).stream().filter(term -> terms.containsKey(term.stem())).limit(500).toList();
    return !words.isEmpty()
        ? words
        : Terms.signs(text).stream()
            .filter(terms::containsKey)
            .map(sign -> new Terms.Term(sign, text.indexOf(sign), text.indexOf(sign) + 1))
            .sorted(Comparator.comparingInt(Terms.Term::start))
            .toList();
  }

  private static double worth(List<Terms.Term> found, Map<String, Float> terms) {
    return found.stream()
        .map(Terms.Term::stem)
        .distinct()
        .mapToDouble(stem -> terms.getOrDefault(stem, 0f))
        .sum();
  }

  private static String passage(String text, List<Terms.Term> found, Map<String, Float> terms) {
    List<Terms.Term> best = found.subList(0, 1);
    for (int first = 0, last = 0; first < found.size(); first++) {
      while (last < found.size() && found.get(last).end() - found.get(first).start() <= WINDOW) {
        last++;
      }
      List<Terms.Term> window = found.subList(first, Math.max(first + 1, last));
      best = worth(window, terms) > worth(best, terms) ? window : best;
    }
    int from = Math.max(0, best.get(0).start() - REACH);
    int to = Math.min(text.length(), best.get(best.size() - 1).end() + REACH);
    from -= from > 0 && Character.isLowSurrogate(text.charAt(from)) ? 1 : 0;
    to += to < text.length() && Character.isLowSurrogate(text.charAt(to)) ? 1 : 0;
    return (from > 0 ? "..." : "")
        + text.substring(from, to).replaceAll("\\s+", " ")
        + (to < text.length() ? "..." : "");
  }
}
