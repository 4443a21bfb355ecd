package dev.skillstream.mentions;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts the words around a place out of a text, to show on one line. */
public final class Excerpts {
  private static final int REACH = 160;
  private static final Pattern SENTENCE_END = Pattern.compile("[.!?](?=\\s)|[。\\r\\n]");

  private Excerpts() {}

  /** The sentence that holds an offset, within its line; a very long one is cut. */
  public static String sentenceAt(String text, int offset) {
    int from = Math.max(0, offset - REACH);
    int to = Math.min(text.length(), offset + REACH);
    for (Matcher end = SENTENCE_END.matcher(text).region(from, to); end.find(); ) {
      if (end.start() >= offset) {
        to = end.end();
        break;
      }
      from = end.end();
    }
    from += from < to && Character.isLowSurrogate(text.charAt(from)) ? 1 : 0;
    to -= to > from && Character.isHighSurrogate(text.charAt(to - 1)) ? 1 : 0;
    return text.substring(from, to).replaceAll("\\s+", " ").strip();
  }

  /** The line of an offset, from 1. */
  public static int lineAt(String text, int offset) {
    return (int) (text.substring(0, offset) + " ").lines().count();
  }
}
