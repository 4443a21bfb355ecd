package dev.skillstream.wire;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a skill was used: the values of {@code SkillUsed.how}, in capitals. */
public enum UsageKind {
  /** An agent read its text over MCP. */
  READ,
  /** An agent ran an installed copy. */
  INVOKED,
  INSTALLED,
  /** It was downloaded through a share link. */
  SHARED;

  /** Null for a word that this version does not know. */
  public static @Nullable UsageKind of(String word) {
    return Stream.of(values()).filter(kind -> Words.of(kind).equals(word)).findAny().orElse(null);
  }
}
