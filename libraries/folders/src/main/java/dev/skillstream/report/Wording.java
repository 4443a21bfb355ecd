package dev.skillstream.report;

import java.util.Locale;
import java.util.regex.Pattern;

/** Small parts of sentences. */
public final class Wording {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");

  private Wording() {}

  public static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  /** A text's first code points, up to a number. */
  public static String cut(String text, int length) {
    int kept = Math.min(length, text.codePointCount(0, text.length()));
    return text.substring(0, text.offsetByCodePoints(0, kept));
  }

  /** A text without the control characters by which it could steer whatever shows it. */
  public static String harmless(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
