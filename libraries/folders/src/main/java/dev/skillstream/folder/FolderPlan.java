package dev.skillstream.folder;

import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The changes that {@link FolderWriter} has found to be due in one folder. */
public final class FolderPlan {
  /**
   * An agent loads a folder that has a SKILL.md, so that file is written last and removed first.
   */
  private static final Comparator<String> MAIN_LAST =
      Comparator.<String, Boolean>comparing(Drafts.MAIN_FILE::equals)
          .thenComparing(Comparator.naturalOrder());

  private final OwnedFiles disk;
  private final @Nullable Manifest old;
  private final Manifest next;
  private final Map<String, OwnedFiles.Found> removals = new TreeMap<>(MAIN_LAST.reversed());
  private final Map<String, Write> writes = new TreeMap<>(MAIN_LAST);
  private final List<String> edited = new ArrayList<>();

  private record Write(FolderWriter.Wanted file, OwnedFiles.Found expected) {}

  FolderPlan(OwnedFiles disk, @Nullable Manifest old, Manifest next) {
    this.disk = disk;
    this.old = old;
    this.next = next;
  }

  void remove(String path, OwnedFiles.Found found) {
    removals.put(path, found);
  }

  void put(String path, FolderWriter.Wanted file, OwnedFiles.Found expected) {
    writes.put(path, new Write(file, expected));
  }

  void keep(String path) {
    edited.add(path);
  }

  Set<String> removes() {
    return removals.keySet();
  }

  /** The files that it writes or removes. */
  public List<String> changed() {
    return Stream.concat(removals.keySet().stream(), writes.keySet().stream()).sorted().toList();
  }

  /** The files that keep a local edit. */
  public List<String> edited() {
    return edited;
  }

  /** After an erasure, it also tells of the user's own files that are left. */
  public void apply(Reporter reporter) throws IOException {
    apply();
    List<String> own = new ArrayList<>(next.isVacant() ? disk.under("") : List.of());
    own.removeIf(FolderWalk::neverReads);
    if (!own.isEmpty()) {
      String some = String.join(", ", own.subList(0, Math.min(own.size(), 5)));
      String message = "kept " + Wording.count(own.size(), "file") + " of your own: " + some;
      reporter.reportOnOneLine(
          Finding.note("own-files-kept", message, disk.root().toString(), null, null));
    }
  }

  void apply() throws IOException {
    Path root = disk.root();
    Map<String, byte[]> fetched = new HashMap<>();
    writes.forEach((path, write) -> fetched.put(path, write.file.bytes().get()));
    SafeFiles.createFolders(root);
    tidyAfterUnfinishedRun();
    if (!writes.isEmpty() || !removals.isEmpty()) {
      next.saveAs(root.resolve(Manifest.NEXT));
    }
    for (Map.Entry<String, OwnedFiles.Found> file : removals.entrySet()) {
      requireUnchanged(file.getKey(), file.getValue());
      Files.delete(disk.place(file.getKey()));
    }
    for (String path : old == null ? Set.<String>of() : old.hashes().keySet()) {
      if (!next.hashes().containsKey(path)) {
        disk.prune(path);
      }
    }
    for (Map.Entry<String, Write> file : writes.entrySet()) {
      write(file.getKey(), requireNonNull(fetched.get(file.getKey())), file.getValue());
    }
    if (Files.exists(root.resolve(Manifest.NEXT))) {
      Files.move(
          root.resolve(Manifest.NEXT), root.resolve(Manifest.FILE), StandardCopyOption.ATOMIC_MOVE);
    } else {
      next.save(root);
    }
    // Where files of the user's stay, so does the empty manifest: the skill may come back to them.
    if (next.isVacant() && disk.under("").isEmpty()) {
      Files.delete(root.resolve(Manifest.FILE));
      OwnedFiles.removeIfEmpty(root);
    }
  }

  private void write(String path, byte[] bytes, Write write) throws IOException {
    Path file = disk.place(path);
    if (disk.find(path).kind() == OwnedFiles.Kind.FOLDER) {
      OwnedFiles.removeIfEmpty(file);
    }
    requireUnchanged(path, write.expected);
    SafeFiles.createFolders(requireNonNull(file.getParent()));
    SafeFiles.put(
        file, bytes, write.file.executable(), temporary -> requireUnchanged(path, write.expected));
  }

  private void requireUnchanged(String path, OwnedFiles.Found expected) throws IOException {
    if (!disk.find(path).equals(expected)) {
      throw new Stop(
          disk.place(path)
              + " was changed during this run, and was left as it is; run the command again");
    }
  }

  /** Takes what that run wrote into the manifest, so that its note can be replaced. */
  private void tidyAfterUnfinishedRun() throws IOException {
    Path root = disk.root();
    Manifest unfinished = Manifest.read(root.resolve(Manifest.NEXT));
    if (unfinished != null) {
      for (String path : unfinished.hashes().keySet()) {
        String temporary = FilePaths.folderOf(path) + SafeFiles.TEMPORARY;
        if (disk.find(temporary).kind() == OwnedFiles.Kind.FILE) {
          Files.delete(disk.place(temporary));
        }
        disk.prune(path);
      }
      requireNonNull(old).save(root);
    }
    for (String note : List.of(Manifest.NEXT, SafeFiles.TEMPORARY)) {
      if (Files.exists(root.resolve(note), LinkOption.NOFOLLOW_LINKS)) {
        Files.delete(root.resolve(note));
      }
    }
  }
}
