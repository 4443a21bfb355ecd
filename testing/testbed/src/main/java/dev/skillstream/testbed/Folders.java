package dev.skillstream.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Writes and reads whole folders. */
public final class Folders {
  private Folders() {}

  public static String page(String name, String body) {
    return "---\nname: " + name + "\ndescription: About it\n---\n" + body;
  }

  /** Paths and their contents, as text or bytes, in turn. */
  public static Path write(Path root, Object... pathsAndContents) throws IOException {
    for (int i = 0; i < pathsAndContents.length; i += 2) {
      Path file = root.resolve((String) pathsAndContents[i]);
      Files.createDirectories(file.getParent());
      Files.write(
          file,
          pathsAndContents[i + 1] instanceof byte[] bytes
              ? bytes
              : pathsAndContents[i + 1].toString().getBytes(UTF_8));
    }
    return root;
  }

  /** Each file's bytes and executable bit, by path, without our manifests. */
  public static Map<String, String> read(Path root) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(root)) {
      for (Path file :
          all.filter(path -> Files.isRegularFile(path) && !path.endsWith(".skillstream.json"))
              .toList()) {
        files.put(
            root.relativize(file).toString(),
            (Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_EXECUTE)
                    ? "x "
                    : "- ")
                + Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return files;
  }

  /** The files that hold a text, among those with {@code place} in their paths. */
  public static List<Path> holding(Path root, String place, String text) throws IOException {
    List<Path> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file :
          files
              .filter(
                  path ->
                      path.toString().contains(place)
                          && Files.isRegularFile(path)
                          && !path.toString().endsWith("index"))
              .toList()) {
        if (Files.readString(file, StandardCharsets.ISO_8859_1).contains(text)) {
          found.add(file);
        }
      }
    }
    return found;
  }
}
