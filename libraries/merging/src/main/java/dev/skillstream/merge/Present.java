package dev.skillstream.merge;

import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.value.ContentRef;
import org.jspecify.annotations.Nullable;

/**
 * A vault's skills as they are now. The decider answers from its state, and the API from the
 * tables.
 */
public interface Present {
  @Nullable SkillWritten skill(String id);

  @Nullable ResourceWritten file(String id);

  @Nullable ResourceWritten fileAt(String skillId, String path);

  /** Null if it is not at hand, or is no text. */
  @Nullable String text(String skillId, ContentRef content);
}
