package dev.skillstream.screening;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.wire.Contents;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the characters by which a model reads another text than a person sees. Emoji, flags and
 * several scripts need the same characters, but only one or two at a time.
 */
final class InvisibleText {
  private static final int BLACK_FLAG = 0x1F3F4;
  private static final int TAGS = 0xE0000;
  private static final int CANCEL_TAG = 0xE007F;
  private static final int IDEOGRAPHIC_SELECTORS = 0xE0100;

  /** With two symbols, it takes eight to spell one letter. */
  private static final int ZERO_WIDTH_RUN = 8;

  /** The bytes of an image spell one such character now and then, but never several. */
  private static final int RUN_IN_BINARY = 4;

  private final byte[] bytes;
  private int at;
  private int judgedLinesEnd;
  private @Nullable Boolean binary;

  InvisibleText(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Null at the end. */
  @Nullable Match next() {
    for (int start = candidate(); start >= 0; start = candidate()) {
      at = start + 1;
      int c = codePointAt(start);
      Match match = isInvisible(c) ? run(start) : Directions.mayReverse(c) ? line(start) : null;
      if (match != null) {
        return match;
      }
    }
    return null;
  }

  /** In UTF-8, every character that matters here begins with one of three bytes. */
  private int candidate() {
    for (int next = at; next < bytes.length; next++) {
      byte first = bytes[next];
      if (first < 0 && (first == (byte) 0xE2 || first == (byte) 0xEF || first == (byte) 0xF3)) {
        return next;
      }
    }
    at = bytes.length;
    return -1;
  }

  private @Nullable Match run(int start) {
    int first = codePointAt(start);
    int length = 0;
    int tags = 0;
    int selectors = 0;
    boolean varied = false;
    at = start;
    for (int c = first; isInvisible(c); c = codePointAt(at)) {
      at += Character.isBmpCodePoint(c) ? 3 : 4;
      length++;
      varied |= c != first;
      tags += c >= TAGS && c <= CANCEL_TAG ? 1 : 0;
      selectors += c >= IDEOGRAPHIC_SELECTORS ? 1 : 0;
      if (c == CANCEL_TAG && length <= ZERO_WIDTH_RUN && isFlag(start)) {
        return null;
      }
    }
    String kind = null;
    if (tags > 0) {
      kind = "tag characters";
    } else if (selectors > 1 || (selectors == 1 && (start == 0 || bytes[start - 1] >= 0))) {
      // One of these chooses a glyph for the ideograph before it, and means nothing after ASCII.
      kind = "variation selectors";
    } else if (length >= ZERO_WIDTH_RUN && varied) {
      kind = "zero-width characters";
    }
    return kind == null || (length < RUN_IN_BINARY && isBinary()) ? null : match(kind, start, at);
  }

  /** A region's flag is a black one, then the region's code in tags, such as gbsct. */
  private boolean isFlag(int start) {
    StringBuilder region = new StringBuilder();
    new String(bytes, start, at - start, UTF_8)
        .codePoints()
        .forEach(c -> region.append(c >= TAGS && c < CANCEL_TAG ? (char) (c - TAGS) : '.'));
    return start >= 4
        && codePointAt(start - 4) == BLACK_FLAG
        && region.toString().matches("[a-z]{2}[a-z0-9]{1,4}\\.");
  }

  /** A line is judged once, at its first control. */
  private @Nullable Match line(int control) {
    if (control < judgedLinesEnd || isBinary()) {
      return null;
    }
    int start = control;
    while (start > 0 && !endsALine(bytes[start - 1])) {
      start--;
    }
    judgedLinesEnd = control;
    while (judgedLinesEnd < bytes.length && !endsALine(bytes[judgedLinesEnd])) {
      judgedLinesEnd++;
    }
    return Directions.deceives(new String(bytes, start, judgedLinesEnd - start, UTF_8))
        ? match("direction controls", control, judgedLinesEnd)
        : null;
  }

  private static boolean endsALine(byte b) {
    return b == '\n' || b == '\r';
  }

  private Match match(String kind, int start, int end) {
    return new Match(Sighting.HIDDEN_TEXT, kind, start, end, Arrays.copyOfRange(bytes, start, end));
  }

  private boolean isBinary() {
    if (binary == null) {
      binary = Contents.textOf(bytes) == null;
    }
    return binary;
  }

  private static boolean isInvisible(int c) {
    return (c >= 0x200B && c <= 0x200F)
        || (c >= 0x2060 && c <= 0x2064)
        || (c >= 0xFE00 && c <= 0xFE0F)
        || c == 0xFEFF
        || (c >= TAGS && c <= CANCEL_TAG)
        || (c >= IDEOGRAPHIC_SELECTORS && c <= 0xE01EF);
  }

  /** That of three or four bytes; -1 for anything else. */
  private int codePointAt(int start) {
    int first = start < bytes.length ? bytes[start] & 0xFF : 0;
    int more = first >> 4 == 0xE ? 2 : first >> 3 == 0x1E ? 3 : 0;
    if (more == 0 || start + more >= bytes.length) {
      return -1;
    }
    int c = first & (0x3F >> more);
    for (int i = 1; i <= more; i++) {
      if ((bytes[start + i] & 0xC0) != 0x80) {
        return -1;
      }
      c = c << 6 | (bytes[start + i] & 0x3F);
    }
    return Character.isBmpCodePoint(c) == (more == 2) ? c : -1;
  }
}
