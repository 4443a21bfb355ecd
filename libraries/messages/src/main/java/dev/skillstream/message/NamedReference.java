package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * A place where a text refers to a skill by name, or in code to a file of its own.
 *
 * @param ordinal its place among the names in its skill's texts
 * @param required whether it is a path into the target, or in a list of what is required
 * @param targetPath the file that a path names; null for the skill itself
 * @param targetVaultId only if the target is in a vault that the source's vault uses
 */
public record NamedReference(
    String sourceSkillId,
    int ordinal,
    String sourceId,
    String sourceSlug,
    String sourcePath,
    int line,
    String name,
    String form,
    boolean required,
    String targetSkillId,
    String targetSlug,
    @Nullable String targetPath,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String targetVaultId) {
  /** Orders references, and can resume a list. */
  public String id() {
    return sourceSkillId + "_" + ordinal;
  }

  public boolean staysInItsSkill() {
    return sourceSkillId.equals(targetSkillId);
  }

  /** Its skill, file and line. */
  public String place() {
    return sourceSlug + "/" + sourcePath + ":" + line;
  }
}
