package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/**
 * A secret or a hidden text that a vault holds, or once held. The same fingerprint comes again for
 * each place and each text that has it.
 *
 * @param code secret or hidden-text
 * @param field content for a file's text, else the name of a field, commit or link
 * @param file null unless it is in a file, or in a field of one
 * @param versions those that hold it, such as 2,5-7; empty for a link, which has none
 * @param current whether the skill holds it now
 */
public record StoredFinding(
    String skillId,
    String slug,
    String code,
    String kind,
    String fingerprint,
    String field,
    @Nullable String file,
    @Nullable Integer line,
    String versions,
    boolean current) {
  public static final String LINK = "link";

  /** {@code limit} is the most skills that one page searches. A page may have no item. */
  public record Query(@Nullable String cursor, @Nullable @Range(max = 1_000) Integer limit) {}
}
