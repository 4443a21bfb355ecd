package dev.skillstream.review;

import dev.skillstream.folder.Encodings;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.git.WorkTreeDiff;
import dev.skillstream.git.WorkTreeDiff.Kind;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that git lists, so that a check gives the same answer on an author's machine as in a
 * fresh clone. What lies in a submodule is taken from the disk.
 *
 * @param links a folder that has this tree's symbolic links
 */
record GitTree(
    NavigableMap<String, Kind> files,
    Path links,
    Path disk,
    Function<String, @Nullable String> texts)
    implements Tree {
  private static final int MAX_LINKS = 40;

  static GitTree before(WorkTreeDiff diff, Path top) {
    return new GitTree(
        diff.before(),
        diff.temporaryTop(),
        top,
        path -> {
          Encodings.Decoded text =
              diff.changed().contains(path) ? Encodings.decode(diff.bytesBefore(path)) : null;
          return diff.changed().contains(path)
              ? (text == null ? null : text.text())
              : Encodings.textOf(top.resolve(path));
        });
  }

  static GitTree after(WorkTreeDiff diff, Path top) {
    return new GitTree(diff.after(), top, top, path -> Encodings.textOf(top.resolve(path)));
  }

  @Override
  public @Nullable String real(String path) {
    try {
      return real(path, MAX_LINKS);
    } catch (IOException | InvalidPathException noFileHasIt) {
      return null;
    }
  }

  private @Nullable String real(String path, int linksLeft) throws IOException {
    if (files.get(path) == Kind.FILE || isFolder(path)) {
      return path;
    }
    for (int end = path.length(); end > 0; end = path.lastIndexOf('/', end - 1)) {
      String above = path.substring(0, end);
      Kind kind = files.get(above);
      if (kind == Kind.SUBMODULE) {
        return Files.exists(disk.resolve(path))
                || !Files.exists(disk.resolve(above).resolve(".git"))
            ? path
            : null;
      } else if (kind == Kind.LINK) {
        Path link = links.resolve(above);
        Path target =
            Files.isSymbolicLink(link)
                ? link.resolveSibling(Files.readSymbolicLink(link)).normalize()
                : null;
        if (target == null || !target.startsWith(links)) {
          return Files.exists(disk.resolve(path)) ? path : null;
        }
        return linksLeft == 0
            ? null
            : real(
                FilePaths.normalize(FolderWalk.relative(links, target) + path.substring(end)),
                linksLeft - 1);
      }
    }
    return null;
  }

  @Override
  public boolean isFolder(String real) {
    String first = files.ceilingKey(real + "/");
    return real.isEmpty() || (first != null && first.startsWith(real + "/"));
  }

  @Override
  public @Nullable String text(String real) {
    return texts.apply(real);
  }

  @Override
  public Stream<String> filesOutside(Predicate<String> isSkill) {
    return files.keySet().stream()
        .filter(
            path ->
                files.get(path) == Kind.FILE
                    && !FolderWalk.neverReads(path)
                    && PlacedSkill.upFrom(path).noneMatch(isSkill));
  }

  /** The outermost folders that hold a SKILL.md. */
  List<String> skillFolders() {
    Set<String> folders =
        files.keySet().stream()
            .filter(path -> path.endsWith("/" + Drafts.MAIN_FILE) && !FolderWalk.neverReads(path))
            .map(PlacedSkill::parentOf)
            .collect(Collectors.toCollection(TreeSet::new));
    return folders.stream()
        .filter(folder -> PlacedSkill.upFrom(folder).skip(1).noneMatch(folders::contains))
        .toList();
  }
}
