package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.diff.UnifiedDiff;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.Rendering;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.StoredSkill;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Target;
import dev.skillstream.message.SkillView;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What was changed in a skill between two of its versions, in its files as the repository would
 * have them: a mention is the path to its target's folder there.
 */
record StoreEdit(List<FileChange> changes) {
  /** One file. Null is a file that does not exist. */
  record FileChange(
      String path, FolderWriter.@Nullable Wanted before, FolderWriter.@Nullable Wanted after) {
    /** Whether a file holds the change, perhaps among others. */
    boolean isIn(Path file) throws IOException {
      if (after == null || !Files.isRegularFile(file)) {
        return after == null && !Files.exists(file);
      }
      byte[] bytes = Likeness.read(file);
      return (!changesMode()
              || !SafeFiles.isPosix(file)
              || SafeFiles.isExecutable(file) == after.executable())
          && (!changesContent()
              || Contents.hash(bytes).equals(after.hash())
              || liesBetween(
                  before == null ? new byte[0] : before.bytes().get(), after.bytes().get(), bytes));
    }

    boolean changesMode() {
      return after != null && after.executable() != (before != null && before.executable());
    }

    boolean changesContent() {
      return before == null || after == null || !before.hash().equals(after.hash());
    }
  }

  /** Null is a skill that does not exist. {@code source} is its folder, if it has one. */
  static StoreEdit between(
      SkillStore store,
      @Nullable SkillView before,
      @Nullable SkillView after,
      @Nullable Source source,
      Collection<Source> all) {
    // A target that has been renamed or deleted since is no edit of the text that mentions it.
    Map<String, Target> targets = new HashMap<>();
    Map<String, String> folders = new HashMap<>();
    for (SkillView version :
        Stream.concat(Stream.ofNullable(after), Stream.ofNullable(before)).toList()) {
      targets.putAll(version.targetsById());
      folders.put(version.id(), version.slug());
    }
    targets.values().forEach(target -> folders.put(target.skillId(), target.skillSlug()));
    for (Source other : all) {
      if (source != null && other.skill != null && folders.containsKey(other.skill.id)) {
        folders.put(
            other.skill.id,
            other.equals(source)
                ? source.folder.folderName()
                : FolderWalk.relative(source.path(), other.path()).substring("../".length()));
      }
    }
    Map<String, FolderWriter.Wanted> old = files(store, before, targets, folders);
    Map<String, FolderWriter.Wanted> now = files(store, after, targets, folders);
    return new StoreEdit(
        Stream.concat(old.keySet().stream(), now.keySet().stream())
            .distinct()
            .sorted()
            .filter(path -> !FolderWalk.neverReads(path))
            .map(path -> new FileChange(path, old.get(path), now.get(path)))
            .filter(change -> change.changesContent() || change.changesMode())
            .toList());
  }

  private static Map<String, FolderWriter.Wanted> files(
      SkillStore store,
      @Nullable SkillView version,
      Map<String, Target> targets,
      Map<String, String> folders) {
    if (version == null) {
      return Map.of();
    }
    StoredSkill skill = store.stored(version);
    return Rendering.exported(
        new StoredSkill(
            skill.id(),
            skill.slug(),
            skill.description(),
            skill.header(),
            skill.frontmatter(),
            skill.files(),
            targets),
        folders);
  }

  /** Whether a folder holds all of it, perhaps among other changes. */
  boolean isIn(SkillFolder folder) throws IOException {
    for (FileChange change : changes) {
      if (!change.isIn(fileOf(folder, change.path))) {
        return false;
      }
    }
    return true;
  }

  /**
   * For the edit that made a skill from nothing: whether the folder has these files and no more.
   */
  boolean makes(SkillFolder folder) {
    return changes.size() == folder.files().size() + 1
        && changes.stream()
            .allMatch(
                change ->
                    Files.isRegularFile(fileOf(folder, change.path))
                        && Contents.hash(Likeness.read(fileOf(folder, change.path)))
                            .equals(requireNonNull(change.after).hash()));
  }

  static Path fileOf(SkillFolder folder, String path) {
    return path.equals(Drafts.MAIN_FILE) && folder.isReadable()
        ? folder.main()
        : folder.root().resolve(path);
  }

  /**
   * Whether a shortest way from the first text to the last, line by line, leads through the edited
   * one. Unlike a merge, this also holds when git has changed the lines next to the edit.
   */
  private static boolean liesBetween(byte[] first, byte[] edited, byte[] last) {
    if (Stream.of(first, edited, last).anyMatch(bytes -> Contents.textOf(bytes) == null)) {
      return false;
    }
    boolean blanks = linesOf(first, false).equals(linesOf(edited, false));
    List<String> from = linesOf(first, blanks);
    List<String> via = linesOf(edited, blanks);
    List<String> to = linesOf(last, blanks);
    // The distances are estimates for very long texts, where the counts of the lines still tell.
    Map<String, Integer> byStore = gains(from, via);
    Map<String, Integer> byGit = gains(from, to);
    return byStore.entrySet().stream()
            .allMatch(
                line ->
                    line.getValue() == 0
                        || line.getValue() * (long) byGit.getOrDefault(line.getKey(), 0) > 0)
        && distance(from, via) + distance(via, to) <= distance(from, to);
  }

  private static List<String> linesOf(byte[] text, boolean blanks) {
    return new String(text, UTF_8).lines().filter(line -> blanks || !line.isBlank()).toList();
  }

  private static Map<String, Integer> gains(List<String> from, List<String> to) {
    Map<String, Integer> gains = new HashMap<>();
    from.forEach(line -> gains.merge(line, -1, Integer::sum));
    to.forEach(line -> gains.merge(line, 1, Integer::sum));
    return gains;
  }

  private static int distance(List<String> from, List<String> to) {
    return new UnifiedDiff()
        .patch(from, to).getDeltas().stream()
            .mapToInt(delta -> delta.getSource().size() + delta.getTarget().size())
            .sum();
  }
}
