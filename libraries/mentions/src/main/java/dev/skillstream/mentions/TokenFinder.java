package dev.skillstream.mentions;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds what is written like a mention, whatever surrounds it, in one pass. */
final class TokenFinder {
  private static final int UUID_LENGTH = 36;

  private final String text;
  private final Next bracket;
  private final Next closer;
  private final Next lineFeed;
  private final Next carriageReturn;
  private final Next lineEnd;
  private int line = 1;
  private int lineCountedTo;

  TokenFinder(String text) {
    this.text = text;
    bracket = new Next(text, '[');
    closer = new Next(text, ']');
    lineFeed = new Next(text, '\n');
    lineEnd = new Next(text, '\n');
    carriageReturn = new Next(text, '\r');
  }

  List<Mention> findAll() {
    List<Mention> found = new ArrayList<>();
    for (int at = bracket.from(0); at < text.length(); ) {
      Mention mention = tokenAt(at);
      if (mention == null) {
        mention = labelledAt(at);
      }
      if (mention != null) {
        found.add(mention);
      }
      at = bracket.from(mention == null ? at + 1 : mention.end());
    }
    return found;
  }

  private @Nullable Mention tokenAt(int at) {
    boolean escaped = at > 0 && text.charAt(at - 1) == '\\';
    boolean everyBracket = escaped && text.startsWith("[\\[", at);
    if (!everyBracket && !text.startsWith("[[", at)) {
      return null;
    }
    int word = at + (everyBracket ? 3 : 2);
    TargetType type = typeAt(word);
    if (type == null) {
      return null;
    }
    int from = word + type.word().length() + 1;
    int close = closerOnLine(from);
    boolean closersEscaped = everyBracket && text.startsWith("\\]\\]", close - 1);
    int to = closersEscaped ? close - 1 : close;
    if (to <= from
        || !(closersEscaped || text.startsWith("]]", close))
        || Character.isWhitespace(text.charAt(from))
        || Character.isWhitespace(text.charAt(to - 1))) {
      return null;
    }
    int end = close + (closersEscaped ? 3 : 2);
    if (escaped) {
      return new Mention(
          at - 1,
          end,
          lineOf(at),
          Mention.Form.ESCAPED,
          type,
          "[[" + text.substring(word, to) + "]]",
          false);
    }
    Mention.Form form = Mention.Form.MALFORMED;
    String value = text.substring(from, to);
    if (value.length() == UUID_LENGTH && isUuidAt(from)) {
      form = Mention.Form.PERSISTED;
      value = value.toLowerCase(Locale.ROOT);
    } else if (type == TargetType.RESOURCE
        && value.length() > 4
        && value.regionMatches(true, 0, "new:", 0, 4)) {
      form = Mention.Form.DRAFT;
      value = value.substring(4);
    }
    return new Mention(at, end, lineOf(at), form, type, value, Destinations.startsAt(text, at));
  }

  private @Nullable Mention labelledAt(int at) {
    if (!text.startsWith("@", at - 1) || text.startsWith("\\", at - 2)) {
      return null;
    }
    int close = closerOnLine(at);
    int id = close + 2;
    if (!text.startsWith("](", close)
        || !text.startsWith(")", id + UUID_LENGTH)
        || !isUuidAt(id)
        || bracket.from(at + 1) < close) {
      return null;
    }
    String value = text.substring(id, id + UUID_LENGTH).toLowerCase(Locale.ROOT);
    return new Mention(
        at - 1,
        id + UUID_LENGTH + 1,
        lineOf(at),
        Mention.Form.LABELLED,
        TargetType.SKILL,
        value,
        false);
  }

  private @Nullable TargetType typeAt(int at) {
    if (text.regionMatches(true, at, "skill:", 0, 6)) {
      return TargetType.SKILL;
    }
    return text.regionMatches(true, at, "resource:", 0, 9) ? TargetType.RESOURCE : null;
  }

  /** The next {@code ]} on this line, or -1. */
  private int closerOnLine(int from) {
    int close = closer.from(from);
    return close < Math.min(lineFeed.from(from), carriageReturn.from(from)) ? close : -1;
  }

  private boolean isUuidAt(int at) {
    for (int i = 0; i < UUID_LENGTH; i++) {
      char c = text.charAt(at + i);
      boolean hyphen = i == 8 || i == 13 || i == 18 || i == 23;
      if (hyphen ? c != '-' : !HexFormat.isHexDigit(c)) {
        return false;
      }
    }
    return true;
  }

  private int lineOf(int at) {
    while (lineEnd.from(lineCountedTo) < at) {
      line++;
      lineCountedTo = lineEnd.from(lineCountedTo) + 1;
    }
    return line;
  }
}
