package dev.skillstream.mentions;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** A few words in lower case. Nearly every other word is told from them without being copied. */
final class Vocabulary {
  private static final int ASCII = 128;

  private final Set<String> words;

  /** By first character, a bit for each length that a word has. */
  private final long[] lengths = new long[ASCII];

  /** Takes the words with spaces between them. */
  Vocabulary(String all) {
    words = Set.copyOf(List.of(all.split(" ", -1)));
    for (String word : words) {
      char first = word.charAt(0);
      if (first < ASCII) {
        lengths[first] |= 1L << word.length();
        lengths[Character.toUpperCase(first)] |= 1L << word.length();
      }
    }
  }

  Vocabulary and(Vocabulary more) {
    return new Vocabulary(String.join(" ", words) + " " + String.join(" ", more.words));
  }

  boolean contains(String word) {
    return words.contains(word);
  }

  /** Whether that part of a text is one of the words, in any case. */
  boolean has(String text, int start, int end) {
    if (start == end) {
      return false;
    }
    char first = text.charAt(start);
    return (first >= ASCII || (lengths[first] & (1L << (end - start))) != 0)
        && words.contains(text.substring(start, end).toLowerCase(Locale.ROOT));
  }
}
