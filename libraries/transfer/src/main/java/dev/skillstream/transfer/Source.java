package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.Likeness;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillView;
import dev.skillstream.naming.NameTable;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.stored.StoredSkills;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A folder that is being imported, with the skill of the vault that it is, if any. */
final class Source {
  /** Its place in the collection. */
  final String name;

  final String slug;
  final SkillFolder folder;

  /** The deleted skill that it brings back. */
  @Nullable String restoreId;

  private @Nullable SkillDigest stored;
  private Map<String, String> tokens = Map.of();

  /** The former path of each file that was renamed, by its path now. */
  private Map<String, String> moved = Map.of();

  /** Softly held, since a collection may be larger than the heap. */
  private SoftReference<@Nullable LinkedFolder> linked = new SoftReference<>(null);

  Source(String name, String slug, SkillFolder folder) {
    this.name = name;
    this.slug = slug;
    this.folder = folder;
  }

  @Nullable SkillDigest stored() {
    return stored;
  }

  Map<String, String> moved() {
    return moved;
  }

  /** Null for a file that has no id yet. */
  @Nullable String tokenOf(String file) {
    return tokens.get(moved.getOrDefault(file, file));
  }

  void is(SkillDigest skill) {
    stored = skill;
    restoreId = null;
    tokens = StoredSkills.tokensByPath(skill);
    moved = Map.of();
  }

  /** Finds the files that were renamed, which then keep their ids. */
  void followFiles(SkillStore store) {
    SkillDigest skill = stored;
    if (skill == null) {
      return;
    }
    List<String> gone =
        skill.resources().stream()
            .map(SkillView.ResourceView::path)
            .filter(path -> !folder.files().containsKey(path) && !folder.hides(path))
            .toList();
    List<String> came =
        folder.files().keySet().stream().filter(path -> !tokens.containsKey(path)).toList();
    if (!gone.isEmpty() && !came.isEmpty()) {
      Map<String, Supplier<byte[]>> old = StoredSkills.exported(store, skill.id());
      moved =
          Likeness.pair(
              gone,
              path -> Likeness.ofFile(old.getOrDefault(path, () -> new byte[0]).get()),
              came,
              path -> Likeness.ofFile(Likeness.read(requireNonNull(folder.files().get(path)))));
    }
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
    return stored != null && !stored.slug().equals(slug);
  }
}
