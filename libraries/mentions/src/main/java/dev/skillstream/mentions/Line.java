package dev.skillstream.mentions;

/** A place in one line of markdown, counted in characters and in columns. */
final class Line {
  private static final int TAB_STOP = 4;
  private final String text;
  private int at;
  private int column;
  private int contentColumn;

  /** The index after the line's last character. */
  int end;

  /** The index of the next character that is no space or tab. */
  int content;

  Line(String text) {
    this.text = text;
  }

  void reset(int start, int end) {
    this.end = end;
    at = start;
    column = 0;
    findContent();
  }

  boolean isBlank() {
    return content == end;
  }

  /** The columns before the content. */
  int indent() {
    return contentColumn - column;
  }

  /** A character of the line; a line feed past its end. */
  char charAt(int index) {
    return index < end ? text.charAt(index) : '\n';
  }

  boolean isGapAt(int index) {
    char c = charAt(index);
    return c == ' ' || c == '\t' || c == '\n';
  }

  boolean isBlankFrom(int index) {
    while (index < end && isGapAt(index)) {
      index++;
    }
    return index >= end;
  }

  int runEnd(int index) {
    char c = charAt(index);
    while (index < end && text.charAt(index) == c) {
      index++;
    }
    return index;
  }

  /** Steps over a marker that starts the content. */
  void skipMarker(int length) {
    at = content + length;
    column = contentColumn + length;
    findContent();
  }

  /** Steps into the indentation. A tab may be used up in part. */
  void skipColumns(int count) {
    int wanted = column + count;
    while (column < wanted && at < content) {
      int next = text.charAt(at) == '\t' ? tabEnd(column) : column + 1;
      at += next <= wanted ? 1 : 0;
      column = Math.min(next, wanted);
    }
  }

  private void findContent() {
    contentColumn = column;
    for (content = at; content < end && isGapAt(content); content++) {
      contentColumn = text.charAt(content) == '\t' ? tabEnd(contentColumn) : contentColumn + 1;
    }
  }

  private static int tabEnd(int column) {
    return column + TAB_STOP - column % TAB_STOP;
  }
}
