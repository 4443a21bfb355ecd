package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.report.Stop;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one way to change a skill's folder. It touches only files that we wrote, that are unedited,
 * and that must change. A change is planned first, which finds every obstacle and writes nothing.
 *
 * <p>A plan is applied under the {@link FolderLock}. It first notes what it will write, so after a
 * kill at any point the next run can tell our files from the user's, and finishes the job.
 */
public record FolderWriter(Path root, boolean force) {
  /** A file to write. Its bytes are fetched only if the disk does not have them already. */
  public record Wanted(String hash, boolean executable, Supplier<byte[]> bytes) {
    public static Wanted text(String text, boolean executable) {
      return of(text.getBytes(UTF_8), executable);
    }

    public static Wanted of(byte[] bytes, boolean executable) {
      return new Wanted(Contents.hash(bytes), executable, () -> bytes);
    }
  }

  /**
   * How a folder compares with its manifest.
   *
   * @param digest of the files as they were written, as {@link Rendering#digest} gives it
   */
  public record State(List<String> edited, List<String> missing, String digest) {}

  /** The folder of one skill in a collection. It is never a link to somewhere else. */
  public static Path inside(Path collection, String name) {
    if (!name.matches("[a-z0-9-]+") || Files.isSymbolicLink(collection.resolve(name))) {
      throw new Stop(
          "\"" + name + "\" would lie outside " + collection + ", so it was left as it is");
    }
    return collection.resolve(name);
  }

  public State inspect(Manifest manifest) throws IOException {
    List<String> edited = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    Map<String, Wanted> files = new TreeMap<>();
    for (Map.Entry<String, String> file : new TreeMap<>(manifest.hashes()).entrySet()) {
      OwnedFiles.Found found = new OwnedFiles(root).find(file.getKey());
      files.put(file.getKey(), new Wanted(file.getValue(), found.executable(), () -> new byte[0]));
      if (found.kind() == OwnedFiles.Kind.NOTHING) {
        missing.add(file.getKey());
      } else if (!found.is(file.getValue(), manifest.isInstalled())) {
        edited.add(file.getKey());
      }
    }
    return new State(edited, missing, Rendering.digest(files));
  }

  /** Plans and applies. Returns whether any file changed. */
  public boolean write(Map<String, Wanted> files, Manifest next) throws IOException {
    FolderPlan plan = plan(files, next);
    plan.apply();
    return !plan.changed().isEmpty();
  }

  /** Throws a {@link Stop} if something of the user's is in the way. */
  public FolderPlan plan(Map<String, Wanted> files, Manifest next) throws IOException {
    OwnedFiles disk = new OwnedFiles(root);
    Manifest old = Manifest.in(root);
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new Stop(root + " is not a folder; move it away");
    }
    if (old == null && !force && !disk.under("").stream().allMatch(FolderWalk::neverReads)) {
      throw new Stop(
          root
              + " is not empty, and was not written by Skillstream; pass --force to write into it");
    }
    Map<String, String> written = old == null ? Map.of() : old.hashes();
    FolderPlan plan = new FolderPlan(disk, old, next);
    for (Map.Entry<String, String> file : written.entrySet()) {
      OwnedFiles.Found found = files.containsKey(file.getKey()) ? null : disk.find(file.getKey());
      // A link or a folder in the place of one of our files is the user's, and stays.
      if (found != null && found.kind() == OwnedFiles.Kind.FILE) {
        requireOurs(file.getKey(), found.is(file.getValue(), next.isInstalled()));
        plan.remove(file.getKey(), found);
      }
    }
    boolean newVersion = old == null || old.version() != next.version();
    for (Map.Entry<String, Wanted> file : files.entrySet()) {
      String path = file.getKey();
      Wanted wanted = file.getValue();
      OwnedFiles.Found found = disk.find(path);
      if (found.is(wanted.hash, next.isInstalled())) {
        if ((newVersion || force)
            && SafeFiles.isPosix(root)
            && found.executable() != wanted.executable) {
          plan.put(path, wanted, found);
        }
      } else if (found.kind() != OwnedFiles.Kind.NOTHING
          && !force
          && next.isInstalled()
          && wanted.hash.equals(written.get(path))) {
        // An installed file that has not changed in the store keeps a local edit.
        plan.keep(path);
      } else {
        plan.put(path, wanted, placeFor(path, found, written.get(path), plan, next));
      }
    }
    return plan;
  }

  /** What must be in a file's place when its turn comes, once the plan's removals are done. */
  private OwnedFiles.Found placeFor(
      String path, OwnedFiles.Found found, @Nullable String written, FolderPlan plan, Manifest next)
      throws IOException {
    OwnedFiles disk = new OwnedFiles(root);
    OwnedFiles.Found nothing = OwnedFiles.Found.of(OwnedFiles.Kind.NOTHING);
    if (found.kind() == OwnedFiles.Kind.BLOCKED
        && Files.isSymbolicLink(root.resolve(found.blocker()))) {
      throw disk.outside(path);
    }
    if (found.kind() == OwnedFiles.Kind.BLOCKED || found.kind() == OwnedFiles.Kind.FOLDER) {
      for (String other :
          found.kind() == OwnedFiles.Kind.BLOCKED ? List.of(found.blocker()) : disk.under(path)) {
        if (!plan.removes().contains(other)) {
          throw new Stop(root.resolve(other) + " is in the way of " + path + "; move it away");
        }
      }
      return nothing;
    }
    // On a disk that ignores case, a file renamed only in case is found under its old name.
    for (String old : plan.removes()) {
      if (found.kind() == OwnedFiles.Kind.FILE
          && old.equalsIgnoreCase(path)
          && Files.isSameFile(root.resolve(old), root.resolve(path))) {
        return nothing;
      }
    }
    requireOurs(
        path, found.kind() == OwnedFiles.Kind.NOTHING || found.is(written, next.isInstalled()));
    return found;
  }

  /** Plans to remove what the manifest lists, and the folder too if nothing else is in it. */
  public FolderPlan planErasing(Manifest manifest) throws IOException {
    return plan(
        Map.of(),
        new Manifest(
            manifest.owner(), manifest.skillId(), 0, Map.of(), Map.of(), manifest.forAgents()));
  }

  private void requireOurs(String path, boolean ours) {
    if (!ours && !force) {
      throw new Stop(
          root.resolve(path)
              + " has local changes, so its skill was left as it is; pass --force to overwrite"
              + " them");
    }
  }
}
