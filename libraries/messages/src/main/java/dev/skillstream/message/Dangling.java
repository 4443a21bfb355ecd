package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/**
 * A place that plainly sends its reader to a skill that the vault does not have, or whose name
 * could mean several.
 */
public record Dangling(
    String sourceSkillId,
    String sourceSlug,
    String sourcePath,
    int line,
    String name,
    @Nullable String nearest) {
  public String place() {
    return sourceSlug + "/" + sourcePath + ":" + line;
  }
}
