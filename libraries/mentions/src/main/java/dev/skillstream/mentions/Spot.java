package dev.skillstream.mentions;

import java.util.Locale;
import java.util.regex.Pattern;

/** A word in its line, with what stands around it. Nothing here looks further than a few words. */
record Spot(String text, int lineStart, int lineEnd, int start, int end) {
  private static final int REACH = 100;

  static boolean isWordPart(char c) {
    return c < 128
        ? (c >= 'a' && c <= 'z')
            || (c >= 'A' && c <= 'Z')
            || (c >= '0' && c <= '9')
            || c == '-'
            || c == '_'
        : c < 0x530 && Character.isLetter(c);
  }

  String word() {
    return text.substring(start, end);
  }

  /** A line feed outside the line. */
  char at(int index) {
    return index < lineStart || index >= lineEnd ? '\n' : text.charAt(index);
  }

  char previous() {
    return at(start - 1);
  }

  char next() {
    return at(end);
  }

  boolean follows(String prefix) {
    return start - prefix.length() >= lineStart && text.startsWith(prefix, start - prefix.length());
  }

  boolean isBetween(String mark) {
    return follows(mark) && text.startsWith(mark, end);
  }

  int hyphens() {
    int count = 0;
    for (int i = start; i < end; i++) {
      count += text.charAt(i) == '-' ? 1 : 0;
    }
    return count;
  }

  boolean isLowerCase() {
    return word().equals(lower());
  }

  String lower() {
    return word().toLowerCase(Locale.ROOT);
  }

  Spot from(int other) {
    return new Spot(text, lineStart, lineEnd, other, end);
  }

  /** The word, arrow or sign before this one, past any marks; empty at the start of the line. */
  Spot before() {
    int to = start;
    while (start - to < REACH && isMark(at(to - 1))) {
      to--;
    }
    int from = to;
    if (at(to - 1) == '>' && "-=".indexOf(at(to - 2)) >= 0) {
      from -= 2;
    }
    while (at(from) != '=' && to - from < REACH && isWordPart(at(from - 1))) {
      from--;
    }
    return new Spot(text, lineStart, lineEnd, from == to && to > lineStart ? to - 1 : from, to);
  }

  Spot after() {
    int from = end;
    while (from - end < REACH && isMark(at(from))) {
      from++;
    }
    int to = from;
    while (to - from < REACH && isWordPart(at(to))) {
      to++;
    }
    int sign = text.startsWith("技能", from) ? 2 : text.startsWith("スキル", from) ? 3 : 1;
    return new Spot(
        text, lineStart, lineEnd, from, to > from ? to : Math.min(lineEnd, from + sign));
  }

  boolean isIn(Vocabulary words) {
    return words.has(text, start, end);
  }

  boolean isAny(String... words) {
    for (String word : words) {
      if (word.length() == end - start
          && text.regionMatches(true, start, word, 0, end - start)
          && word.equals(lower())) {
        return true;
      }
    }
    return false;
  }

  /** Whether the line, shortly before the word, has a match. */
  boolean isPrecededBy(Pattern pattern) {
    return pattern.matcher(text).region(Math.max(lineStart, start - REACH), start).find();
  }

  boolean isPrecededBy(Phrase phrase) {
    return phrase.isIn(text.substring(Math.max(lineStart, start - REACH), start));
  }

  /** Whether only marks lie between it and an ASCII letter, so that it starts no item or cell. */
  boolean followsALetter() {
    int to = start;
    while (start - to < REACH && isMark(at(to - 1))) {
      to--;
    }

    return start - to < REACH && isAsciiLetter(at(to - 1));
  }

  static boolean isAsciiLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  }

  private static boolean isMark(char c) {
    return switch (c) {
      case '`', '*', '_', '"', '\'', '“', '”', '[', ']', ' ', '\t' -> true;
      default -> false;
    };
  }

  boolean isFollowedBy(Pattern pattern) {
    return pattern.matcher(text).region(end, Math.min(lineEnd, end + REACH)).lookingAt();
  }

  Name as(Name.Form form, int line, boolean required, boolean plain) {
    boolean prefixed = previous() == ':' && isWordPart(at(start - 2));
    return new Name(
        start,
        end,
        line,
        Name.keyOf(word()),
        form,
        required,
        plain && !isIn(Cues.NOT_A_NAME),
        null,
        prefixed ? from(start - 1).before().lower() : null);
  }
}
