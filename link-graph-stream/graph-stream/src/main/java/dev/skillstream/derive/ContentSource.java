package dev.skillstream.derive;

import org.jspecify.annotations.Nullable;

/** Gives the content that events refer to by hash. */
public interface ContentSource {
  /** Null if it has been purged. */
  byte @Nullable [] read(String skillId, String hash);
}
