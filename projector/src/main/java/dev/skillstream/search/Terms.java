package dev.skillstream.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Cuts text into the words that search works with, the same way for texts and for queries. */
final class Terms {
  private static final int MAX_WORD = 32;
  private static final Pattern MARKS = Pattern.compile("[\\u0300-\\u036f]");

  private Terms() {}

  /** Lower case, without accents. */
  static String fold(String text) {
    if (isAscii(text)) {
      return text.toLowerCase(Locale.ROOT);
    }
    String plain = MARKS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD)).replaceAll("");
    return Normalizer.normalize(plain.toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
  }

  /**
   * The distinct words, in order. Scripts written without spaces give each character with its
   * successor, and {@code %} and {@code _} are words of their own.
   */
  static Set<String> of(String text) {
    String folded = fold(text);
    Set<String> words = new LinkedHashSet<>(Math.min(text.length() / 4 + 4, 4_096));
    for (int at = 0; at < folded.length(); ) {
      int c = folded.codePointAt(at);
      int end = at + Character.charCount(c);
      if (isUnspaced(c)) {
        boolean paired = end < folded.length() && isUnspaced(folded.codePointAt(end));
        words.add(folded.substring(at, paired ? folded.offsetByCodePoints(end, 1) : end));
      } else if (c == '%' || c == '_') {
        // In full width, which both databases keep as part of a word.
        words.add(c == '%' ? "％" : "＿");
      } else if (Character.isLetterOrDigit(c)) {
        int kept = end;
        while (end < folded.length() && continuesWord(folded.codePointAt(end))) {
          end += Character.isHighSurrogate(folded.charAt(end)) ? 2 : 1;
          kept = end - at <= MAX_WORD ? end : kept;
        }
        words.add(folded.substring(at, kept));
      }
      at = end;
    }
    return words;
  }

  /** Whether a query's word also finds the words that start with it. */
  static boolean matchesAsPrefix(String word) {
    return word.length() >= 3 || isUnspaced(word.codePointAt(0));
  }

  /** Each word's runs of three characters, counting a mark before and after it. */
  static Set<String> trigrams(Collection<String> words) {
    Set<String> trigrams = new LinkedHashSet<>();
    for (String word : words) {
      int[] padded = ("·" + word + "·").codePoints().toArray();
      for (int at = 0; at + 3 <= padded.length; at++) {
        trigrams.add(new String(padded, at, 3));
      }
    }
    return trigrams;
  }

  private static boolean isAscii(String text) {
    // Both lengths come from intrinsics, which is much quicker than looking at each character.
    return text.getBytes(UTF_8).length == text.length();
  }

  private static boolean continuesWord(int c) {
    if (c < 128) {
      return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
    }
    return !isUnspaced(c)
        && (Character.isLetterOrDigit(c)
            || (c >= 0x300
                && Character.isUnicodeIdentifierPart(c)
                && !Character.isIdentifierIgnorable(c)));
  }

  private static boolean isUnspaced(int c) {
    return c >= 0x0E00
        && Character.isLetter(c)
        && (Character.isIdeographic(c)
            || c <= 0x0EFF
            || (c >= 0x3040 && c <= 0x30FF)
            || (c >= 0xAC00 && c <= 0xD7AF));
  }
}
