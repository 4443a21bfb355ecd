package dev.skillstream.mentions;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A pattern that few texts match. Searching for a pattern costs far more than searching for a
 * string, so it is tried only where one of its stems stands.
 *
 * @param stems in lower case; every match holds one of them
 */
record Phrase(Pattern pattern, List<String> stems) {
  /** Takes the stems with bars between them. */
  Phrase(String stems, String pattern) {
    this(Pattern.compile(pattern), List.of(stems.split("\\|", -1)));
  }

  boolean isIn(String text) {
    return mayBeIn(text) && pattern.matcher(text).find();
  }

  boolean mayBeIn(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    for (String stem : stems) {
      if (lower.contains(stem)) {
        return true;
      }
    }
    return false;
  }
}
