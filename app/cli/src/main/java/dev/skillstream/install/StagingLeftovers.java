package dev.skillstream.install;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.file.PathUtils;

/**
 * The copies that an install of 0.2.0 left in a hidden folder when it was killed. Agents may load
 * them.
 */
final class StagingLeftovers {
  private StagingLeftovers() {}

  /** Those that still hold files of ours. */
  static List<Path> in(Path root) throws IOException {
    List<Path> copies = new ArrayList<>();
    for (Path area : foldersIn(root)) {
      boolean isStaging = String.valueOf(area.getFileName()).matches("\\.skillstream-\\d+");
      for (Path copy : isStaging ? foldersIn(area) : List.<Path>of()) {
        Manifest manifest = Manifest.in(copy);
        if (manifest != null && !manifest.isVacant()) {
          copies.add(copy);
        }
      }
    }
    return copies;
  }

  /** Removes our unedited files, and tells of the rest, which may exist nowhere else. */
  static void remove(Path root, Terminal terminal) throws IOException {
    for (Path copy : in(root)) {
      Manifest manifest = requireNonNull(Manifest.in(copy));
      FolderWriter writer = new FolderWriter(copy, false);
      Map<String, String> unedited = new HashMap<>(manifest.hashes());
      writer.inspect(manifest).edited().forEach(unedited::remove);
      new Manifest(manifest.owner(), manifest.skillId(), 0, unedited, Map.of(), true).save(copy);
      writer.planErasing(manifest).apply(terminal);
      Path area = requireNonNull(copy.getParent());
      if (PathUtils.isEmptyDirectory(area)) {
        Files.delete(area);
      }
    }
  }

  private static List<Path> foldersIn(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    return FolderWalk.children(folder).stream()
        .filter(path -> Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
        .toList();
  }
}
