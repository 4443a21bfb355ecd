package dev.skillstream.mentions;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds CommonMark code spans: a run of backticks, up to the next run of the same length. */
final class CodeSpans {
  private static final int MAX_CONSTRUCT = 2_048;

  // A backtick inside an HTML tag, an autolink, or a link's destination or title opens no span.
  // No alternative reads past another opener, which keeps the whole pass linear.
  private static final Pattern BINDS_TIGHTER =
      Pattern.compile(
          "<[a-zA-Z][a-zA-Z0-9+.-]{1,31}:[^\\s<>]*+>"
              + "|<[a-zA-Z][a-zA-Z0-9-]*+(?:\\s++[a-zA-Z_:][\\w.:-]*+(?:\\s*+=\\s*+(?:\"[^\"<]*+\"|'[^'<]*+'|[^\\s\"'=<>`]++))?){0,32}+\\s*+/?>"
              + "|<!--[^<]*?-->|]\\([^\\s()]*+(?:\\s++\"[^\"\\]]*+\")?\\)");

  private final String text;
  private final Visitor visitor;
  private final Next backtick;
  private final Matcher tighter;

  /** Hears of each span, backticks included. */
  interface Visitor {
    void span(int start, int end);
  }

  CodeSpans(String text, Visitor visitor) {
    this.text = text;
    this.visitor = visitor;
    backtick = new Next(text, '`');
    tighter = BINDS_TIGHTER.matcher(text);
  }

  /** Finds the spans of one paragraph or heading. */
  void find(int start, int end) {
    if (backtick.from(start) >= end) {
      return;
    }
    Map<Integer, Deque<Integer>> runsByLength = new HashMap<>();
    int lastRun = start;
    for (int at = backtick.from(start); at < end; at = backtick.from(runEnd(at, end))) {
      runsByLength.computeIfAbsent(runEnd(at, end) - at, length -> new ArrayDeque<>(2)).add(at);
      lastRun = at;
    }
    int openBrackets = 0;
    for (int at = start; at < lastRun; ) {
      char c = text.charAt(at);
      int next = at + 1;
      if (c == '\\') {
        next++;
      } else if (c == '`') {
        next = skipSpan(at, runEnd(at, end), runsByLength);
      } else if (c == '[') {
        openBrackets++;
      } else if (c == '<' || (c == ']' && openBrackets > 0)) {
        openBrackets -= c == ']' ? 1 : 0;
        next =
            tighter.region(at, Math.min(end, at + MAX_CONSTRUCT)).lookingAt()
                ? tighter.end()
                : next;
      }
      at = next;
    }
  }

  private int skipSpan(int opener, int afterOpener, Map<Integer, Deque<Integer>> runsByLength) {
    int length = afterOpener - opener;
    Deque<Integer> closers = runsByLength.get(length);
    while (closers != null && !closers.isEmpty()) {
      int closer = closers.remove();
      if (closer >= afterOpener) {
        visitor.span(opener, closer + length);
        return closer + length;
      }
    }
    return afterOpener;
  }

  private int runEnd(int start, int end) {
    int at = start;
    while (at < end && text.charAt(at) == '`') {
      at++;
    }
    return at;
  }
}
