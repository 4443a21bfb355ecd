package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Renames;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.Item;
import dev.skillstream.naming.Scopes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the folders of skills by what the store says of them: their names, their plugins and the
 * names of their folders.
 *
 * @param age for how many commits a folder has been there
 */
record Claims(ToIntFunction<Source> age) {
  /** For skills that may have come from anywhere. One of another plugin is never taken. */
  Map<Tracked, Source> byName(Collection<Tracked> skills, Collection<Source> sources) {
    return settle(skills, sources, Claims::isNamed);
  }

  /**
   * For skills that came from this collection, and whose folders have kept their names.
   *
   * @param stuck the skills that may have missed a change of their name
   */
  Map<Tracked, Source> byFolder(
      Collection<Tracked> skills, Collection<Source> sources, Predicate<Tracked> stuck) {
    return settle(
        skills,
        sources,
        (skill, source) ->
            hasFolderName(skill, source)
                && skill.mayShareThePluginOf(source)
                && (stuck.test(skill) || mayHaveName(skill, source)));
  }

  private static boolean mayHaveName(Tracked skill, Source source) {
    return !source.folder.isReadable() || Slugs.fits(requireNonNull(skill.item()), source);
  }

  private static boolean isNamed(Tracked skill, Source source) {
    Item item = requireNonNull(skill.item());
    if (!source.folder.isReadable()) {
      return false;
    } else if (!item.slug().equals(source.ownSlug)) {
      return Slugs.fits(item, source) && hasPlugin(skill, source);
    } else if (skill.mayShareThePluginOf(source)
        || source.folder.plugin().equals(Scopes.NO_PLUGIN)) {
      return true;
    }
    Manifest manifest = Counterparts.manifestOf(source.folder);
    return manifest != null && manifest.skillId().equals(skill.id);
  }

  private static boolean hasFolderName(Tracked skill, Source source) {
    return Name.keyOf(skill.folderName()).equals(Name.keyOf(source.folder.folderName()));
  }

  /**
   * Release 0.3.0 stored no plugin. It shows only in the slug of a namesake, which began with the
   * name of the folder that holds its plugin's skills.
   */
  private static boolean hasPlugin(Tracked skill, Source source) {
    String plugin = skill.plugin();
    if (plugin != null) {
      return plugin.equals(source.folder.plugin());
    }
    Stream<String> above =
        FolderWalk.upFrom(source.path())
            .skip(2)
            .limit(1)
            .map(home -> String.valueOf(home.getFileName()));
    return !source.folder.plugin().equals(Scopes.NO_PLUGIN)
        && Stream.concat(Stream.of(source.folder.plugin()), above)
            .anyMatch(name -> Slugs.prefixed(name, source.ownSlug).equals(skill.slug));
  }

  private Map<Tracked, Source> settle(
      Collection<Tracked> skills, Collection<Source> sources, BiPredicate<Tracked, Source> may) {
    Map<String, List<Source>> byKey = new HashMap<>();
    for (Source source : sources) {
      for (String key : List.of(source.ownSlug, Name.keyOf(source.folder.folderName()))) {
        byKey.computeIfAbsent(key, same -> new ArrayList<>()).add(source);
      }
    }
    Map<Integer, Map<Tracked, List<Source>>> byRank = new TreeMap<>(Comparator.reverseOrder());
    for (Tracked skill : sources.isEmpty() ? List.<Tracked>of() : skills) {
      Stream.ofNullable(skill.item())
          .flatMap(
              item -> Stream.of(item.slug(), Slugs.ownSlugOf(item), Name.keyOf(skill.folderName())))
          .flatMap(key -> byKey.getOrDefault(key, List.of()).stream())
          .distinct()
          .filter(source -> may.test(skill, source))
          .sorted(Comparator.comparing(Source::path))
          .forEach(
              source ->
                  byRank
                      .computeIfAbsent(rankOf(skill, source), same -> new LinkedHashMap<>())
                      .computeIfAbsent(skill, same -> new ArrayList<>())
                      .add(source));
    }
    Map<Tracked, Source> found = new HashMap<>();
    Set<Source> taken = new HashSet<>();
    for (Map<Tracked, List<Source>> rank : byRank.values()) {
      rank.forEach(
          (skill, candidates) -> {
            candidates.removeIf(source -> taken.contains(source) || found.containsKey(skill));
            Source source = candidates.isEmpty() ? null : choose(skill, candidates);
            if (source != null) {
              found.put(skill, source);
              taken.add(source);
            }
          });
    }
    return found;
  }

  private static int rankOf(Tracked skill, Source source) {
    return (mayHaveName(skill, source) ? 16 : 0)
        + (skill.stored != null ? 8 : 0)
        + (hasPlugin(skill, source) ? 4 : 0)
        + (hasFolderName(skill, source) ? 2 : 0)
        + (!source.folder.isReadable() || skill.slug.equals(source.ownSlug) ? 1 : 0);
  }

  /** Among folders that look the same from outside, a copy is younger than its original. */
  private @Nullable Source choose(Tracked skill, List<Source> candidates) {
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    Map<Source, Integer> ages = new HashMap<>();
    candidates.forEach(source -> ages.put(source, age.applyAsInt(source)));
    candidates.sort(Comparator.comparing(source -> -requireNonNull(ages.get(source))));
    Source oldest = candidates.get(0);
    boolean agesDiffer = !Objects.equals(ages.get(oldest), ages.get(candidates.get(1)));
    if (agesDiffer && (skill.edited || !oldest.folder.isReadable())) {
      return oldest;
    }
    Source alike =
        new Renames<>(List.of(skill), candidates)
            .byContent(Tracked::content, source -> Likeness.of(source.folder))
            .after()
            .get(skill);
    if (alike != null) {
      return alike;
    }
    return agesDiffer
            || candidates.stream().map(source -> source.folder.plugin()).distinct().count() == 1
        ? oldest
        : candidates.stream()
            .filter(source -> source.folder.plugin().equals(Scopes.NO_PLUGIN))
            .findFirst()
            .orElse(null);
  }
}
