package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.report.Stop;
import dev.skillstream.wire.Constraints;
import dev.skillstream.wire.Limits;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the skills under a folder, and the files of one skill. */
public final class FolderWalk {
  private static final Set<String> JUNK =
      Set.of(
          ".git",
          ".DS_Store",
          "Icon\r",
          "Thumbs.db",
          "__MACOSX",
          "__pycache__",
          ".venv",
          "node_modules",
          ".env");
  private static final Pattern ALSO_JUNK =
      Pattern.compile(
          "(?s)\\._.*|\\.worktrees|\\.env\\.(?!(?:.*\\.)?(?:example|sample|template)$).*");
  private static final String OURS = ".skillstream";

  private final Path root;
  private final Path realRoot;
  private final Ignored ignored;
  private final List<Finding> findings;
  private final Set<String> skipped = new TreeSet<>();

  FolderWalk(Path root, Ignored ignored, List<Finding> findings) throws IOException {
    this.root = root;
    this.ignored = ignored;
    this.findings = findings;
    realRoot = root.toRealPath();
  }

  /**
   * The outermost folders that hold a SKILL.md, in order of their paths. There is at least one. A
   * place that could not be looked into is a note among the findings.
   */
  public static List<Path> skillsUnder(Path given, Ignored ignored, List<Finding> findings)
      throws IOException {
    Path root = isMain(given) ? requireNonNull(given.toAbsolutePath().getParent()) : given;
    if (!Files.isDirectory(root)) {
      throw new Stop(given + (Files.exists(given) ? " is not a folder" : " does not exist"));
    }
    List<Path> skills = anySkillsUnder(root, ignored, findings);
    if (skills.isEmpty()) {
      throw new Stop(
          "there is no SKILL.md in or under "
              + given
              + (findings.isEmpty() ? "" : ", outside what is skipped"));
    }
    return skills;
  }

  /** All of them, whatever git ignores. */
  public static List<Path> skillsUnder(Path given) throws IOException {
    return skillsUnder(given, Ignored.NOTHING, new ArrayList<>());
  }

  /** As {@link #skillsUnder}, for a folder that may have none. */
  public static List<Path> anySkillsUnder(Path root, Ignored ignored, List<Finding> findings)
      throws IOException {
    List<Path> skills = new ArrayList<>();
    FolderWalk walk = new FolderWalk(root, ignored, findings);
    Set<Path> seen = new HashSet<>();
    // Links are followed last, so a skill that is also reached by one keeps its real place.
    for (Deque<Path> starts = new ArrayDeque<>(List.of(root)); !starts.isEmpty(); ) {
      walk.findSkills(starts.remove(), seen, starts, skills);
    }
    Collections.sort(skills);
    return skills;
  }

  /**
   * The nearest folder at or above a path that holds a SKILL.md, short of those that hold {@code
   * from} too.
   */
  public static @Nullable Path skillAround(Path path, Path from) {
    for (Path folder = path;
        folder != null && !from.startsWith(folder);
        folder = folder.getParent()) {
      try {
        if (Files.isDirectory(folder) && mainOf(folder) != null) {
          return folder;
        }
      } catch (IOException unreadable) {
        return null;
      }
    }
    return null;
  }

