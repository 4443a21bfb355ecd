package dev.skillstream.mentions;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Draft mentions: {@code [[resource:new:<path>]]}, which name a file of the same skill by path. */
public final class Drafts {
  /** The skill's own text. A draft of this path mentions the skill itself. */
  public static final String MAIN_FILE = "SKILL.md";

  private Drafts() {}

  /** The draft for a path. Characters that would end the token or open code are percent-encoded. */
  public static String token(String path) {
    boolean awkward = path.chars().anyMatch(c -> "[]`".indexOf(c) >= 0) || path.endsWith(" ");
    String written = awkward ? FilePaths.encode(path, c -> "[]`% ".indexOf(c) >= 0) : path;
    return "[[resource:new:" + written + "]]";
  }

  /** Looks a draft's path up as written, then percent-decoded. */
  public static <T> @Nullable T resolve(String path, Function<String, @Nullable T> lookUp) {
    T found = lookUp.apply(path);
    return found != null ? found : lookUp.apply(FilePaths.decode(path));
  }
}
