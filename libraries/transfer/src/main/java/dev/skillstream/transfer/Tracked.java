package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.Likeness;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.json.Json;
import dev.skillstream.message.Item;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillView;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.stored.StoredSkills;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A skill of the vault, as an import knows it. */
final class Tracked {
  final String id;

  /** As its folder last gave it. */
  String slug;

  /** Null while it is deleted. */
  @Nullable SkillDigest stored;

  /** Its folder in the last commit that was read, valid or not. Null if none is known. */
  @Nullable Source source;

  /** Whether the import counts it as its own. Only such a skill is ever deleted. */
  boolean owned = true;

  /** Whether the store holds a change to it that the repository does not have. */
  boolean edited;

  /** The last version from the repository that was no deletion; 0 if there is none. */
  int mirrored;

  private final SkillStore store;
  private final Map<Integer, Optional<SkillView>> versions = new HashMap<>();

  Tracked(SkillStore store, String id, String slug, @Nullable SkillDigest stored) {
    this.store = store;
    this.id = id;
    this.slug = slug;
    this.stored = stored;
  }

  @Nullable Path path() {
    return source == null ? null : source.path();
  }

  void written(SkillDigest now) {
    slug = now.slug();
    stored = now;
    mirrored = now.version();
    owned = true;
    edited = false;
    versions.clear();
  }

  /** Whether its latest version is not from the repository, though it may equal what that has. */
  boolean isAhead() {
    return stored != null && stored.version() != mirrored;
  }

  /** Downloads a version once. Null if there is none such, it is a deletion, or it was purged. */
  @Nullable SkillView version(int number) {
    return versions.computeIfAbsent(number, this::download).orElse(null);
  }

  private Optional<SkillView> download(int number) {
    try {
      return number == 0 ? Optional.empty() : Optional.of(store.version(id, number));
    } catch (Stop refused) {
      if (refused.wouldHitEverySkill() || refused.isPassing()) {
        throw refused;
      }
      return Optional.empty();
    }
  }

  /** The version that its folder is known by, which is not one that was edited in the store. */
  private @Nullable SkillView base() {
    return stored == null || (edited && owned) ? version(mirrored) : null;
  }

  /** Its fields as its folder last gave them; null if it was purged. */
  @Nullable Item item() {
    SkillView base = base();
    return base != null ? base.item() : stored == null ? null : stored.item();
  }

  Likeness content() {
    SkillView base = base();
    return Likeness.ofSkill(
        base != null
            ? StoredSkills.exported(store, base)
            : stored == null ? Map.of() : StoredSkills.exported(store, id));
  }

  /** The name of the folder that it was last stored from. */
  String folderName() {
    return source != null ? source.folder.folderName() : requireNonNullElse(facts().folder(), slug);
  }

  /** Null if it is in none, or was stored by a release that did not know plugins. */
  @Nullable String plugin() {
    return facts().plugin();
  }

  private FileFacts facts() {
    Item item = item();
    return item == null ? FileFacts.NONE : FileFacts.in(Json.parse(item.metadata()));
  }

  /** Whether nothing says that it belongs to another plugin than the folder does. */
  boolean mayShareThePluginOf(Source other) {
    String plugin = plugin();
    return plugin == null || plugin.equals(other.folder.plugin());
  }

  JointWrite deletion() {
    return new JointWrite(null, id, null, null, true, requireNonNull(stored).version());
  }
}
