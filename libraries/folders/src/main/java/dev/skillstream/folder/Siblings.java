package dev.skillstream.folder;

import static java.util.Objects.requireNonNull;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.wire.Ids;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The skills that lie near one on disk, read as they are linked to. */
public final class Siblings {
  private final Map<Path, SkillFolder> folders = new ConcurrentHashMap<>();
  private final Set<Path> given;

  /** A file of a skill on disk. Its folder stands for its SKILL.md. */
  public record SkillFile(SkillFolder skill, String file) {}

  /** {@code collection} are those that have been read already. */
  public Siblings(Collection<SkillFolder> collection) {
    collection.forEach(skill -> folders.put(skill.absolute(), skill));
    given = Set.copyOf(folders.keySet());
  }

  /** Null if the absolute path is in no skill, or names none of its files. */
  public @Nullable SkillFile at(Path path, SkillFolder from) {
    Path owner = path;
    while (owner != null && !given.contains(owner)) {
      owner = owner.getParent();
    }
    owner = owner != null ? owner : FolderWalk.skillAround(path, from.absolute());
    SkillFolder skill = owner == null ? null : folders.computeIfAbsent(owner, SkillFolder::read);
    String file =
        skill == null || !skill.isReadable()
            ? null
            : path.equals(owner)
                ? Drafts.MAIN_FILE
                : skill.fileAt(FolderWalk.relative(skill.absolute(), path));
    return file == null ? null : new SkillFile(requireNonNull(skill), file);
  }

  /** For checking without a store: every file that is there counts, under a made-up id. */
  public Linker.Neighbours of(SkillFolder from) {
    return path -> {
      SkillFile place = at(path, from);
      return place == null
          ? null
          : new Linker.Neighbour(
              standIn(place.skill.slug(), place.file), place.skill.slug(), place.file);
    };
  }

  /** A mention of something that has no id yet. */
  public static String standIn(String slug, String file) {
    return (file.equals(Drafts.MAIN_FILE) ? TargetType.SKILL : TargetType.RESOURCE)
        .token(standInId(slug, file));
  }

  public static String standInId(String slug, String file) {
    return Ids.derive("stand-in", slug, file);
  }
}
