package dev.skillstream.mentions;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How the author wrote the paths that became a text's mentions, each target's in text order: those
 * in running text, and those that were a link's destination. A target whose paths were all written
 * as we would write them is left out, and the last spelling of a target also stands for any further
 * mention of it.
 */
public record Spellings(List<String> inline, List<String> destinations) {
  public static final Spellings NONE = new Spellings(List.of(), List.of());

  /**
   * Takes them from a text.
   *
   * @param pathOf for a link's token, its target's path from the skill's root in an export
   */
  public static Spellings of(
      String text, String file, List<LinkRewriter.Found> links, Function<String, String> pathOf) {
    Map<Boolean, List<LinkRewriter.Found>> byPlace =
        links.stream()
            .collect(Collectors.partitioningBy(link -> Destinations.startsAt(text, link.start())));
    return new Spellings(
        unusual(
            text,
            byPlace.getOrDefault(false, List.of()),
            token -> SpelledPaths.bare(file, pathOf.apply(token))),
        unusual(
            text,
            byPlace.getOrDefault(true, List.of()),
            token -> SpelledPaths.destination(file, pathOf.apply(token))));
  }

  public boolean isEmpty() {
    return inline.isEmpty() && destinations.isEmpty();
  }

  /** These, followed by those of the others that they lack. */
  public Spellings and(Spellings others) {
    return new Spellings(joined(inline, others.inline), joined(destinations, others.destinations));
  }

  private static List<String> joined(List<String> first, List<String> second) {
    Set<String> known = Set.copyOf(first);
    return Stream.concat(
            first.stream(), second.stream().filter(spelling -> !known.contains(spelling)))
        .toList();
  }

  private static List<String> unusual(
      String text, List<LinkRewriter.Found> links, UnaryOperator<String> usual) {
    Map<String, List<String>> byTarget = new LinkedHashMap<>();
    links.forEach(
        link ->
            byTarget
                .computeIfAbsent(link.token(), token -> new ArrayList<>())
                .add(text.substring(link.start(), link.end())));
    List<String> kept = new ArrayList<>();
    byTarget.forEach(
        (token, written) -> {
          while (written.size() > 1
              && written.get(written.size() - 1).equals(written.get(written.size() - 2))) {
            written.remove(written.size() - 1);
          }
          if (!written.equals(List.of(usual.apply(token)))) {
            kept.addAll(written);
          }
        });
    return kept;
  }
}
