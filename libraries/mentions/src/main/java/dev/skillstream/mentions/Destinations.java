package dev.skillstream.mentions;

/** Tells whether a position is where a link's URL starts. */
final class Destinations {
  private static final int MAX_LABEL = 1_000;
  private static final int MAX_GAP = 16;

  private Destinations() {}

  /**
   * True after {@code ](}, after {@code [label]:} at a line's start, and in HTML's src and href.
   */
  static boolean startsAt(String text, int at) {
    if (text.startsWith("\"", at - 1) || text.startsWith("'", at - 1)) {
      return text.regionMatches(true, at - 6, " src=", 0, 5)
          || text.regionMatches(true, at - 7, " href=", 0, 6);
    }
    int before = text.startsWith("<", at - 1) ? at - 1 : at;
    while (before > 0 && at - before < MAX_GAP && Character.isWhitespace(text.charAt(before - 1))) {
      before--;
    }
    if (text.startsWith("\\", before - 3)) {
      return false;
    }
    return text.startsWith("](", before - 2)
        || (text.startsWith("]:", before - 2) && closesDefinitionLabel(text, before - 2));
  }

  /** Where the URL that starts here ends, at {@code limit} at the latest. */
  static int endOf(String text, int start, int limit) {
    int quote = "<\"'".indexOf(text.charAt(start - 1));
    int end = start;
    int depth = 0;
    for (; end < limit; end++) {
      char c = text.charAt(end);
      if (c == '\\' && end + 1 < limit && "() ".indexOf(text.charAt(end + 1)) >= 0) {
        end++;
        continue;
      }
      depth += c == '(' ? 1 : 0;
      depth -= c == ')' ? 1 : 0;
      boolean closed = quote >= 0 ? c == ">\"'".charAt(quote) : depth < 0 || c == ' ' || c == '\t';
      if (closed || c == '\n' || c == '\r' || c == '`') {
        break;
      }
    }
    return end;
  }

  private static boolean closesDefinitionLabel(String text, int close) {
    int open = close - 1;
    while (open >= 0 && close - open < MAX_LABEL && "[]\n".indexOf(text.charAt(open)) < 0) {
      open--;
    }
    if (!text.startsWith("[", open) || text.startsWith("[^", open)) {
      return false;
    }
    int start = open;
    while (start > 0 && open - start < MAX_GAP && " \t>".indexOf(text.charAt(start - 1)) >= 0) {
      start--;
    }
    return start == 0 || "\n\r\uFEFF".indexOf(text.charAt(start - 1)) >= 0;
  }
}
