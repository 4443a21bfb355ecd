package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * A place that plainly sends its reader to a skill that the vault does not have, or whose name
 * could mean several.
 *
 * @param broken whether it once led somewhere, and so is among the broken references too
 */
public record Dangling(
    String sourceSkillId,
    String sourceSlug,
    String sourcePath,
    int line,
    String name,
    @Nullable String nearest,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean broken) {
  public String place() {
    return sourceSlug + "/" + sourcePath + ":" + line;
  }
}
