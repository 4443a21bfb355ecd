package dev.skillstream.mentions;

/**
 * Follows the link reference definitions at a paragraph's start, which are not part of its text.
 */
final class Definitions {
  private static final int MAX_LABEL = 999;
  private static final int MAX_PARENTHESES = 32;

  private final Line line;
  private Expected expected = Expected.TEXT;
  private int at;
  private int labelLength;
  private boolean labelBlank;
  private char titleCloser;
  private boolean whole;
  private boolean ended;
  private boolean leavesText;

  private enum Expected {
    DEFINITION,
    LABEL,
    DESTINATION,
    TITLE_START,
    TITLE,
    TEXT
  }

  Definitions(Line line) {
    this.line = line;
  }

  /** Starts on a new paragraph. */
  void reset() {
    expected = Expected.DEFINITION;
    whole = false;
  }

  /** Whether some lines so far belong to no definition. */
  boolean leavesText() {
    return leavesText;
  }

  boolean endsInOne() {
    return whole;
  }

  /** Returns whether the lines before this one have turned out to be definitions. */
  boolean readLine() {
    leavesText = true;
    ended = false;
    for (at = line.content; at < line.end && expected != Expected.TEXT; ) {
      expected =
          switch (expected) {
            case DEFINITION -> definition();
            case LABEL -> label();
            case DESTINATION -> destination();
            case TITLE_START -> titleStart();
            case TITLE -> title();
            case TEXT -> Expected.TEXT;
          };
    }
    if (expected == Expected.TEXT) {
      end();
    }
    return ended;
  }

  private void end() {
    ended |= whole;
    whole = false;
  }

  private Expected definition() {
    end();
    skipSpace();
    labelBlank = true;
    labelLength = at + 1 == line.end ? 1 : 0;
    return line.charAt(at++) == '[' ? Expected.LABEL : Expected.TEXT;
  }

  private Expected label() {
    int start = at;
    for (; at < line.end && line.charAt(at) != ']'; step()) {
      if (line.charAt(at) == '[') {
        return Expected.TEXT;
      }
      labelBlank &= line.charAt(at) <= ' ' && line.charAt(at) != 0;
    }
    labelLength += at - start;
    if (at == line.end) {
      labelLength++;
      return Expected.LABEL;
    }
    if (line.charAt(at + 1) != ':' || labelLength > MAX_LABEL || labelBlank) {
      return Expected.TEXT;
    }
    at += 2;
    skipSpace();
    return Expected.DESTINATION;
  }

  private Expected destination() {
    skipSpace();
    if (at == line.end || !(line.charAt(at) == '<' ? skipBracketed() : skipBare())) {
      return Expected.TEXT;
    }
    boolean spaced = skipSpace();
    return reachedEnd() || spaced ? Expected.TITLE_START : Expected.TEXT;
  }

  private boolean skipBracketed() {
    at++;
    while (at < line.end && line.charAt(at) != '<' && line.charAt(at) != '>') {
      step();
    }
    return line.charAt(at++) == '>';
  }

  private boolean skipBare() {
    int start = at;
    int open = 0;
    for (; at < line.end; step()) {
      char c = line.charAt(at);
      if (c == ' ' || (c != 0 && Character.isISOControl(c))) {
        return at > start && open == 0;
      }
      open += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (open < 0 || open > MAX_PARENTHESES) {
        return open < 0;
      }
    }
    return open == 0;
  }

  private Expected titleStart() {
    skipSpace();
    int opener = "\"'(".indexOf(line.charAt(at));
    if (opener < 0) {
      return Expected.DEFINITION;
    }
    // If the title never closes, the definition stands, and the title's lines are text.
    end();
    titleCloser = "\"')".charAt(opener);
    at++;
    return Expected.TITLE;
  }

  private Expected title() {
    for (; at < line.end && line.charAt(at) != titleCloser; step()) {
      if (titleCloser == ')' && line.charAt(at) == '(') {
        return Expected.TEXT;
      }
    }
    if (at == line.end) {
      return Expected.TITLE;
    }
    at++;
    skipSpace();
    return reachedEnd() ? Expected.DEFINITION : Expected.TEXT;
  }

  private boolean reachedEnd() {
    if (at == line.end) {
      whole = true;
      leavesText = false;
    }
    return at == line.end;
  }

  /** Over one character, or over a backslash with the punctuation that it escapes. */
  private void step() {
    char next = line.charAt(at + 1);
    at +=
        line.charAt(at) == '\\' && next > ' ' && next < 127 && !Character.isLetterOrDigit(next)
            ? 2
            : 1;
  }

  private boolean skipSpace() {
    int start = at;
    while (at < line.end && " \t\u000B\f".indexOf(line.charAt(at)) >= 0) {
      at++;
    }
    return at > start;
  }
}
