package dev.skillstream.mentions;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A place where a text may refer to a skill by name. It is a named reference if its vault has a
 * skill of that name.
 *
 * @param start where the name itself stands, without marks or a prefix
 * @param key the name as {@link #keyOf} gives it
 * @param required whether the text needs its target: a path into it, or a list such as requires
 * @param plain whether nothing but a skill can be meant, so that a missing one is worth a note
 * @param path the file that a path names, from the root of the skill that holds it
 * @param prefix the plugin that is written before it, as in {@code plugin:skill}
 */
public record Name(
    int start,
    int end,
    int line,
    String key,
    Form form,
    boolean required,
    boolean plain,
    @Nullable String path,
    @Nullable String prefix) {
  /** One without a prefix. */
  public Name(
      int start,
      int end,
      int line,
      String key,
      Form form,
      boolean required,
      boolean plain,
      @Nullable String path) {
    this(start, end, line, key, form, required, plain, path, null);
  }

  /** Whether it may mean a skill of a used vault even without a prefix. */
  public boolean reachesOut() {
    return plain || form == Form.PATH;
  }

  /** How it was written. */
  public enum Form {
    CODE,
    LIST,
    BOLD,
    DESCRIPTION,
    PROSE,
    PATH,
    SLASH,
    PLUGIN,
    DOLLAR,
    CALL,
    FILE,
    /** The label of a mention. That is a link and no named reference, but a rename respells it. */
    LABEL
  }

  /** Names are compared in lower case, with hyphens for spaces. */
  public static String keyOf(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replace(' ', '-');
  }
}
