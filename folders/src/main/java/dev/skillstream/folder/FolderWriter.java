package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.terminal.SafeFiles;
import dev.skillstream.terminal.Stop;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts a skill's files into a folder, touching only what we wrote there earlier and is unedited.
 */
public record FolderWriter(Path root, boolean force) {
  /** A file to write. Its bytes are fetched only if the disk does not have them already. */
  public record Wanted(String hash, boolean executable, Supplier<byte[]> bytes) {
    public static Wanted text(String text, boolean executable) {
      return of(text.getBytes(UTF_8), executable);
    }

    public static Wanted of(byte[] bytes, boolean executable) {
      return new Wanted(Contents.hash(bytes), executable, () -> bytes);
    }
  }

  /** The folder of one skill in a collection. It is never a link to somewhere else. */
  public static Path inside(Path collection, String name) {
    if (!name.matches("[a-z0-9-]+") || Files.isSymbolicLink(collection.resolve(name))) {
      throw new Stop(
          "\"" + name + "\" would lie outside " + collection + ", so it was left as it is");
    }
    return collection.resolve(name);
  }

  /** Returns whether any file changed. With an obstacle, it throws before it writes anything. */
  public boolean write(Map<String, Wanted> files, Manifest next) throws IOException {
    Manifest old = Manifest.in(root);
    if (old == null && !force && !isEmpty(root)) {
      throw new Stop(
          root
              + " is not empty, and was not written by Skillstream; pass --force to write into it");
    }
    Map<String, String> written = old == null ? Map.of() : old.hashes();
    Set<String> gone = new TreeSet<>(written.keySet());
    gone.removeAll(files.keySet());
    Map<String, Wanted> due = new TreeMap<>();
    for (Map.Entry<String, Wanted> file : files.entrySet()) {
      String actual = hashAt(file.getKey());
      if (actual != null
          && !force
          && next.isInstalled()
          && file.getValue().hash.equals(written.get(file.getKey()))) {
        // An installed file that has not changed in the store keeps any local edit.
        if (file.getValue().hash.equals(actual) && hasOtherMode(file.getKey(), file.getValue())) {
          due.put(file.getKey(), file.getValue());
        }
      } else if (!file.getValue().hash.equals(actual)) {
        // On a disk that ignores case, a file renamed only in case is still there under its old
        // name.
        requireOurs(
            file.getKey(),
            actual,
            written.get(
                gone.stream()
                    .filter(file.getKey()::equalsIgnoreCase)
                    .findAny()
                    .orElse(file.getKey())));
        due.put(file.getKey(), file.getValue());
      } else if (hasOtherMode(file.getKey(), file.getValue())) {
        due.put(file.getKey(), file.getValue());
      }
    }
    Map<String, byte[]> fetched = new HashMap<>();
    due.forEach((path, file) -> fetched.put(path, file.bytes.get()));
    remove(gone, written);
    if (old == null) {
      // First, so that a run that is cut short leaves a folder that the next one knows as ours.
      new Manifest(next.owner(), next.skillId(), 0, Map.of(), Map.of(), next.forAgents())
          .save(Files.createDirectories(root));
    }
    for (Map.Entry<String, Wanted> file : files.entrySet()) {
      if (due.containsKey(file.getKey()) || !Files.exists(place(file.getKey()))) {
        put(
            place(file.getKey()),
            Objects.requireNonNullElseGet(fetched.get(file.getKey()), file.getValue().bytes),
            file.getValue().executable);
      }
    }
    next.save(root);
    return !due.isEmpty() || !gone.isEmpty();
  }

  /** Removes what the manifest lists, and the folder too if nothing else is in it. */
  public void erase(Manifest manifest) throws IOException {
    remove(manifest.hashes().keySet(), manifest.hashes());
    Manifest.delete(root);
    if (isEmpty(root)) {
      Files.delete(root);
    }
  }

  private boolean hasOtherMode(String path, Wanted file) throws IOException {
    return SafeFiles.isPosix(root) && SafeFiles.isExecutable(place(path)) != file.executable;
  }

  private void remove(Set<String> paths, Map<String, String> written) throws IOException {
    for (String path : paths) {
      requireOurs(path, hashAt(path), written.get(path));
    }
    for (String path : paths) {
      Path file = place(path);
      Files.deleteIfExists(file);
      for (Path folder = file.getParent();
          folder != null && !folder.equals(root) && Files.isDirectory(folder) && isEmpty(folder);
          folder = folder.getParent()) {
        Files.delete(folder);
      }
    }
  }

  private void requireOurs(String path, @Nullable String actual, @Nullable String written) {
    if (actual != null && !actual.equals(written) && !force) {
      throw new Stop(
          root.resolve(path)
              + " has local changes, so its skill was left as it is; pass --force to overwrite"
              + " them");
    }
  }

  private @Nullable String hashAt(String path) throws IOException {
    Path file = place(path);
    return Files.isSymbolicLink(file)
        ? "link"
        : Files.isRegularFile(file) ? Contents.hash(Files.readAllBytes(file)) : null;
  }

  /** Whatever the server or a manifest says, nothing outside the folder is touched. */
  private Path place(String path) {
    Path file = root;
    for (String segment : path.split("/", -1)) {
      if (segment.isEmpty()
          || segment.equals(".")
          || segment.equals("..")
          || segment.contains("\\")
          || (!file.equals(root) && Files.isSymbolicLink(file))) {
        throw new Stop(
            "\"" + path + "\" would lie outside " + root + ", so its skill was left as it is");
      }
      file = file.resolve(segment);
    }
    return file;
  }

  private static void put(Path file, byte[] bytes, boolean executable) throws IOException {
    Files.createDirectories(file.getParent());
    // A new file, so that a link in its place is not followed, and the user's umask applies.
    Files.deleteIfExists(file);
    Files.write(file, bytes, StandardOpenOption.CREATE_NEW);
    if (executable && SafeFiles.isPosix(file)) {
      String mode = PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
      Files.setPosixFilePermissions(
          file, PosixFilePermissions.fromString(mode.replaceAll("r(.)-", "r$1x")));
    }
  }

  private static boolean isEmpty(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return true;
    }
    try (Stream<Path> children = Files.list(folder)) {
      return children.findAny().isEmpty();
    }
  }
}
