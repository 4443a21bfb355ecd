package dev.skillstream.transfer;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Plugins;
import dev.skillstream.folder.Siblings;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.message.Item;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.stored.StoredSkills;
import dev.skillstream.wire.Constraints;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the skill of a vault that a folder is, or links to. */
public final class Counterparts {
  private final SkillStore store;
  private final String vault;
  private final Siblings siblings;

  /** False when the vault was not listed, and is asked slug by slug. */
  private final boolean listed;

  private final Map<String, SkillDigest> byId = new HashMap<>();
  private final Map<String, Optional<SkillDigest>> bySlug = new ConcurrentHashMap<>();
  private final Map<String, Map<String, String>> tokens = new ConcurrentHashMap<>();
  private final Map<Path, String> slugs = new ConcurrentHashMap<>();

  private final Map<Path, Optional<String>> linkedSlugs = new ConcurrentHashMap<>();

  /** For one folder. */
  public Counterparts(SkillStore store, String vault) {
    this.store = store;
    this.vault = vault;
    siblings = new Siblings(List.of());
    listed = false;
  }

  /** For a collection. */
  Counterparts(SkillStore store, String vault, Collection<SkillFolder> collection) {
    this.store = store;
    this.vault = vault;
    siblings = new Siblings(collection);
    listed = true;
    for (SkillDigest skill : store.digests(vault)) {
      byId.put(skill.id(), skill);
      bySlug.put(skill.slug(), Optional.of(skill));
    }
  }

  /** The vault's skills when it was listed. */
  Map<String, SkillDigest> listed() {
    return byId;
  }

  /**
   * The slug that a folder has in the vault, or is to get: that of the skill that we wrote it from,
   * else one that format 1 gave the same name, else its own.
   */
  public String slugOf(SkillFolder folder) {
    return slugs.computeIfAbsent(folder.absolute(), path -> match(folder));
  }

  private String match(SkillFolder folder) {
    Manifest manifest = manifestOf(folder);
    SkillDigest copied = manifest == null ? null : byId.get(manifest.skillId());
    if (copied != null && isCopyOf(folder, copied.item())) {
      return copied.slug();
    }
    boolean hasOldSlug =
        !folder.slug().equals(folder.plainSlug())
            && lookUp(folder.slug()).isEmpty()
            && lookUp(folder.plainSlug())
                .filter(old -> old.item().name().equals(folder.name()))
                .isPresent();
    return hasOldSlug ? folder.plainSlug() : folder.slug();
  }

  /** A copy that its user has given a new name is meant as a new skill. */
  private static boolean isCopyOf(SkillFolder folder, Item skill) {
    return folder.name().equals(skill.name())
        || folder.slug().equals(skill.slug())
        || folder.slug().startsWith(skill.vault().slug() + "-");
  }

  /**
   * The name of the skill that has a folder's slug and is another; null if there is none. Format 1
   * gave names such as c++ and c the same slug.
   */
  @Nullable String otherSkillAt(String slug, SkillFolder folder) {
    return lookUp(slug)
        .map(skill -> skill.item().name())
        .filter(name -> folder.isSluggedByName() && SkillNames.plain(name).equals(slug))
        .filter(name -> !SkillNames.of(name).equals(folder.slug()))
        .orElse(null);
  }

  private Optional<SkillDigest> lookUp(String slug) {
    return bySlug.computeIfAbsent(
        slug,
        same -> Optional.ofNullable(listed ? null : store.find(vault, slug)).map(SkillDigest::of));
  }

  /** What a folder's links to other skills reach in the vault. */
  public Linker.Neighbours neighboursOf(SkillFolder from) {
    return path -> {
      Siblings.SkillFile place = siblings.at(path, from);
      if (place != null) {
        String slug = storedSlugOf(place.skill());
        return slug == null ? null : neighbour(slug, place.file());
      }
      // A sibling that is not on this disk may be in the vault from an earlier import.
      String[] parts = FolderWalk.relative(from.absolute(), path).split("/", 3);
      return parts.length > 1
              && Constraints.isSlug(parts[1])
              && !Files.exists(from.absolute().resolveSibling(parts[1]))
          ? neighbour(parts[1], parts.length == 3 ? parts[2] : Drafts.MAIN_FILE)
          : null;
    };
  }

  /** The slug of the skill that a folder outside the import is, which is not its namesake's. */
  private @Nullable String storedSlugOf(SkillFolder folder) {
    return linkedSlugs
        .computeIfAbsent(
            folder.absolute(),
            path -> {
              Source source = new Source("", slugOf(folder), new Plugins(path).place(folder));
              List<Tracked> candidates =
                  Stream.of(source.ownSlug, Slugs.prefixed(source.folder.plugin(), source.ownSlug))
                      .distinct()
                      .flatMap(slug -> lookUp(slug).stream())
                      .map(skill -> new Tracked(store, skill.id(), skill.slug(), skill))
                      .toList();
              return new Claims(any -> 0)
                  .byName(candidates, List.of(source)).keySet().stream()
                      .map(skill -> skill.slug)
                      .findAny();
            })
        .orElse(null);
  }

  private Linker.@Nullable Neighbour neighbour(String slug, String file) {
    return lookUp(slug)
        .map(
            skill ->
                tokens.computeIfAbsent(slug, same -> StoredSkills.tokensByPath(skill)).get(file))
        .map(token -> new Linker.Neighbour(token, slug, file))
        .orElse(null);
  }

  static @Nullable Manifest manifestOf(SkillFolder folder) {
    try {
      return Manifest.in(folder.root());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
