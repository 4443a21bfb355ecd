package dev.skillstream.mentions;

/** The next occurrence of a character. It remembers its answer, so asking often stays linear. */
final class Next {
  private final String text;
  private final char wanted;
  private int askedFrom;
  private int answer = -1;

  Next(String text, char wanted) {
    this.text = text;
    this.wanted = wanted;
  }

  /** Its index at or after {@code from}, or the length of the text. */
  int from(int from) {
    if (from > answer || from < askedFrom) {
      int found = text.indexOf(wanted, from);
      askedFrom = from;
      answer = found < 0 ? text.length() : found;
    }
    return answer;
  }
}
