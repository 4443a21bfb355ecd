package dev.skillstream.mentions;

/**
 * Finds CommonMark's leaf blocks, line by line. A parser's tree costs microseconds and hundreds of
 * bytes for each line, which is too much for 50 MiB of short lines inside one Kafka transaction. A
 * test holds the result against commonmark-java's.
 */
final class Blocks {
  // Each line costs time in proportion to the blocks open around it, so their number is bounded.
  private static final int MAX_NESTING = 32;
  private static final int CODE_INDENT = 4;
  private static final int MAX_DIGITS = 9;

  private final String text;
  private final Visitor visitor;
  private final Line line;
  private final Definitions definitions;
  private final HtmlBlocks html;
  private final Container[] open = new Container[MAX_NESTING + 2];

  /** For an item, the columns that its content is indented by; for a list, its marker. */
  private final int[] traits = new int[open.length];

  private int depth;
  private int matched;
  private boolean emptyItem;
  private Leaf leaf = Leaf.NONE;
  private int leafStart;
  private int leafEnd;
  private char fence;
  private int fenceLength;

  enum Kind {
    CODE,
    PARAGRAPH,
    HEADING
  }

  /**
   * Hears of blocks in text order. A range holds the markers of the containers on its inner lines.
   */
  interface Visitor {
    void block(Kind kind, int start, int end);
  }

  private enum Container {
    QUOTE,
    LIST,
    ITEM
  }

  private enum Leaf {
    NONE,
    PARAGRAPH,
    FENCED,
    INDENTED,
    HTML
  }

  private Blocks(String text, Visitor visitor) {
    this.text = text;
    this.visitor = visitor;
    line = new Line(text);
    definitions = new Definitions(line);
    html = new HtmlBlocks(text, line);
  }

  static void scan(String text, int from, Visitor visitor) {
    new Blocks(text, visitor).run(from);
  }

  private void run(int from) {
    Next lineFeed = new Next(text, '\n');
    Next carriageReturn = new Next(text, '\r');
    boolean afterBlank = false;
    for (int start = from; start < text.length(); ) {
      int end = Math.min(lineFeed.from(start), carriageReturn.from(start));
      line.reset(start, end);
      boolean blank = line.isBlank();
      if (!blank || !afterBlank) {
        readLine();
      }
      afterBlank = blank;
      start = end + (text.startsWith("\r\n", end) ? 2 : 1);
    }
    closeLeaf();
  }

  private void readLine() {
    matched = 0;
    while (matched < depth && continues(matched)) {
      matched++;
    }
    if (matched == depth && continueVerbatim()) {
      return;
    }
    while (!line.isBlank()) {
      boolean mayOpen = depth + (leaf == Leaf.NONE ? 0 : 1) < MAX_NESTING;
      if (mayOpen && openLeaf()) {
        return;
      }
      if (!mayOpen || !openContainer()) {
        addToParagraph();
        return;
      }
    }
    closeLeaf();
    depth = matched;
  }

  private boolean continues(int level) {
    if (open[level] == Container.QUOTE) {
      return skipQuoteMarker();
    }
    if (open[level] == Container.LIST) {
      return true;
    }
    if (line.isBlank()) {
      return !(emptyItem && level == depth - 1 && leaf == Leaf.NONE);
    }
    boolean inside = line.indent() >= traits[level];
    line.skipColumns(inside ? traits[level] : 0);
    return inside;
  }

  private boolean skipQuoteMarker() {
    boolean quoted = line.indent() < CODE_INDENT && line.charAt(line.content) == '>';
    if (quoted) {
      line.skipMarker(1);
      line.skipColumns(1);
    }
    return quoted;
  }

  /** Whether the open code or HTML block takes this line. */
  private boolean continueVerbatim() {
    boolean taken =
        switch (leaf) {
          case FENCED -> true;
          case INDENTED -> line.isBlank() || line.indent() >= CODE_INDENT;
          case HTML -> html.takesLine();
          case NONE, PARAGRAPH -> false;
        };
    if (taken && !line.isBlank()) {
      leafEnd = line.end;
      if (leaf == Leaf.FENCED && closesFence()) {
        closeLeaf();
      }
    }
    return taken;
  }

  private boolean closesFence() {
    int end = line.runEnd(line.content);
    return line.indent() < CODE_INDENT
        && line.charAt(line.content) == fence
        && end - line.content >= fenceLength
        && line.isBlankFrom(end);
  }

