package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * Orders things that need each other, by Tarjan's algorithm. Those in a cycle form one group, and a
 * wave's groups need only earlier waves.
 */
final class Waves<T> {
  private final Function<T, Collection<T>> needs;
  private final Map<T, Integer> order = new HashMap<>();
  private final Map<T, Integer> lowest = new HashMap<>();
  private final Map<T, Integer> waveOf = new HashMap<>();
  private final Deque<T> ungrouped = new ArrayDeque<>();
  private final List<List<List<T>>> waves = new ArrayList<>();

  private record Visit<T>(T item, Iterator<T> next) {}

  private Waves(Function<T, Collection<T>> needs) {
    this.needs = needs;
  }

  static <T> List<List<List<T>>> of(Collection<T> items, Function<T, Collection<T>> needs) {
    Waves<T> waves = new Waves<>(needs);
    items.forEach(waves::walkFrom);
    return waves.waves;
  }

  // With a stack of its own, since a chain may be thousands long.
  private void walkFrom(T start) {
    Deque<Visit<T>> path = new ArrayDeque<>();
    if (!order.containsKey(start)) {
      path.push(enter(start));
    }
    while (!path.isEmpty()) {
      Visit<T> visit = path.element();
      if (visit.next.hasNext()) {
        T needed = visit.next.next();
        if (!order.containsKey(needed)) {
          path.push(enter(needed));
        } else {
          reach(visit.item, needed);
        }
      } else {
        path.pop();
        if (Objects.equals(lowest.get(visit.item), order.get(visit.item))) {
          closeGroup(visit.item);
        }
        if (!path.isEmpty()) {
          reach(path.element().item, visit.item);
        }
      }
    }
  }

  private Visit<T> enter(T item) {
    lowest.put(item, order.size());
    order.put(item, order.size());
    ungrouped.push(item);
    return new Visit<>(item, needs.apply(item).iterator());
  }

  private void reach(T item, T needed) {
    if (!waveOf.containsKey(needed)) {
      lowest.merge(item, requireNonNull(lowest.get(needed)), Math::min);
    }
  }

  private void closeGroup(T root) {
    List<T> group = new ArrayList<>();
    do {
      group.add(ungrouped.pop());
    } while (!group.get(group.size() - 1).equals(root));
    int wave =
        1
            + group.stream()
                .flatMap(item -> needs.apply(item).stream())
                .mapToInt(needed -> waveOf.getOrDefault(needed, -1))
                .max()
                .orElse(-1);
    group.forEach(item -> waveOf.put(item, wave));
    if (wave == waves.size()) {
      waves.add(new ArrayList<>());
    }
    waves.get(wave).add(group);
  }
}
