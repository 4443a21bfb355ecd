package dev.skillstream.review;

import dev.skillstream.mentions.Drafts;
import org.jspecify.annotations.Nullable;

/**
 * What a place leads to.
 *
 * @param path the file or folder, from the top of the work tree
 * @param skill the one that it is, or lies in
 * @param base the folder that a path was taken to start at
 */
record Lead(String path, @Nullable PlacedSkill skill, Via via, String base) {
  /** How it got there. */
  enum Via {
    NAME,
    /** A path that leads there in the repository. */
    TREE,
    /** A path through a skill's folder, which leads there once that skill is installed. */
    INSTALLED,
    /** A path from somewhere else, which ends as one of the skill's own files does. */
    ENDING
  }

  boolean isWholeSkill() {
    return skill != null
        && (path.equals(skill.place()) || path.equals(skill.pathOf(Drafts.MAIN_FILE)));
  }
}
