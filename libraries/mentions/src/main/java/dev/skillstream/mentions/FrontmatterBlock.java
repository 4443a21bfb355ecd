package dev.skillstream.mentions;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the {@code ---} block at the start of a markdown file. */
public final class FrontmatterBlock {
  private static final Pattern OPENING =
      Pattern.compile("\uFEFF?(?:[ \\t]*+\\R){0,8}+---[ \\t]*+\\R");
  private static final Pattern CLOSING =
      Pattern.compile("^---[ \\t]*+(?:\\R|\\z)", Pattern.MULTILINE);
  private static final Pattern FIRST_KEY =
      Pattern.compile("(?:[ \\t]*+(?:#.*+)?\\R){0,64}+[\\w.\"'-]++:");

  private FrontmatterBlock() {}

  /** The index after the block's closing line, or 0 if the text has no block. */
  public static int end(String text) {
    Matcher opening = OPENING.matcher(text);
    if (!opening.lookingAt()) {
      return 0;
    }
    Matcher closing = CLOSING.matcher(text);
    return closing.find(opening.end()) ? closing.end() : 0;
  }

  /** Like {@link #end}, but a text that merely starts with a horizontal rule has no block. */
  public static int endIfYaml(String text) {
    Matcher opening = OPENING.matcher(text);
    return opening.lookingAt()
            && FIRST_KEY.matcher(text).region(opening.end(), text.length()).lookingAt()
        ? end(text)
        : 0;
  }
}
