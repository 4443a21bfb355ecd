package dev.skillstream.screening;

import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Sighting} in a command.
 *
 * @param position that of its change
 * @param skillPosition that of the change which creates or names its skill; -1 if it has none
 * @param slug its skill's
 * @param file null unless it is in a file's content or in a field of a file
 */
public record Disclosure(
    Sighting sighting,
    int position,
    int skillPosition,
    @Nullable String slug,
    String field,
    @Nullable String file) {
  /** Null unless it is in a file's content. In SKILL.md, lines count from the body's start. */
  public @Nullable Integer line() {
    return field.equals("markdown") || field.equals("content") ? sighting.line() : null;
  }

  /** Without the file and the line. */
  public String message() {
    return (line() == null ? "the " + field : "the text")
        + (slug == null ? "" : " of " + slug)
        + " holds "
        + sighting.what();
  }

  /** For a vault that takes it. */
  public String warning() {
    return (file == null ? "" : file + (line() == null ? "" : ":" + line()) + ": ")
        + message()
        + "; "
        + fix();
  }

  /** For a vault that does not. {@code ProblemCode} cannot grow, so the message has the code. */
  public Problem refusal() {
    return new Problem(
        ProblemCode.INVALID,
        sighting.code() + ": " + message() + ", which this vault refuses",
        field,
        file,
        line(),
        null,
        fix());
  }

  /** What belongs to no skill, such as a proposal's title, cannot be allowed. */
  private String fix() {
    return slug == null && skillPosition < 0 ? sighting.remedy() : sighting.fix();
  }
}
