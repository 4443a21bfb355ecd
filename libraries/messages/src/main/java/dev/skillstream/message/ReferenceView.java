package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.wire.GraphWords;
import org.jspecify.annotations.Nullable;

/**
 * One place where a skill refers to another, in any of the three ways.
 *
 * @param kind mention, named or manual
 * @param detail how a name is written, or the kind of a manual link
 * @param sourceVault only if it is another vault than the one that was asked about
 * @param sourcePath null for a manual link from the skill itself
 * @param line null for a manual link
 * @param target the slug or name that it leads or led to, with a file's path, and with the vault's
 *     slug if that is another
 * @param linkId for a manual link
 * @param instead what a name would lead to if its target were deleted; null if it would break
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ReferenceView(
    String kind,
    String detail,
    boolean required,
    @Nullable String sourceVault,
    String sourceSkillId,
    String sourceSlug,
    @Nullable String sourcePath,
    @Nullable Integer line,
    String target,
    String targetSkillId,
    @Nullable String linkId,
    @Nullable String instead) {

  /** As slug/path:line, after its vault's slug if that is another. */
  public String place() {
    return (sourceVault == null ? "" : sourceVault + "/")
        + sourceSlug
        + (sourcePath == null ? "" : "/" + sourcePath)
        + (line == null ? "" : ":" + line);
  }

  /** The word for its kind that people are shown: for a manual link, that link's own. */
  public String label() {
    return kind.equals(GraphWords.MANUAL) ? detail : kind;
  }

  public String sentence() {
    return place() + " -> " + target + " [" + label() + "]";
  }
}
