package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * Says that a skill is deprecated.
 *
 * @param replacedBy the skill to use instead, by name
 * @param deletedReplacement in place of that, the one that it names, if that has been deleted
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record DeprecationNote(
    @Nullable String reason, @Nullable String replacedBy, @Nullable String deletedReplacement) {
  private static final int SHOWN = 300;

  /** To follow the skill's name and "is" or "was". The reason is its author's text, on one line. */
  public String words() {
    String why = reason == null ? "" : reason.replaceAll("\\s+", " ");
    return "deprecated"
        + (why.isEmpty()
            ? ""
            : " ("
                + (why.codePointCount(0, why.length()) > SHOWN
                    ? why.substring(0, why.offsetByCodePoints(0, SHOWN)) + "..."
                    : why)
                + ")")
        + (replacedBy == null ? "" : "; use " + replacedBy + " instead")
        + (deletedReplacement == null
            ? ""
            : "; its replacement " + deletedReplacement + " has been deleted");
  }
}
