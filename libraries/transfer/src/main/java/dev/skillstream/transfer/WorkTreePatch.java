package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.git.Repository;
import dev.skillstream.git.TextMerge;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.report.Stop;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Puts an edit into one skill's files in the work tree, merged with what git has changed. It writes
 * nothing unless each file that it would change is as the commit has it.
 */
final class WorkTreePatch {
  private final Repository repository;
  private final Path commitTop;
  private final SkillFolder folder;

  /** What a file of the work tree holds, and is to hold. Null is a file that does not exist. */
  @SuppressWarnings("ArrayRecordComponent") // Passed on once, never compared.
  private record Step(
      Path file, byte @Nullable [] found, byte @Nullable [] wanted, boolean executable) {}

  /** {@code folder} is the skill in a checkout of HEAD, which lies at {@code commitTop}. */
  WorkTreePatch(Repository repository, Path commitTop, SkillFolder folder) {
    this.repository = repository;
    this.commitTop = commitTop;
    this.folder = folder;
  }

  /** Returns whether anything was written. */
  boolean apply(StoreEdit edit) throws IOException {
    boolean deletes =
        edit.changes().stream()
            .anyMatch(one -> one.path().equals(Drafts.MAIN_FILE) && one.after() == null);
    if (deletes
        && !edit.changes().stream()
            .map(StoreEdit.FileChange::path)
            .toList()
            .containsAll(folder.files().keySet())) {
      throw new Stop("the skill was deleted in the store, but git has added files to it since");
    }
    List<Step> steps = new ArrayList<>();
    for (StoreEdit.FileChange change : edit.changes()) {
      if (!change.isIn(StoreEdit.fileOf(folder, change.path()))) {
        Optional.ofNullable(plan(change)).ifPresent(steps::add);
      }
    }
    for (Step step : steps) {
      SafeFiles.Filler lastCheck =
          temporary -> {
            if (!Arrays.equals(read(step.file), step.found)) {
              throw new Stop(step.file + " changed during this run");
            }
          };
      if (step.wanted == null) {
        lastCheck.fill(step.file);
        Files.delete(step.file);
      } else {
        Files.createDirectories(step.file.getParent());
        SafeFiles.put(step.file, step.wanted, step.executable, lastCheck);
      }
    }
    return !steps.isEmpty();
  }

  /** Null if an earlier run has written it. */
  private @Nullable Step plan(StoreEdit.FileChange change) throws IOException {
    Path committed = StoreEdit.fileOf(folder, change.path());
    // The skill's folder may be a link to another place in the repository.
    Path file =
        repository
            .top()
            .resolve(FolderWalk.relative(commitTop, folder.root().toRealPath()))
            .resolve(FolderWalk.relative(folder.root(), committed));
    if (Files.isSymbolicLink(committed) || !isPlain(file) || folder.hides(change.path())) {
      throw refusal(change, "the file is a symbolic link, lies in one, or is no plain file", null);
    }
    byte[] head = read(committed);
    byte[] found = read(file);
    byte[] wanted = merged(change, head);
    // Git may check a text out with other line ends than it stores.
    if (head != null && found != null && !hasCrLf(head) && hasCrLf(found)) {
      head = withCrLf(head);
      wanted = wanted == null ? null : withCrLf(wanted);
    }
    boolean wasExecutable = found != null && SafeFiles.isExecutable(file);
    boolean executable =
        change.changesMode() ? requireNonNull(change.after()).executable() : wasExecutable;
    if (Arrays.equals(found, wanted) && executable == wasExecutable) {
      return null;
    } else if (!Arrays.equals(found, head)) {
      throw refusal(
          change,
          "the file has changes that are not committed",
          head == null
              ? "commit the file or move it away, and export again"
              : "commit or stash them, and export again");
    }
    return new Step(file, found, wanted, executable);
  }

  private byte @Nullable [] merged(StoreEdit.FileChange change, byte @Nullable [] head)
      throws IOException {
    byte[] before = change.before() == null ? null : change.before().bytes().get();
    byte[] after = change.after() == null ? null : change.after().bytes().get();
    if (Arrays.equals(head, before)) {
      return after;
    }
    byte[] merged =
        head == null || before == null || after == null
            ? null
            : change.changesContent() ? TextMerge.of(repository, before, head, after) : head;
    if (merged == null) {
      throw refusal(
          change,
          "git has changed the file in the same place as the store",
          "see the edit with `skillstream diff`, and make it by hand, or drop it with `import --git"
              + " --force=SKILL`");
    }
    return merged;
  }

  private boolean isPlain(Path file) {
    return FolderWalk.upFrom(file)
        .takeWhile(above -> !above.equals(repository.top()))
        .allMatch(
            path ->
                !Files.exists(path, LinkOption.NOFOLLOW_LINKS)
                    || (path.equals(file)
                        ? Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)
                        : Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)));
  }

  private static byte @Nullable [] read(Path file) throws IOException {
    return Files.isRegularFile(file) ? Files.readAllBytes(file) : null;
  }

  private static boolean hasCrLf(byte[] bytes) {
    String text = Contents.textOf(bytes);
    return text != null && text.contains("\r\n");
  }

  private static byte[] withCrLf(byte[] text) {
    return new String(text, ISO_8859_1).replaceAll("\r?\n", "\r\n").getBytes(ISO_8859_1);
  }

  private static Stop refusal(StoreEdit.FileChange change, String reason, @Nullable String fix) {
    String message = "the skill's edit was not written, since " + reason;
    return new Stop(
        message, List.of(Finding.error("not-exported", message, change.path(), fix)), 1);
  }
}
