package dev.skillstream.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.PluginManifest;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.report.Stop;
import dev.skillstream.wire.Limits;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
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
  private final Process objects;
  private final InputStream answers;
  private final Thread cleaner = new Thread(this::remove, "checkout-cleaner");
  private final NavigableMap<String, Repository.Entry> entries = new TreeMap<>();
  private final Set<String> skillFolders = new HashSet<>();
  private final Set<String> written = new HashSet<>();
  private final List<String> watched = new ArrayList<>();
  private @Nullable String commit;

  /** What a move changed: paths from the top, and whether a SKILL.md or a link came or went. */
  public record Moved(Set<String> paths, boolean reshaped) {}

  /**
   * Also follows the links that the folder has at {@code tip} to other places in the repository.
   */
  public Checkout(Repository repository, String tip, Consumer<Finding> notes) throws IOException {
    this.repository = repository;
    this.notes = notes;
    objects = repository.objects();
    answers = new BufferedInputStream(objects.getInputStream());
    temporary = Files.createTempDirectory("skillstream-git").toRealPath();
    Runtime.getRuntime().addShutdownHook(cleaner);
    // A skill at the top of the repository takes the folder's name where it has none.
    top =
        Files.createDirectory(
            temporary.resolve(Objects.toString(repository.top().getFileName(), "top")));
    watched.add(repository.folder());
    for (Repository.Entry entry :
        repository.folder().isEmpty()
            ? List.<Repository.Entry>of()
            : repository.entries(tip, watched)) {
      Path target = entry.isLink() ? targetOf(entry) : null;
      if (target != null && !target.startsWith(folder())) {
        watched.add(FolderWalk.relative(top, target));
      }
    }
  }

  public Path top() {
    return top;
  }

  public Path folder() {
    return top.resolve(repository.folder());
  }

  /** The paths whose history matters, from the top. */
  public List<String> watched() {
    return watched;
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
      reshaped |=
          change.isLink()
              || (old != null && old.isLink())
              || (isMain(change.path()) && (old == null || change.isGone()));
      if (written.remove(change.path())) {
        delete(top.resolve(change.path()));
      }
    }
    if (reshaped) {
      skillFolders.clear();
      entries.keySet().stream()
          .filter(Checkout::isMain)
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
    Files.createDirectories(folder());
    return new Moved(paths, reshaped);
  }

  /** Every file of the commit under the watched paths, written or not. */
  NavigableMap<String, Repository.Entry> entries() {
    return entries;
  }

  /** Empty for a file that is too large for any skill. */
  byte[] read(Repository.Entry file) throws IOException {
    long size = request(file);
    if (size > Limits.FILE_SIZE) {
      answers.skipNBytes(size + 1);
      return new byte[0];
    }
    return body(size);
  }

  private static boolean isMain(String path) {
    return path.substring(path.lastIndexOf('/') + 1).equalsIgnoreCase(Drafts.MAIN_FILE);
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
    Path file = top.resolve(entry.path()).normalize();
    Path target = entry.isLink() ? targetOf(entry) : file;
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
      Files.createSymbolicLink(file, target);
      return;
    }
    long size = request(entry);
    if (size > Limits.FILE_SIZE) {
      // Its size alone makes its skill invalid, so its bytes need not take up the disk.
      answers.skipNBytes(size + 1);
      try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
        sparse.setLength(size);
      }
      return;
    }
    byte[] bytes = body(size);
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

  /** Without any "..", so that no chain of links leads out either. Null if it is outside. */
  private @Nullable Path targetOf(Repository.Entry link) throws IOException {
    String text = new String(body(request(link)), UTF_8);
    if (text.indexOf('\0') >= 0) {
      return null;
    }
    Path target = top.resolve(link.path()).resolveSibling(text).normalize();
    return target.startsWith(top) ? target : null;
  }

  /** Returns the object's size. Its bytes and a line feed come next. */
  private long request(Repository.Entry entry) throws IOException {
    objects.getOutputStream().write((entry.object() + "\n").getBytes(UTF_8));
    objects.getOutputStream().flush();
    StringBuilder line = new StringBuilder();
    for (int c = answers.read(); c >= 0 && c != '\n'; c = answers.read()) {
      line.append((char) c);
    }
    String[] parts = line.toString().split(" ", -1);
    if (parts.length != 3) {
      throw new Stop(
          "git cannot give " + entry.path() + " of commit " + commit + "; `git fsck` may say why");
    }
    return Long.parseLong(parts[2]);
  }

  private byte[] body(long size) throws IOException {
    byte[] bytes = answers.readNBytes(Math.toIntExact(size));
    answers.skipNBytes(1);
    return bytes;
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
    objects.destroy();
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
