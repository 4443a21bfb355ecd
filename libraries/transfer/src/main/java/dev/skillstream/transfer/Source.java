package dev.skillstream.transfer;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.Renames;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillView;
import dev.skillstream.naming.NameTable;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.stored.StoredSkills;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A folder that is being imported, with the skill of the vault that it is, if any. */
final class Source {
  /** Its place in the collection. */
  final String name;

  /** The slug that it would have in an empty vault, by itself. */
  final String ownSlug;

  /** The slug that it has in the vault, or is to get. */
  String slug;

  SkillFolder folder;

  /** Whether it may differ from its skill. */
  boolean behind = true;

  /** Why it is invalid, or was refused. */
  @Nullable Finding fault;

  /** What has the slug that it would need. */
  @Nullable String rival;

  /** A commit that is to make a version even if it changes nothing. */
  @Nullable String receipt;

  private final SkillFolder read;
  private final Path path;

  /** Null if it is new. A skill that is deleted comes back. */
  @Nullable Tracked skill;

  private Map<String, String> tokens = Map.of();

  /** The former path of each file that was renamed, by its path now. */
  private Map<String, String> moved = Map.of();

  /** Softly held, since a collection may be larger than the heap. */
  private SoftReference<@Nullable LinkedFolder> linked = new SoftReference<>(null);

  Source(String name, String slug, SkillFolder folder) {
    this.name = name;
    ownSlug = slug;
    this.slug = slug;
    this.folder = folder;
    read = folder;
    path = folder.absolute();
  }

  /** A folder's place in its collection, or its own name if it is the whole collection. */
  static String nameOf(Path root, SkillFolder folder) {
    String place = FolderWalk.relative(root, folder.root());
    return place.isEmpty() || place.equals("..") ? folder.folderName() : place;
  }

  Path path() {
    return path;
  }

  void setSlug(String given) {
    if (!given.equals(slug)) {
      slug = given;
      folder = given.equals(ownSlug) ? read : read.in(read.plugin(), given);
    }
  }

  /** Whether its skill is to be made equal to it. Otherwise that stays as it is. */
  boolean follows() {
    return fault == null && rival == null && (skill == null || !skill.edited);
  }

  /** The mention of a file that its skill has in the store, whatever the folder holds. */
  @Nullable String storedTokenOf(String file) {
    return tokens.get(file);
  }

  @Nullable SkillDigest stored() {
    return skill == null ? null : skill.stored;
  }

  Map<String, String> moved() {
    return moved;
  }

  /** Null for a file that has no id yet. */
  @Nullable String tokenOf(String file) {
    return tokens.get(moved.getOrDefault(file, file));
  }

  void is(@Nullable Tracked match) {
    skill = match;
    receipt = null;
    tokens = StoredSkills.tokensByPath(stored());
    moved = Map.of();
  }

  /**
   * The same folder under a slug that is no obstacle, to ask what the server says of its content.
   */
  Source probe() {
    SkillDigest stored = stored();
    Source probe =
        new Source(name, stored == null ? "probe-" + UUID.randomUUID() : stored.slug(), folder);
    probe.is(stored == null ? null : skill);
    probe.moved = moved;
    return probe;
  }

  /** Finds the files that were renamed, which then keep their ids. */
  void followFiles(SkillStore store) {
    SkillDigest stored = stored();
    if (stored == null) {
      return;
    }
    List<String> paths =
        stored.resources().stream()
            .map(SkillView.ResourceView::path)
            .filter(file -> !folder.hides(file))
            .toList();
    // The skill is downloaded only if a file has gone and another has come.
    Map<String, Supplier<byte[]>> old = new HashMap<>();
    Function<String, byte[]> content =
        file -> {
          if (old.isEmpty()) {
            old.putAll(StoredSkills.exported(store, stored.id()));
          }
          return old.getOrDefault(file, () -> new byte[0]).get();
        };
    moved = Renames.ofFiles(paths, content, folder.files()).before();
  }

  LinkedFolder link(Linker.Neighbours around, @Nullable NameTable<SkillFolder> names)
      throws IOException {
    LinkedFolder earlier = names == null ? linked.get() : null;
    LinkedFolder now = earlier == null ? null : earlier.updated(around);
    now = now != null ? now : LinkedFolder.of(folder, around, names);
    linked = new SoftReference<>(now);
    return now;
  }

  boolean isRenamed() {
    SkillDigest stored = stored();
    return stored != null && !stored.slug().equals(slug);
  }
}
