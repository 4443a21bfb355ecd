package dev.skillstream.folder;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the few contents that one may resemble, among very many. A piece that many of them have,
 * such as a line of a shared preamble, says nothing about which one it is.
 */
final class LikenessIndex<T> {
  private static final int COMMON = 16;
  private static final int CANDIDATES = 8;

  private final Map<Long, List<T>> holders = new HashMap<>();

  LikenessIndex(Map<T, Likeness> contents) {
    contents.forEach(
        (item, content) ->
            content
                .pieces()
                .map(piece -> holders.computeIfAbsent(piece, same -> new ArrayList<>(1)))
                .filter(items -> items.size() <= COMMON)
                .forEach(items -> items.add(item)));
  }

  /** Those that share the most rare pieces with it. */
  List<T> candidatesFor(Likeness content) {
    Map<T, Integer> shared = new LinkedHashMap<>();
    content
        .pieces()
        .map(piece -> holders.getOrDefault(piece, List.of()))
        .filter(items -> items.size() <= COMMON)
        .forEach(items -> items.forEach(item -> shared.merge(item, 1, Integer::sum)));
    return shared.entrySet().stream()
        .sorted(Comparator.comparingInt(item -> -item.getValue()))
        .limit(CANDIDATES)
        .map(Map.Entry::getKey)
        .toList();
  }
}
