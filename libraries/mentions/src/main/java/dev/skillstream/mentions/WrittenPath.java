package dev.skillstream.mentions;

import org.jspecify.annotations.Nullable;

/**
 * Something in a text that may be the path of a file.
 *
 * @param start where the path stands, after a variable and its slash, or an @
 * @param path without escapes
 * @param heading what follows a # in a link
 * @param labelStart where the label of a link starts; otherwise the same as {@code start}
 */
public record WrittenPath(
    int start,
    int end,
    String path,
    Anchor anchor,
    Setting setting,
    @Nullable String heading,
    int labelStart) {
  /** What the text says about where the path starts. */
  public enum Anchor {
    NONE,
    /** An @, with which a text pulls in a file. */
    IMPORT,
    /** {@code ${CLAUDE_SKILL_DIR}}, <code>{baseDir}</code> and their like. */
    SKILL,
    /** {@code ${CLAUDE_PLUGIN_ROOT}}. */
    PLUGIN,
    /** {@code $CLAUDE_PROJECT_DIR}, or a slash that starts a link. */
    PROJECT,
    /** Another variable, a home folder, or an absolute path. */
    ELSEWHERE
  }

  /** What it stands in. */
  public enum Setting {
    LINK,
    PROSE,
    /** A code span, or frontmatter. */
    SPAN,
    /** A code block, or a script. */
    BLOCK
  }
}
