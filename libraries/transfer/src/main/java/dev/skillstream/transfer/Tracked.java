package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.SkillFolder;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.json.Json;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A skill of the vault, as an import knows it. */
final class Tracked {
  final String id;

  /** As its folder last gave it. */
  String slug;

  /** Null while it is deleted. */
  @Nullable SkillDigest stored;

  /** Its folder in the last commit that was read, valid or not. Null if none is known. */
  @Nullable SkillFolder folder;

  /** Whether the import counts it as its own. Only such a skill is ever deleted. */
  boolean owned = true;

  /** Whether the store holds a change to it that the repository does not have. */
  boolean edited;

  Tracked(String id, String slug, @Nullable SkillDigest stored) {
    this.id = id;
    this.slug = slug;
    this.stored = stored;
  }

  @Nullable Path path() {
    return folder == null ? null : folder.absolute();
  }

  /** The name of the folder that it was last stored from. */
  String folderName() {
    return stored == null
        ? slug
        : requireNonNullElse(FileFacts.in(Json.parse(stored.item().metadata())).folder(), slug);
  }

  JointWrite deletion() {
    return new JointWrite(null, id, null, null, true, requireNonNull(stored).version());
  }
}
