package dev.skillstream.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.report.Stop;
import dev.skillstream.wire.Contents;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder of a git work tree. */
public final class Repository {
  private static final int LONGEST_NAME = 255;
  private static final int LONGEST_PATH = 800;

  private final Git git;
  private final Path top;
  private final String folder;

  /** One commit. */
  public record Revision(String id, String author, Instant authoredAt, String subject) {}

  /**
   * A path from the top of the repository, with git's mode and object id; a mode of zeros if it is
   * gone.
   */
  record Entry(String path, String mode, String object) {
    boolean isGone() {
      return mode.equals("000000");
    }

    boolean isLink() {
      return mode.equals("120000");
    }

    boolean isMain() {
      return path.substring(path.lastIndexOf('/') + 1).equalsIgnoreCase(Drafts.MAIN_FILE);
    }

    boolean isSubmodule() {
      return mode.equals("160000");
    }
  }

  public Repository(Path given, Map<String, String> environment) throws IOException {
    if (!Files.isDirectory(given)) {
      throw new Stop(given + (Files.exists(given) ? " is not a folder" : " does not exist"));
    }
    Git.Answer found = new Git(given, environment).ask(List.of("rev-parse", "--show-toplevel"));
    if (found.exitCode() != 0) {
      throw new Stop(given + " is not in a git work tree: " + found.error());
    }
    top = Path.of(found.out().replaceFirst("\n$", "")).toRealPath();
    folder = FolderWalk.relative(top, given.toRealPath());
    git = new Git(top, environment);
  }

  private Repository(Git git, String folder) {
    this.git = git;
    this.folder = folder;
    top = git.folder();
  }

  /** For a folder that may have been moved or deleted since it was last imported. */
  public static Repository around(Path given, Map<String, String> environment) throws IOException {
    Path folder = given.toAbsolutePath().normalize();
    Path above = FolderWalk.upFrom(folder).filter(Files::exists).findFirst().orElse(folder);
    if (Files.exists(given)
        || FolderWalk.upFrom(above).noneMatch(top -> Files.exists(top.resolve(".git")))) {
      return new Repository(given, environment);
    }
    Repository found = new Repository(above, environment);
    return found.at(
        FolderWalk.relative(found.top, above.toRealPath().resolve(above.relativize(folder))));
  }

  /** The same repository, with another folder, which need not exist. */
  public Repository at(String other) {
    return new Repository(git, other);
  }

  public Path top() {
    return top;
  }

  /** The given folder, from the top; empty for the top itself. */
  public String folder() {
    return folder;
  }

  /** The commit that a name stands for; null if this clone has none such. */
  public @Nullable String find(String revision) throws IOException {
    Git.Answer found =
        git.ask(
            List.of(
                "rev-parse", "--verify", "--quiet", "--end-of-options", revision + "^{commit}"));
    return found.exitCode() == 0 ? found.out().strip() : null;
  }

  /**
   * Whether this clone has a commit. Unlike {@link #find}, it never makes a partial clone fetch.
   */
  public boolean holds(String id) throws IOException {
    return git.ask(List.of("rev-list", "--missing=allow-any", "--max-count=1", id, "--"))
        .out()
        .strip()
        .equals(id);
  }

  public String require(String revision) throws IOException {
    String id = find(revision);
    if (id == null) {
      throw new Stop(
          revision.equals("HEAD")
              ? top + " has no commit yet"
              : "this clone has no commit \"" + revision + "\"; fetch it first");
    }
    return id;
  }

  public boolean isShallow() throws IOException {
    return git.run("rev-parse", "--is-shallow-repository").strip().equals("true");
  }

  public String mergeBase(String revision) throws IOException {
    Git.Answer base = git.ask(List.of("merge-base", require(revision), require("HEAD")));
    if (base.exitCode() != 0) {
      throw new Stop(
          revision
              + " and HEAD share no commit in this clone; fetch more of the history, as with `git"
              + " fetch --unshallow`");
    }
    return base.out().strip();
  }

  /** A hash of where it was cloned from, or else of where it is. The same for SSH and HTTPS. */
  public String location() throws IOException {
    String url = git.ask(List.of("config", "--get", "remote.origin.url")).out().strip();
    String plain =
        (url.isEmpty() ? top.toString() : url)
            .replaceFirst("^\\w[\\w+]*://", "")
            .replaceFirst("^[^/]*@", "")
            .replaceFirst(":(\\d+/)?", "/")
            .replaceFirst("/*(\\.git|\\.)?/*$", "");
    return Contents.hash(plain.getBytes(UTF_8));
  }

  /** The oldest commit of the first-parent history that this clone has. */
  public String root(String tip) throws IOException {
    return git.run("rev-list", "--first-parent", "--max-parents=0", tip, "--").strip();
  }

  /** Whether the first parents of the tip lead to a commit. */
  public boolean leadsTo(String tip, String commit) throws IOException {
    String steps =
        git.run("rev-list", "--first-parent", "--count", tip, "^" + commit, "--").strip();
    return commit.equals(find(tip + "~" + steps));
  }

  public Revision revision(String id) throws IOException {
    List<Revision> found = new ArrayList<>();
    forEachRevision(List.of("--max-count=1", id), found::add);
    return found.get(0);
  }

  /** Takes commits one by one. */
  public interface Visitor {
    void visit(Revision revision) throws IOException;
  }

  /** The first-parent history after one commit and up to the tip, oldest first. */
  public void forEachAfter(String start, String tip, Visitor visitor) throws IOException {
    forEachRevision(List.of("--first-parent", "--reverse", tip, "^" + start), visitor);
  }

