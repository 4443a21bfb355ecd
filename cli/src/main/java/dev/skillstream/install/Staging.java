package dev.skillstream.install;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.FolderWriter;
import dev.skillstream.terminal.Stop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;

/** Changes copies of some skills' folders, and then puts all of them in place or none. */
final class Staging implements AutoCloseable {
  private final Map<Path, Path> areas = new LinkedHashMap<>();
  private final Map<Path, Path> copies = new LinkedHashMap<>();
  private final Deque<Path> made = new ArrayDeque<>();

  /** Works on a copy. */
  interface Change {
    void apply(Path copy) throws IOException;
  }

  void change(Path root, String name, Change change) throws IOException {
    Path folder = FolderWriter.inside(root, name);
    if (!areas.containsKey(root)) {
      make(root);
      areas.put(root, Files.createTempDirectory(root, ".skillstream-"));
    }
    Path copy = requireNonNull(areas.get(root)).resolve(name);
    if (copies.put(folder, copy) == null && Files.exists(folder)) {
      FileUtils.copyDirectory(
          folder.toFile(),
          copy.toFile(),
          null,
          true,
          StandardCopyOption.COPY_ATTRIBUTES,
          LinkOption.NOFOLLOW_LINKS);
    }
    try {
      change.apply(copy);
    } catch (Stop stop) {
      throw new Stop(
          String.valueOf(stop.getMessage())
              .replace(copy.toString(), folder.toString())
              .replace("its skill was left as it is", "nothing was changed"));
    }
  }

  /** {@code last} is the final step, whose failure also undoes the others. */
  void commit(Change last, Path file) throws IOException {
    Deque<List<Path>> moved = new ArrayDeque<>();
    try {
      for (Map.Entry<Path, Path> folder : copies.entrySet()) {
        for (List<Path> move :
            List.of(
                List.of(folder.getKey(), Path.of(folder.getValue() + ".old")),
                List.of(folder.getValue(), folder.getKey()))) {
          if (Files.exists(move.get(0))) {
            Files.move(move.get(0), move.get(1));
            moved.push(move);
          }
        }
      }
      last.apply(file);
      made.clear();
    } catch (IOException e) {
      for (List<Path> move : moved) {
        Files.move(move.get(1), move.get(0));
      }
      throw e;
    }
  }

  private void make(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      make(requireNonNull(folder.toAbsolutePath().getParent()));
      made.push(Files.createDirectory(folder));
    }
  }

  @Override
  public void close() throws IOException {
    for (Path area : areas.values()) {
      FileUtils.deleteDirectory(area.toFile());
    }
    for (Path folder : made) {
      Files.delete(folder);
    }
  }
}
