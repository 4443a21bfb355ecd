package dev.skillstream.folder;

import static java.util.Objects.requireNonNull;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.terminal.Finding;
import dev.skillstream.terminal.Stop;
import dev.skillstream.wire.Limits;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the skills under a folder, and the files of one skill. */
public final class FolderWalk {
  private static final Set<String> SKIPPED =
      Set.of(
          ".git",
          ".DS_Store",
          "Thumbs.db",
          "__MACOSX",
          "__pycache__",
          ".venv",
          "node_modules",
          ".env");

  private final Path root;
  private final Path realRoot;
  private final List<Finding> findings;

  FolderWalk(Path root, List<Finding> findings) throws IOException {
    this.root = root;
    this.findings = findings;
    realRoot = root.toRealPath();
  }

  /** The outermost folders that hold a SKILL.md, in order of their paths. There is at least one. */
  public static List<Path> skillsUnder(Path given, List<Finding> findings) throws IOException {
    Path root = isMain(given) ? requireNonNull(given.toAbsolutePath().getParent()) : given;
    if (!Files.isDirectory(root)) {
      throw new Stop(given + (Files.exists(given) ? " is not a folder" : " does not exist"));
    }
    List<Path> skills = new ArrayList<>();
    new FolderWalk(root, findings).findSkills(root, skills);
    if (skills.isEmpty()) {

      throw new Stop(
          "there is no SKILL.md in or under "
              + given
              + (findings.isEmpty() ? "" : ", and links that leave it are not followed"));
    }
    return skills;
  }

  /** A folder's SKILL.md in any spelling, the exact one first. */
  static @Nullable Path mainOf(Path folder) throws IOException {
    return children(folder).stream().filter(FolderWalk::isMain).findFirst().orElse(null);
  }

  /** A path from a folder, with forward slashes. */
  public static String relative(Path from, Path to) {
    return from.toAbsolutePath()
        .normalize()
        .relativize(to.toAbsolutePath().normalize())
        .toString()
        .replace(File.separatorChar, '/');
  }

  /** A skill's place under what the user named; empty if they named the skill or its file. */
  public static String placeOf(Path root, Path skill) {
    return Files.isDirectory(root) ? relative(root, skill) : "";
  }

  /** Every file that belongs to the skill, by its path. */
  NavigableMap<String, Path> files() throws IOException {
    NavigableMap<String, Path> files = new TreeMap<>();
    collect(root, Set.of(realRoot), files);
    return files;
  }

  private void findSkills(Path folder, List<Path> skills) throws IOException {
    if (mainOf(folder) != null) {
      skills.add(folder);
      return;
    }
    for (Path child : children(folder)) {
      if (Files.isDirectory(child) && !SKIPPED.contains(nameOf(child))) {
        if (!Files.isSymbolicLink(child) && Files.isReadable(child)) {
          findSkills(child, skills);
        } else if (!child.toRealPath().startsWith(realRoot) || !Files.isReadable(child)) {
          skip(child, "it cannot be read, or is a link that leaves the folder");
        }
      }
    }
  }

  private void collect(Path folder, Set<Path> above, Map<String, Path> files) throws IOException {
    for (Path child : children(folder)) {
      if (nameOf(child).startsWith(".skillstream")) {
        continue;
      }
      Path real = Files.exists(child) ? child.toRealPath() : null;
      if (SKIPPED.contains(nameOf(child))) {
        skip(child, "it is never part of a skill");
      } else if (real == null || !real.startsWith(realRoot) || isInSkipped(real)) {
        skip(child, "it is a link that leaves the skill");
      } else if (Files.isRegularFile(child)) {
        files.put(relative(root, child), child);
      } else if (!Files.isDirectory(child) || above.contains(real)) {
        skip(child, "it is not a plain file or folder");
      } else if (files.size() <= 2 * Limits.SKILL_FILES) {
        collect(
            child,
            Stream.concat(above.stream(), Stream.of(real)).collect(Collectors.toSet()),
            files);
      }
    }
  }

  private boolean isInSkipped(Path real) {
    return Stream.of(relative(realRoot, real).split("/")).anyMatch(SKIPPED::contains);
  }

  private void skip(Path path, String reason) {
    findings.add(Finding.note("skipped, since " + reason, relative(root, path)));
  }

  private static boolean isMain(Path file) {
    return nameOf(file).equalsIgnoreCase(Drafts.MAIN_FILE) && Files.isRegularFile(file);
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }

  private static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> children = Files.list(folder)) {
      return children.sorted().toList();
    }
  }
}