  private boolean openLeaf() {
    if (line.indent() >= CODE_INDENT) {
      return leaf != Leaf.PARAGRAPH && begin(Leaf.INDENTED);
    }
    char c = line.charAt(line.content);
    if (c == '<') {
      return html.opens(leaf == Leaf.PARAGRAPH) && begin(Leaf.HTML);
    }
    int runEnd = line.runEnd(line.content);
    int run = runEnd - line.content;
    if (c == '#' && run <= 6 && line.isGapAt(runEnd)) {
      begin(Leaf.NONE);
      visitor.block(Kind.HEADING, line.content, line.end);
      return true;
    }
    if ((c == '=' || c == '-')
        && isInParagraph()
        && definitions.leavesText()
        && line.isBlankFrom(runEnd)) {
      leafEnd = line.end;
      closeParagraph(Kind.HEADING);
      return true;
    }
    if (run >= 3 && (c == '~' || (c == '`' && !holds('`', runEnd)))) {
      fence = c;
      fenceLength = run;
      return begin(Leaf.FENCED);
    }
    return isThematicBreak(c) && begin(Leaf.NONE);
  }

  private boolean holds(char wanted, int from) {
    while (from < line.end && text.charAt(from) != wanted) {
      from++;
    }
    return from < line.end;
  }

  private boolean isThematicBreak(char marker) {
    if (marker != '-' && marker != '*' && marker != '_') {
      return false;
    }
    int count = 0;
    for (int at = line.content; at < line.end; at++) {
      if (text.charAt(at) == marker) {
        count++;
      } else if (!line.isGapAt(at)) {
        return false;
      }
    }
    return count >= 3;
  }

  private boolean openContainer() {
    if (skipQuoteMarker()) {
      makeRoom();
      push(Container.QUOTE, 0);
      return true;
    }
    int at = line.content;
    while (at - line.content <= MAX_DIGITS && line.charAt(at) >= '0' && line.charAt(at) <= '9') {
      at++;
    }
    char marker = line.charAt(at);
    int digits = at - line.content;
    if (line.indent() >= CODE_INDENT
        || digits > MAX_DIGITS
        || (digits == 0 ? "-+*" : ".)").indexOf(marker) < 0
        || !line.isGapAt(at + 1)) {
      return false;
    }
    if (isInParagraph()
        && (line.isBlankFrom(at + 1)
            || (digits > 0 && Integer.parseInt(text, line.content, at, 10) != 1))) {
      return false;
    }
    int width = line.indent() + digits + 1;
    line.skipMarker(digits + 1);
    int gap = line.isBlank() || line.indent() > CODE_INDENT ? 1 : line.indent();
    line.skipColumns(gap);
    if (matched > 0 && open[matched - 1] == Container.LIST && traits[matched - 1] == marker) {
      closeLeaf();
      depth = matched;
    } else {
      makeRoom();
      push(Container.LIST, marker);
    }
    push(Container.ITEM, width + gap);
    return true;
  }

  /** Whether this line would interrupt a paragraph, and not only follow one lazily. */
  private boolean isInParagraph() {
    return leaf == Leaf.PARAGRAPH && matched == depth;
  }

  private void addToParagraph() {
    if (leaf != Leaf.PARAGRAPH) {
      begin(Leaf.PARAGRAPH);
      definitions.reset();
    }
    leafStart = definitions.readLine() ? line.content : leafStart;
    leafEnd = line.end;
  }

  private boolean begin(Leaf next) {
    makeRoom();
    leaf = next;
    leafStart = line.content;
    leafEnd = line.end;
    return true;
  }

  /** Closes what cannot hold a new block. A list holds only items. */
  private void makeRoom() {
    closeLeaf();
    matched -= matched > 0 && open[matched - 1] == Container.LIST ? 1 : 0;
    depth = matched;
    emptyItem = false;
  }

  private void push(Container container, int trait) {
    open[depth] = container;
    traits[depth] = trait;
    matched = ++depth;
    emptyItem = container == Container.ITEM;
  }

  private void closeLeaf() {
    if (leaf == Leaf.PARAGRAPH) {
      closeParagraph(Kind.PARAGRAPH);
    } else if (leaf == Leaf.FENCED || leaf == Leaf.INDENTED) {
      visitor.block(Kind.CODE, leafStart, leafEnd);
    }
    leaf = Leaf.NONE;
  }

  private void closeParagraph(Kind kind) {
    if (!definitions.endsInOne()) {
      visitor.block(kind, leafStart, leafEnd);
    }
    leaf = Leaf.NONE;
  }
}