  /** Whether a walk leaves this path out by its name alone. */
  public static boolean neverReads(String path) {
    return isJunk(path) || Stream.of(path.split("/")).anyMatch(name -> name.startsWith(OURS));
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

  /** A path and each folder above it. */
  public static Stream<Path> upFrom(Path path) {
    return Stream.iterate(path, Objects::nonNull, Path::getParent);
  }

  /** Some paths from the top of a repository, and the folders in it that hold them. */
  public static Set<Path> touchedBy(Path top, Set<String> paths) {
    return paths.stream()
        .flatMap(path -> upFrom(top.resolve(path)).takeWhile(above -> above.startsWith(top)))
        .collect(Collectors.toSet());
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

  /** The files and folders that {@link #files} left out. */
  Set<String> skipped() {
    return skipped;
  }

  /** A file that would be skipped only as a precaution, for an author who has mentioned it. */
  @Nullable Path onRequest(String path) throws IOException {
    if (Constraints.faultOfPath(path) != null
        || Stream.of(path.split("/"))
            .anyMatch(name -> JUNK.contains(name) || name.startsWith(OURS))) {
      return null;
    }
    Path file = root.resolve(path);
    return Files.isRegularFile(file) && file.toRealPath().equals(realRoot.resolve(path))
        ? file
        : null;
  }

  private void findSkills(Path folder, Set<Path> seen, Deque<Path> links, List<Path> skills)
      throws IOException {
    Path real = folder.toRealPath();
    if (!seen.add(real)
        || (Files.isSymbolicLink(folder)
            && skills.stream().anyMatch(skill -> isInside(real, skill)))) {
      return;
    }
    if (mainOf(folder) != null) {
      skills.add(folder);
      return;
    }
    for (Path child : children(folder)) {
      if (JUNK.contains(nameOf(child)) || Files.isRegularFile(child)) {
        continue;
      }
      if (isWorktree(child)) {
        skip(child, "it is a git worktree");
      } else if (ignored.test(child)) {
        if (Files.isDirectory(child) && Files.isReadable(child)) {
          anySkillsUnder(child, Ignored.NOTHING, new ArrayList<>()).forEach(this::skipIgnored);
        }
      } else if (child
              .toAbsolutePath()
              .normalize()
              .endsWith(Path.of(".claude", "skills", AgentNames.CLAUDES_OWN))
          && Files.isDirectory(child)
          && mainOf(child) == null) {
        skip(child, "Claude Code keeps the skills of your claude.ai account there");
      } else if (!Files.isDirectory(child)
          ? Files.isSymbolicLink(child)
          : !Files.isReadable(child)) {
        findings.add(
            Finding.note(
                "unreadable",
                "skipped, since it cannot be read, or is a link to nothing",
                relative(root, child),
                null,
                null));
      } else if (Files.isSymbolicLink(child) && !realRoot.startsWith(child.toRealPath())) {
        links.add(child);
      } else if (Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
        findSkills(child, seen, links, skills);
      }
    }
  }

  private void collect(Path folder, Set<Path> above, Map<String, Path> files) throws IOException {
    for (Path child : children(folder)) {
      if (nameOf(child).startsWith(OURS)) {
        continue;
      }
      Path real = Files.exists(child) ? child.toRealPath() : null;
      if (isWorktree(child)) {
        skip(child, "it is a git worktree");
      } else if (isJunk(nameOf(child))) {
        skip(child, "it is never part of a skill");
      } else if (ignored.test(child) && !(folder.equals(root) && isMain(child))) {
        skipIgnored(child);
      } else if (real == null || !real.startsWith(realRoot) || isJunk(relative(realRoot, real))) {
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

  private static boolean isInside(Path real, Path skill) {
    try {
      return real.startsWith(skill.toRealPath());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean isJunk(String path) {
    return ("/" + path + "/").contains("/.claude/worktrees/")
        || Stream.of(path.split("/"))
            .anyMatch(name -> JUNK.contains(name) || ALSO_JUNK.matcher(name).matches());
  }

  /** A submodule has a .git file too, but that one points into "modules". */
  private static boolean isWorktree(Path folder) throws IOException {
    Path pointer = folder.resolve(".git");
    return Files.isDirectory(folder)
        && (folder.endsWith(".worktrees")
            || folder.endsWith(Path.of(".claude", "worktrees"))
            || (Files.isRegularFile(pointer)
                && Files.size(pointer) < 8 * Limits.KIB
                && Files.readString(pointer, ISO_8859_1)
                    .matches("(?s)gitdir:.*[/\\\\]worktrees[/\\\\][^/\\\\]+")));
  }

  private void skip(Path path, String reason) {
    skipped.add(relative(root, path));
    findings.add(Finding.skipped(reason, relative(root, path)));
  }

  private void skipIgnored(Path path) {
    skipped.add(relative(root, path));
    findings.add(
        new Finding(
            Finding.Severity.SKIPPED,
            Ignored.CODE,
            "skipped, since git ignores it; --no-ignore reads it",
            relative(root, path),
            null,
            null,
            null));
  }

  private static boolean isMain(Path file) {
    return nameOf(file).equalsIgnoreCase(Drafts.MAIN_FILE) && Files.isRegularFile(file);
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }

  /** In order of their names. */
  public static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> children = Files.list(folder)) {
      return children.sorted().toList();
    }
  }
}
