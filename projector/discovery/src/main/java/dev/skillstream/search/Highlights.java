package dev.skillstream.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds a hit's words in a text that is shown with it, in the forms that the search accepts. */
public final class Highlights {
  /** A part of a text. */
  public record Stretch(String text, boolean matches) {}

  private Highlights() {}

  /** A word matches if it has the stem of one of {@code words}, or starts with one. */
  public static List<Stretch> in(String text, List<String> words) {
    Set<String> stems =
        Terms.of(String.join(" ", words)).stream()
            .map(Terms.Term::stem)
            .collect(Collectors.toSet());
    List<Stretch> stretches = new ArrayList<>();
    int copied = 0;
    for (Terms.Term term : Terms.of(text)) {
      if (term.start() >= copied
          && (stems.contains(term.stem())
              || words.stream()
                  .anyMatch(
                      word ->
                          word.length() > 2
                              && text.regionMatches(true, term.start(), word, 0, word.length())))) {
        stretches.add(new Stretch(text.substring(copied, term.start()), false));
        stretches.add(new Stretch(text.substring(term.start(), term.end()), true));
        copied = term.end();
      }
    }
    stretches.add(new Stretch(text.substring(copied), false));
    return stretches;
  }
}
