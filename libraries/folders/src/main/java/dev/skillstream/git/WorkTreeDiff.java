package dev.skillstream.git;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.commons.io.FileUtils;

/**
 * A commit beside the work tree, whose untracked files count unless git ignores them. The skills
 * that differ are written to a temporary folder. All paths start at the top of the repository.
 */
public final class WorkTreeDiff implements AutoCloseable {
  private final Path top;
  private final Checkout checkout;
  private final NavigableMap<String, Kind> before = new TreeMap<>();
  private final NavigableMap<String, Kind> after = new TreeMap<>();
  private final Set<String> changed = new TreeSet<>();
  private final Set<Path> touched;

  /** What a path is to git. */
  public enum Kind {
    FILE,
    LINK,
    SUBMODULE;

    private static Kind of(Repository.Entry entry) {
      return entry.isLink() ? LINK : entry.isSubmodule() ? SUBMODULE : FILE;
    }
  }

  public WorkTreeDiff(Repository repository, String commit) throws IOException {
    top = repository.top();
    Map<String, Repository.Entry> now = new HashMap<>();
    boolean linksDiffer = false;
    for (Iterator<String> fields = Git.fields(diff(repository.git(), commit)).iterator();
        fields.hasNext(); ) {
      String modes = fields.next();
      String path = fields.next();
      now.put(path, new Repository.Entry(path, modes.split(" ", -1)[1], ""));
      linksDiffer |= modes.startsWith(":120000");
    }
    Git.fields(repository.git().run("ls-files", "--others", "--exclude-standard", "-z"))
        .map(this::untracked)
        .forEach(entry -> now.put(entry.path(), entry));
    changed.addAll(now.keySet());
    touched = FolderWalk.touchedBy(top, changed);
    // A link that changed may have led to any skill.
    boolean everySkill = linksDiffer;
    checkout = new Checkout(repository.whole(), commit, note -> {});
    try {
      checkout.moveTo(commit, folder -> everySkill || touches(folder));
    } catch (IOException | RuntimeException e) {
      checkout.close();
      throw e;
    }
    checkout.entries().forEach((path, entry) -> before.put(path, Kind.of(entry)));
    after.putAll(before);
    now.forEach(
        (path, entry) ->
            after.compute(path, (same, old) -> entry.isGone() ? null : Kind.of(entry)));
  }

  private Repository.Entry untracked(String path) {
    String mode =
        path.endsWith("/")
            ? "160000"
            : Files.isSymbolicLink(top.resolve(path)) ? "120000" : "100644";
    return new Repository.Entry(FilePaths.normalize(path), mode, "");
  }

  /** Git refreshes the index to tell a touched file from a changed one, so it is given a copy. */
  private static String diff(Git git, String commit) throws IOException {
    Path index =
        git.folder().resolve(git.run("rev-parse", "--git-path", "index").replaceFirst("\n$", ""));
    Path folder = Files.createTempDirectory("skillstream-index");
    try {
      Path copy = folder.resolve("index");
      if (Files.exists(index)) {
        Files.copy(index, copy, StandardCopyOption.COPY_ATTRIBUTES);
      }
      ProcessBuilder command =
          git.start(
              List.of(
                  "-c",
                  "diff.autoRefreshIndex=true",
                  "-c",
                  "core.splitIndex=false",
                  "diff",
                  "--raw",
                  "--no-renames",
                  "--no-ext-diff",
                  "--ignore-submodules=dirty",
                  "-z",
                  commit,
                  "--"));
      command.environment().put("GIT_INDEX_FILE", copy.toString());
      Git.Answer answer = Git.answerOf(command);
      if (answer.exitCode() != 0) {
        throw new Stop("git diff failed: " + answer.error());
      }
      return answer.out();
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  public NavigableMap<String, Kind> before() {
    return before;
  }

  public NavigableMap<String, Kind> after() {
    return after;
  }

  /** The files that came, went or changed. */
  public Set<String> changed() {
    return changed;
  }

  /** Whether something at or under a path differs. */
  public boolean touches(String path) {
    return touched.contains(top.resolve(path));
  }

  /** Where the commit's links, its manifests and the skills that differ are written. */
  public Path temporaryTop() {
    return checkout.top();
  }

  /** A file as the commit has it; empty if it has none there, or if this clone lacks it. */
  public byte[] bytesBefore(String path) {
    try {
      return before.get(path) == Kind.FILE
          ? checkout.read(requireNonNull(checkout.entries().get(path)))
          : new byte[0];
    } catch (Stop notInThisClone) {
      return new byte[0];
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    checkout.close();
  }
}
