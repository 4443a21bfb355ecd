package dev.skillstream.mentions;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where CommonMark's seven kinds of HTML block start and end. Nothing in one is code. */
final class HtmlBlocks {
  private static final Set<String> RAW = Set.of("script", "pre", "style", "textarea");
  private static final Set<String> BLOCK_TAGS =
      Set.of(
          ("address article aside base basefont blockquote body caption center col colgroup dd"
               + " details dialog dir div dl dt fieldset figcaption figure footer form frame"
               + " frameset h1 h2 h3 h4 h5 h6 head header hr html iframe legend li link main menu"
               + " menuitem nav noframes ol optgroup option p param search section summary table"
               + " tbody td tfoot th thead title tr track ul")
              .split(" "));
  private static final Pattern LONE_TAG =
      Pattern.compile(
          "(?:<[a-zA-Z][a-zA-Z0-9-]*+(?:\\s++[a-zA-Z_:][\\w:.-]*+(?:\\s*+=\\s*+"
              + "(?:[^\"'=<>`\\x01-\\x20]++|'[^']*+'|\"[^\"]*+\"))?+)*+\\s*+/?>"
              + "|</[a-zA-Z][a-zA-Z0-9-]*+\\s*+>)\\s*$");
  private static final Pattern RAW_END = Pattern.compile("(?i)</(?:script|pre|style|textarea)>");
  private static final Pattern COMMENT_END = Pattern.compile("-->");
  private static final Pattern INSTRUCTION_END = Pattern.compile("\\?>");
  private static final Pattern DECLARATION_END = Pattern.compile(">");
  private static final Pattern CDATA_END = Pattern.compile("]]>");

  private final String text;
  private final Line line;

  /** Null for a block that ends at a blank line. */
  private @Nullable Matcher closer;

  private boolean closed;

  HtmlBlocks(String text, Line line) {
    this.text = text;
    this.line = line;
  }

  /** Whether a block starts at the line's content, which is a {@code <}. */
  boolean opens(boolean afterParagraph) {
    int at = line.content;
    boolean closing = line.charAt(at + 1) == '/';
    int nameStart = at + (closing ? 2 : 1);
    int nameEnd = nameStart;
    while (line.charAt(nameEnd) < 128 && Character.isLetterOrDigit(line.charAt(nameEnd))) {
      nameEnd++;
    }
    String name = text.substring(nameStart, nameEnd).toLowerCase(Locale.ROOT);
    boolean nameEnds = " \t\n\u000B\f>".indexOf(line.charAt(nameEnd)) >= 0;
    Pattern end = nameEnds && !closing && RAW.contains(name) ? RAW_END : specialEnd(at);
    if (end == null
        && !(BLOCK_TAGS.contains(name) && (nameEnds || text.startsWith("/>", nameEnd)))
        && (afterParagraph || !LONE_TAG.matcher(text).region(at, line.end).lookingAt())) {
      return false;
    }
    closer = end == null ? null : end.matcher(text);
    closed = false;
    return takesLine();
  }

  boolean takesLine() {
    if (closer == null) {
      return !line.isBlank();
    }
    boolean taken = !closed;
    closed = closed || closer.region(line.content, line.end).find();
    return taken;
  }

  private @Nullable Pattern specialEnd(int at) {
    if (text.startsWith("<!--", at)) {
      return COMMENT_END;
    }
    if (text.startsWith("<?", at)) {
      return INSTRUCTION_END;
    }
    if (text.startsWith("<![CDATA[", at)) {
      return CDATA_END;
    }
    char third = line.charAt(at + 2);
    return text.startsWith("<!", at) && third < 128 && Character.isLetter(third)
        ? DECLARATION_END
        : null;
  }
}