  private void forEachRevision(List<String> range, Visitor visitor) throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("rev-list", "--encoding=UTF-8", "--format=%H%x00%aN%x00%at%x00%s"));
    arguments.addAll(range);
    arguments.add("--");
    Process listing = git.start(arguments).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(listing.getInputStream(), UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String[] parts = line.split("\0", 4);
        if (parts.length == 4) {
          visitor.visit(
              new Revision(
                  parts[0],
                  parts[1],
                  Instant.ofEpochSecond(
                      parts[2].matches("\\d{1,11}") ? Long.parseLong(parts[2]) : 0),
                  parts[3]));
        }
      }
      if (Git.exitCodeOf(listing) != 0) {
        throw new Stop("git cannot list the history of " + top + "; `git fsck` may say why");
      }
    } finally {
      listing.destroy();
    }
  }

  /** Those commits of that history which change something under the paths. */
  public Set<String> touching(String start, String tip, List<String> paths) throws IOException {
    return git.run(with(paths, "rev-list", "--first-parent", tip, "^" + start))
        .lines()
        .collect(Collectors.toSet());
  }

  public long countAfter(String start, String tip) throws IOException {
    return Long.parseLong(
        git.run("rev-list", "--first-parent", "--count", tip, "^" + start, "--").strip());
  }

  /** The same repository, with its top as the folder. */
  public Repository whole() {
    return at("");
  }

  Git git() {
    return git;
  }

  /** The paths of the folder's SKILL.md files at a commit, from the top. */
  public List<String> mainFiles(String commit) throws IOException {
    return entries(commit, List.of(folder)).stream()
        .filter(Entry::isMain)
        .map(Entry::path)
        .toList();
  }

  /** For how many commits the folder has had a SKILL.md, as far as this clone tells. */
  public int ageAt(String commit) throws IOException {
    List<String> main = List.of((folder.isEmpty() ? "" : folder + "/") + Drafts.MAIN_FILE);
    String added = commit;
    boolean absent = true;
    for (Map.Entry<String, List<Entry>> change : history(null, commit, main).entrySet()) {
      added = absent ? change.getKey() : added;
      absent = change.getValue().stream().allMatch(Entry::isGone);
    }
    return (int) countAfter(added, commit);
  }

  /**
   * Whether a file system can hold a path that git gave. Bytes that are not UTF-8 have become
   * replacement characters by now, so two such paths may look the same.
   */
  static boolean isWritable(String path) {
    return path.indexOf('\uFFFD') < 0
        && path.indexOf('\0') < 0
        && path.getBytes(UTF_8).length <= LONGEST_PATH
        && Stream.of(path.split("/")).allMatch(name -> name.getBytes(UTF_8).length <= LONGEST_NAME);
  }

  /** Every file under the paths. */
  List<Entry> entries(String commit, List<String> paths) throws IOException {
    return listed(git.run(with(paths, "ls-tree", "-r", "-z", commit)));
  }

  /** What lies at the paths themselves, and beside those that lie in another of them. */
  List<Entry> entriesAt(String commit, List<String> paths) throws IOException {
    return listed(git.run(with(paths, "ls-tree", "-z", commit)));
  }

  private static List<Entry> listed(String tree) {
    return Git.fields(tree)
        .map(
            line -> {
              String[] parts = line.split("[ \t]", 4);
              return new Entry(parts[3], parts[0], parts[2]);
            })
        .toList();
  }

  List<Entry> changes(String from, String to, List<String> paths) throws IOException {
    return changesByCommit(git.run(with(paths, "diff-tree", "-r", "-z", "--no-renames", from, to)))
        .getOrDefault("", List.of());
  }

  /**
   * What each commit of the first-parent history changes under the paths, oldest first.
   *
   * @param start the commit after which to begin; null for the whole history
   */
  Map<String, List<Entry>> history(@Nullable String start, String tip, List<String> paths)
      throws IOException {
    String range = start == null ? tip : start + ".." + tip;
    List<String> steps =
        git.run("rev-list", "--first-parent", "--parents", "--reverse", range, "--")
            .lines()
            .map(line -> line.replaceFirst("^(\\S+ \\S+) .*", "$1"))
            .toList();
    if (steps.isEmpty()) {
      return Map.of();
    }
    Git.Answer answer =
        git.ask(
            List.of(with(paths, "diff-tree", "--stdin", "--root", "-r", "-z", "--no-renames")),
            steps);
    if (answer.exitCode() != 0) {
      throw new Stop("git diff-tree failed: " + answer.error());
    }
    return changesByCommit(answer.out());
  }

  private static Map<String, List<Entry>> changesByCommit(String diff) {
    Map<String, List<Entry>> changes = new LinkedHashMap<>();
    String commit = "";
    for (Iterator<String> fields = Git.fields(diff).iterator(); fields.hasNext(); ) {
      String[] parts = fields.next().split(" ", -1);
      if (parts[0].startsWith(":")) {
        changes
            .computeIfAbsent(commit, same -> new ArrayList<>())
            .add(new Entry(fields.next(), parts[1], parts[3]));
      } else {
        commit = parts[0].strip();
      }
    }
    return changes;
  }

  private static String[] with(List<String> paths, String... arguments) {
    return Stream.of(
            Stream.of(arguments),
            Stream.of("--"),
            paths.contains("") ? Stream.<String>empty() : paths.stream())
        .flatMap(part -> part)
        .toArray(String[]::new);
  }
}
