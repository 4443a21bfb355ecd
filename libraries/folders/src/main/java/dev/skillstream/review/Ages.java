package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import com.github.difflib.patch.AbstractDelta;
import dev.skillstream.diff.UnifiedDiff;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tells the places that a text had before a change from those that the change wrote. */
final class Ages {
  private final Set<Place> unchanged = new HashSet<>();
  private final Set<Place> kept = new HashSet<>();

  /** {@code before} is null for a text that is new. */
  Ages(SourceText text, List<Place> places, @Nullable String before) {
    if (text.content().equals(before)) {
      unchanged.addAll(places);
    } else if (before != null) {
      List<String> oldLines = before.lines().toList();
      List<String> lines = text.content().lines().toList();
      List<Place> old = new ArrayList<>(text.with(before).places());
      List<Place> open = new ArrayList<>(places);
      // A line may have moved as it is, or have been reworded where it stands.
      pair(
          old,
          place -> oldLines.get(place.line() - 1).strip(),
          open,
          place -> lines.get(place.line() - 1).strip(),
          unchanged);
      NavigableMap<Integer, Integer> oldHunks = new TreeMap<>(Map.of(-1, -1));
      NavigableMap<Integer, Integer> hunks = new TreeMap<>(Map.of(-1, -1));
      if (!old.isEmpty() && !open.isEmpty()) {
        for (AbstractDelta<String> delta : new UnifiedDiff().patch(oldLines, lines).getDeltas()) {
          oldHunks.put(delta.getSource().getPosition(), delta.getSource().getPosition());
          hunks.put(delta.getTarget().getPosition(), delta.getSource().getPosition());
        }
      }
      pair(old, place -> hunkOf(place, oldHunks), open, place -> hunkOf(place, hunks), kept);
    }
  }

  private static Object hunkOf(Place place, NavigableMap<Integer, Integer> hunks) {
    return requireNonNull(hunks.floorEntry(place.line() - 1)).getValue();
  }

  /** Takes the places that say the same in the same surroundings out of both lists. */
  private static void pair(
      List<Place> old,
      Function<Place, Object> oldAround,
      List<Place> open,
      Function<Place, Object> around,
      Set<Place> into) {
    Map<List<Object>, Deque<Place>> pool = new HashMap<>();
    old.forEach(
        place ->
            pool.computeIfAbsent(
                    List.of(place.key(), oldAround.apply(place)), same -> new ArrayDeque<>())
                .add(place));
    for (Place place : open) {
      Deque<Place> same = pool.get(List.of(place.key(), around.apply(place)));
      if (same != null && same.poll() != null) {
        into.add(place);
      }
    }
    open.removeIf(into::contains);
    old.clear();
    pool.values().forEach(old::addAll);
  }

  boolean isOld(Place place) {
    return unchanged.contains(place) || kept.contains(place);
  }

  boolean isOnAnOldLine(Place place) {
    return unchanged.contains(place);
  }
}
