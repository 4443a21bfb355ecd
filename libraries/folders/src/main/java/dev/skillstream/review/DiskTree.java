package dev.skillstream.review;

import dev.skillstream.folder.Encodings;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Ignored;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files on the disk, for a check that needs no git.
 *
 * @param folder the only part whose files are listed
 */
record DiskTree(Path top, Path folder, Ignored ignored) implements Tree {
  @Override
  public @Nullable String real(String path) {
    try {
      Path file = top.resolve(path);
      Path real = Files.exists(file) ? file.toRealPath() : null;
      return real == null ? null : real.startsWith(top) ? FolderWalk.relative(top, real) : path;
    } catch (IOException | InvalidPathException noFileHasIt) {
      return null;
    }
  }

  @Override
  public boolean isFolder(String real) {
    return Files.isDirectory(top.resolve(real));
  }

  @Override
  public @Nullable String text(String real) {
    return Encodings.textOf(top.resolve(real));
  }

  @Override
  public Stream<String> filesOutside(Predicate<String> isSkill) throws IOException {
    List<String> files = new ArrayList<>();
    for (Deque<Path> left = new ArrayDeque<>(List.of(folder)); !left.isEmpty(); ) {
      Path path = left.remove();
      String place = FolderWalk.relative(top, path);
      if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
        files.add(place);
      } else if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)
          && Files.isReadable(path)
          && !isSkill.test(place)) {
        for (Path child : FolderWalk.children(path)) {
          if (!FolderWalk.neverReads(FolderWalk.relative(folder, child)) && !ignored.test(child)) {
            left.add(child);
          }
        }
      }
    }
    return files.stream().sorted();
  }
}
