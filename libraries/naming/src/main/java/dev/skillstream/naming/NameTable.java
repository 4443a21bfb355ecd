package dev.skillstream.naming;

import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/**
 * Says which skill of a vault or a collection a name means: the one with that slug, or else the
 * only one that has it as its name or as the name of the folder it came from.
 */
public final class NameTable<T> {
  private final Map<String, T> bySlug = new TreeMap<>();
  private final Map<String, List<T>> byAlias = new HashMap<>();
  private final Map<String, Optional<String>> nearest = new HashMap<>();
  private long comparisons = 2_000_000;

  /** A skill's names other than its slug. */
  public static List<String> aliases(String slug, String name, @Nullable String folder) {
    return Stream.concat(Stream.of(name), Stream.ofNullable(folder))
        .map(Name::keyOf)
        .filter(key -> !key.equals(slug) && key.length() <= Names.MAX_LENGTH)
        .distinct()
        .toList();
  }

  public void add(T skill, String slug, List<String> aliases) {
    bySlug.putIfAbsent(slug, skill);
    aliases.forEach(alias -> byAlias.computeIfAbsent(alias, same -> new ArrayList<>()).add(skill));
  }

  public @Nullable T get(String key) {
    List<T> others = byAlias.getOrDefault(key, List.of());
    return bySlug.containsKey(key) ? bySlug.get(key) : others.size() == 1 ? others.get(0) : null;
  }

  public boolean knows(String key) {
    return bySlug.containsKey(key) || byAlias.containsKey(key);
  }

  /** The slug most like a name; null if none is near, or once very many have been compared. */
  public @Nullable String nearest(String key) {
    return nearest.computeIfAbsent(key, this::search).orElse(null);
  }

  private Optional<String> search(String key) {
    String best = null;
    int least = key.length() / 2 + 1;
    comparisons -= bySlug.size();
    for (String slug : comparisons < 0 ? Set.<String>of() : bySlug.keySet()) {
      boolean part =
          ("-" + slug + "-").contains("-" + key + "-")
              || ("-" + key + "-").contains("-" + slug + "-");
      int distance =
          part
              ? Math.min(key.length() / 2, Math.abs(slug.length() - key.length()))
              : new LevenshteinDistance(least).apply(key, slug);
      if (distance >= 0 && distance < least) {
        least = distance;
        best = slug;
      }
    }
    return Optional.ofNullable(best);
  }
}
