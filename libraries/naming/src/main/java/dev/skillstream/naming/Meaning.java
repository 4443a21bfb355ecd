package dev.skillstream.naming;

import org.jspecify.annotations.Nullable;

/** What a name means where it stands. {@code skill} is null unless the name leads to one. */
public record Meaning<T>(Kind kind, @Nullable T skill) {
  /** How a look-up ended. */
  public enum Kind {
    FOUND,
    /** It has a prefix, and a skill of that name belongs to no plugin that we know of. */
    ASSUMED,
    /** Several skills have the name. */
    AMBIGUOUS,
    MISSING,
    /** Its prefix is that of someone else's plugin. */
    FOREIGN
  }

  public static <T> Meaning<T> of(T skill) {
    return new Meaning<>(Kind.FOUND, skill);
  }

  public static <T> Meaning<T> none(Kind kind) {
    return new Meaning<>(kind, null);
  }

  public boolean isMissing() {
    return kind == Kind.MISSING;
  }
}
