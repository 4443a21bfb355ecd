package dev.skillstream.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.PluginManifest;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/**
 * The skills of one commit after another, as files in a temporary folder, so that they are read
 * like any others. Only the files under a SKILL.md and the manifests of plugins are written, and no
 * link that leaves the repository.
 */
public final class Checkout implements AutoCloseable {
  private static final byte[] LFS = "version https://git-lfs.github.com/spec/v1\n".getBytes(UTF_8);

  private final Repository repository;
  private final Consumer<Finding> notes;
  private final Path temporary;
  private final Path top;
  private final Blobs blobs;
  private final Thread cleaner = new Thread(this::remove, "checkout-cleaner");
  private final NavigableMap<String, Repository.Entry> entries = new TreeMap<>();
  private final Set<String> skillFolders = new HashSet<>();
  private final Set<String> written = new HashSet<>();
  private final Map<String, String> links = new HashMap<>();
  private final List<String> watched;
  private @Nullable String commit;

  /** What a move changed: paths from the top, and whether a SKILL.md or a link came or went. */
  public record Moved(Set<String> paths, boolean reshaped) {}

  /** For one commit. */
  public Checkout(Repository repository, String commit, Consumer<Finding> notes)
      throws IOException {
    this(
        repository,
        repository.folder().isEmpty()
            ? List.of("")
            : new Stretch(repository, List.of(commit), commit).prepare(),
        notes);
  }

  /** For the paths that {@link Stretch#prepare} gave. */
  public Checkout(Repository repository, List<String> watched, Consumer<Finding> notes)
      throws IOException {
    this.repository = repository;
    this.watched = watched;
    this.notes = notes;
    blobs = new Blobs(repository);
    temporary = Files.createTempDirectory("skillstream-git").toRealPath();
    Runtime.getRuntime().addShutdownHook(cleaner);
    // A skill at the top of the repository takes the folder's name where it has none.
    top =
        Files.createDirectory(
            temporary.resolve(Objects.toString(repository.top().getFileName(), "top")));
  }

  public Path top() {
    return top;
  }

  public Path folder() {
    return top.resolve(repository.folder());
  }

  /** Whether the link at a path leads to something of the commit, which need not be written. */
  public boolean leadsSomewhere(Path link) {
    Set<String> seen = new HashSet<>();
    String path = FolderWalk.relative(top, link);
    while (path != null && links.containsKey(path)) {
      path = seen.add(path) ? links.get(path) : null;
    }
    Repository.Entry entry = path == null ? null : entries.get(path);
    return entry != null
        ? !entry.isLink()
        : path != null && !entries.subMap(path + "/", path + "0").isEmpty();
  }

  public Moved moveTo(String next) throws IOException {
    return moveTo(next, folder -> true);
  }

  /** Writes only the skills whose folders, from the top, pass the test. */
  public Moved moveTo(String next, Predicate<String> wanted) throws IOException {
    List<Repository.Entry> changes =
        commit == null
            ? repository.entries(next, watched)
            : repository.changes(commit, next, watched);
    commit = next;
    Set<String> paths = new TreeSet<>();
    boolean reshaped = false;
    for (Repository.Entry change : changes) {
      Repository.Entry old =
          change.isGone() ? entries.remove(change.path()) : entries.put(change.path(), change);
      paths.add(change.path());
      links.remove(change.path());
      reshaped |=
          change.isLink()
              || (old != null && old.isLink())
              || (change.isMain() && (old == null || change.isGone()));
      if (written.remove(change.path())) {
        delete(top.resolve(change.path()));
      }
    }
    if (reshaped) {
      skillFolders.clear();
      entries.values().stream()
          .filter(Repository.Entry::isMain)
          .map(Repository.Entry::path)
          .map(FilePaths::folderOf)
          .filter(wanted)
          .forEach(skillFolders::add);
    }
    for (String path : reshaped ? entries.keySet() : paths) {
      Repository.Entry entry = entries.get(path);
      if (entry != null && entry.isSubmodule() && paths.contains(path)) {
        notes.accept(Finding.skipped("it is a submodule, which has a history of its own", path));
      } else if (entry != null
          && !entry.isSubmodule()
          && (entry.isLink() || isInSkill(path) || PluginManifest.homeOf(path) != null)
          && written.add(path)) {
        write(entry);
      }
    }
    return new Moved(paths, reshaped);
  }

  /** Every file of the commit under the watched paths, written or not. */
  NavigableMap<String, Repository.Entry> entries() {
    return entries;
  }

  /** Empty for a file that is too large for any skill. */
  byte[] read(Repository.Entry file) throws IOException {
    return blobs.read(file).bytes();
  }

  private boolean isInSkill(String path) {
    for (int slash = path.lastIndexOf('/'); slash >= 0; slash = path.lastIndexOf('/', slash - 1)) {
      if (skillFolders.contains(path.substring(0, slash + 1))) {
        return true;
      }
    }
    return skillFolders.contains("");
  }

  private void write(Repository.Entry entry) throws IOException {
    if (!Repository.isWritable(entry.path())) {
      written.remove(entry.path());
      notes.accept(Finding.skipped("its name is not UTF-8, or is too long", entry.path()));
      return;
    }
    Path file = top.resolve(entry.path()).normalize();
    String target = entry.isLink() ? blobs.targetOf(entry) : entry.path();
    if (!entry.path().equals(FolderWalk.relative(top, file))
        || !file.startsWith(top)
        || target == null
        || !Files.createDirectories(file.getParent()).toRealPath().equals(file.getParent())) {
      written.remove(entry.path());
      notes.accept(Finding.skipped("it leads out of the repository", entry.path()));
      return;
    }
    if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
      FileUtils.deleteDirectory(file.toFile());
    }
    if (entry.isLink()) {
      Files.createSymbolicLink(file, top.resolve(target));
      links.put(entry.path(), target);
      return;
    }
    Blobs.Blob blob = blobs.read(entry);
    if (blob.size() > Limits.FILE_SIZE) {
      // Its size alone makes its skill invalid, so its bytes need not take up the disk.
      try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
        sparse.setLength(blob.size());
      }
      return;
    }
    byte[] bytes = blob.bytes();
    Files.write(file, bytes);
    if (entry.mode().equals("100755") && SafeFiles.isPosix(file)) {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }
    if (bytes.length > LFS.length && Arrays.equals(bytes, 0, LFS.length, LFS, 0, LFS.length)) {
      notes.accept(
          Finding.note(
              "lfs-pointer",
              "the file is in Git LFS, so only its pointer is read",
              entry.path(),
              null,
              null));
    }
  }

  private void delete(Path file) throws IOException {
    Files.deleteIfExists(file);
    for (Path folder = file.getParent();
        folder != null && !folder.equals(top) && PathUtils.isEmptyDirectory(folder);
        folder = folder.getParent()) {
      Files.delete(folder);
    }
  }

  private void remove() {
    blobs.close();
    try (Stream<Path> all = Files.walk(temporary)) {
      all.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      notes.accept(
          Finding.note(
              "failed", "a temporary folder was left behind", temporary.toString(), null, null));
    }
  }

  @Override
  public void close() {
    remove();
    Runtime.getRuntime().removeShutdownHook(cleaner);
  }
}
