package dev.skillstream.message;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.wire.Limits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some skills and all that they need: the closure of their mentions, their {@code depends_on} links
 * and their required named references, within the vaults that the reader may see.
 *
 * @param skills those asked for first
 * @param named what they merely name, and so does not come along
 */
public record Bundle(List<Entry> skills, List<Named> named) {
  public static final int MAX_SKILLS = Limits.SHARE_SKILLS;

  /**
   * One skill of it.
   *
   * @param at a moment at which its files are rendered as they are now
   * @param why empty for one that was asked for
   * @param needs the ids of the skills that it needs itself
   * @param names the skills that it refers to by name, whether it needs them or not
   * @param lost the skills that its broken references led to
   * @param needsHidden whether it needs something that the reader cannot get
   */
  public record Entry(
      String id,
      String vault,
      String slug,
      String name,
      String description,
      int version,
      String at,
      String why,
      List<String> needs,
      List<Named> names,
      List<Lost> lost,
      boolean needsHidden,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable DeprecationNote deprecation) {
    public Entry {
      // An older server does not send them.
      names = requireNonNullElse(names, List.of());
      lost = requireNonNullElse(lost, List.of());
    }
  }

  /** A skill, and the first place that names it. */
  public record Named(String slug, String place, String id) {}

  /** A skill that a reference no longer leads to, with what happened and where, in words. */
  public record Lost(String id, boolean required, String why) {}

  public List<String> ids() {
    return skills.stream().map(Entry::id).toList();
  }
}
