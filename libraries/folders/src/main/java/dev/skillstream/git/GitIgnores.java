package dev.skillstream.git;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Ignored;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Asks git what it ignores: once for the folder at which a walk starts, and again for each link or
 * repository that the walk enters. Outside a work tree nothing is ignored.
 */
public final class GitIgnores implements Ignored {
  private final Map<String, String> environment;
  private final Consumer<Finding> notes;

  /** For each real folder that was walked, a list that holds all that is ignored in it. */
  private final Map<Path, Set<Path>> lists = new HashMap<>();

  /** {@code notes} hears of a work tree that git cannot be asked about. */
  public GitIgnores(Map<String, String> environment, Consumer<Finding> notes) {
    this.environment = environment;
    this.notes = notes;
  }

  /** The top of the work tree that a folder lies in; null if there is none. It needs no git. */
  public static @Nullable Path topOf(Path folder) throws IOException {
    return FolderWalk.upFrom(folder.toRealPath())
        .filter(above -> Files.exists(above.resolve(".git")))
        .findFirst()
        .orElse(null);
  }

  @Override
  public boolean test(Path path) throws IOException {
    Path folder = path.toAbsolutePath().resolveSibling(".").toRealPath();
    return listOf(folder).contains(folder.resolve(path.getFileName()));
  }

  private synchronized Set<Path> listOf(Path folder) throws IOException {
    Set<Path> list = lists.get(folder);
    if (list == null) {
      list = lists.get(folder.getParent());
      if (list == null || list.contains(folder) || Files.exists(folder.resolve(".git"))) {
        list = topOf(folder) == null ? Set.of() : ask(folder);
      }
      lists.put(folder, list);
    }
    return list;
  }

  private Set<Path> ask(Path folder) throws IOException {
    Git git = new Git(folder, environment);
    Git.Answer answer;
    try {
      answer =
          git.ask(
              List.of(
                  "ls-files", "--others", "--ignored", "--directory", "-z", "--exclude-standard"));
      if (answer.exitCode() != 0 || answer.out().startsWith("./")) {
        // The folder itself is ignored. It was named, so only the rules inside it count.
        ProcessBuilder inside =
            git.start(
                List.of(
                    "--work-tree=.",
                    "ls-files",
                    "--others",
                    "--ignored",
                    "--directory",
                    "-z",
                    "--exclude-per-directory=.gitignore"));
        inside
            .environment()
            .put("GIT_INDEX_FILE", folder.resolve(".skillstream-no-index").toString());
        answer = Git.answerOf(inside);
      }
    } catch (Stop noGit) {
      answer = new Git.Answer(1, "", "git is not on the PATH");
    }
    if (answer.exitCode() != 0) {
      String message =
          "what git ignores is read too, since git cannot say: "
              + answer.error().lines().findFirst().orElse("");
      notes.accept(
          new Finding(
              Finding.Severity.SKIPPED, "ignores-unknown", message, null, null, null, null));
    }
    return Git.fields(answer.out()).map(folder::resolve).collect(Collectors.toSet());
  }
}
