package dev.skillstream.transfer;

import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.SkillDigest;
import org.jspecify.annotations.Nullable;

/** A skill of the vault that a repository has written, or that one of its folders stands for. */
final class Tracked {
  final String id;

  /** As the repository last gave it. */
  String slug;

  /** Null while it is deleted. */
  @Nullable SkillDigest stored;

  /**
   * Its folder in the last commit that was read, valid or not. Null if it had none, or that is not
   * known.
   */
  @Nullable SkillFolder folder;

  /** Whether it came from this repository. Only such a skill is ever deleted. */
  boolean owned;

  /** Whether the store holds a change to it that the repository does not have. */
  boolean edited;

  Tracked(String id, String slug, @Nullable SkillDigest stored) {
    this.id = id;
    this.slug = slug;
    this.stored = stored;
  }
}
