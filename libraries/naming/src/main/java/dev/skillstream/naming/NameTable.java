package dev.skillstream.naming;

import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** The names of skills, held in memory. */
public final class NameTable<T> implements Scopes<T> {
  private final Map<String, Map<String, Owners<T>>> byNameAndPlugin = new HashMap<>();
  private final Set<String> slugs = new TreeSet<>();
  private final Set<String> plugins = new HashSet<>();
  private final Map<String, Optional<String>> nearest = new HashMap<>();
  private final List<Used<T>> used = new ArrayList<>();
  private long comparisons = 2_000_000;

  private record Used<T>(String vault, Map<String, T> bySlug) {}

  private record Owners<T>(List<T> bySlug, List<T> byAlias) {}

  /** A skill's names other than its slug. */
  public static List<String> aliases(String slug, String name, @Nullable String folder) {
    return Stream.concat(Stream.of(name), Stream.ofNullable(folder))
        .map(Name::keyOf)
        .filter(key -> !key.equals(slug) && key.length() <= Names.MAX_LENGTH)
        .distinct()
        .toList();
  }

  /** Adds a skill of no plugin. */
  public void add(T skill, String slug, List<String> aliases) {
    add(skill, NO_PLUGIN, slug, aliases);
  }

  public void add(T skill, String plugin, String slug, List<String> aliases) {
    claim(skill, plugin, slug, true);
    aliases.forEach(alias -> claim(skill, plugin, alias, false));
  }

  /** Adds one of a skill's names. */
  public void claim(T skill, String plugin, String name, boolean isSlug) {
    Owners<T> owners =
        byNameAndPlugin
            .computeIfAbsent(name, same -> new HashMap<>(2))
            .computeIfAbsent(plugin, same -> new Owners<>(new ArrayList<>(1), new ArrayList<>(0)));
    (isSlug ? owners.bySlug : owners.byAlias).add(skill);
    plugins.add(plugin);
    if (isSlug) {
      slugs.add(name);
    }
  }

  @Override
  public Meaning<T> in(String plugin, String key) {
    Owners<T> owners = byNameAndPlugin.getOrDefault(key, Map.of()).get(plugin);
    if (owners == null) {
      return Meaning.none(Meaning.Kind.MISSING);
    }
    if (!owners.bySlug.isEmpty()) {
      return Meaning.of(owners.bySlug.get(0));
    }
    return owners.byAlias.size() == 1
        ? Meaning.of(owners.byAlias.get(0))
        : Meaning.none(Meaning.Kind.AMBIGUOUS);
  }

  @Override
  public Meaning<T> anywhere(String key) {
    Set<String> scopes = byNameAndPlugin.getOrDefault(key, Map.of()).keySet();
    return scopes.size() == 1
        ? in(scopes.iterator().next(), key)
        : Meaning.none(scopes.isEmpty() ? Meaning.Kind.MISSING : Meaning.Kind.AMBIGUOUS);
  }

  @Override
  public boolean hasPlugin(String plugin) {
    return plugins.contains(plugin);
  }

  /** Adds the next of the used vaults, with those of its skills that matter. */
  public void use(String vault, Map<String, T> bySlug) {
    plugins.add(vault);
    used.add(new Used<>(vault, bySlug));
  }

  @Override
  public @Nullable T inUsedVaults(String key, @Nullable String vault) {
    return used.stream()
        .filter(one -> vault == null || one.vault.equals(vault))
        .flatMap(one -> Stream.ofNullable(one.bySlug.get(key)))
        .findFirst()
        .orElse(null);
  }

  /** What a name means in a text of the plugin {@code from}. */
  public Meaning<T> resolve(Name name, String from) {
    return resolveAcross(name.key(), name.prefix(), name.reachesOut(), from);
  }

  /** The slug most like a name; null if none is near, or once very many have been compared. */
  public @Nullable String nearest(String key) {
    return nearest.computeIfAbsent(key, this::search).orElse(null);
  }

  private Optional<String> search(String key) {
    String best = null;
    int least = key.length() / 2 + 1;
    comparisons -= slugs.size();
    for (String slug : comparisons < 0 ? Set.<String>of() : slugs) {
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
