package dev.skillstream.screening;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks some bytes once. Every secret begins with a fixed prefix, so one look-up of the last three
 * bytes rules out nearly every position. A word that begins like a token is read once, and then
 * skipped whole.
 */
final class SecretFinder {
  private static final int GRAM = 3;
  private static final int SLOT_BITS = 14;
  private static final int LONGEST_TOKEN = 400;
  private static final int CONTEXT = 120;

  /** The longest first, so that sk-ant- is not taken for sk-. */
  private static final List<TokenFormat> FORMATS =
      TokenFormats.ALL.stream()
          .sorted(Comparator.comparingInt(format -> -format.prefix().length()))
          .toList();

  /** For each hash of three bytes, 1 + the index of the first format that may begin so, or 0. */
  private static final byte[] FIRST = firstFormats();

  private final byte[] bytes;
  private int at;

  SecretFinder(byte[] bytes) {
    this.bytes = bytes;
  }

  private static byte[] firstFormats() {
    byte[] first = new byte[1 << SLOT_BITS];
    for (String header : PrivateKeys.HEADERS) {
      first[slotOf(header)] = (byte) (FORMATS.size() + 1);
    }
    for (int index = FORMATS.size() - 1; index >= 0; index--) {
      first[slotOf(FORMATS.get(index).prefix())] = (byte) (index + 1);
    }
    return first;
  }

  private static int slotOf(String prefix) {
    return slotOf(prefix.charAt(0) << 16 | prefix.charAt(1) << 8 | prefix.charAt(2));
  }

  private static int slotOf(int window) {
    return ((window << 8) * 0x9E3779B1) >>> (Integer.SIZE - SLOT_BITS);
  }

  /** Null at the end. */
  @Nullable Match next() {
    for (int start = candidate(); start >= 0; start = candidate()) {
      Match match = at(start);
      if (match != null) {
        return match;
      }
    }
    return null;
  }

  private int candidate() {
    int window = 0;
    for (int end = at; end < bytes.length; end++) {
      window = window << 8 | (bytes[end] & 0xFF);
      if (FIRST[slotOf(window)] != 0 && end - at >= GRAM - 1) {
        return end - (GRAM - 1);
      }
    }
    at = bytes.length;
    return -1;
  }

  /** Also moves on past what it has read. */
  private @Nullable Match at(int start) {
    at = start + 1;
    if (PrivateKeys.beginsAt(bytes, start)) {
      PrivateKeys key = new PrivateKeys(bytes, start);
      at = key.readTo();
      return key.match();
    }
    if (bytes[start] != '/' && !beginsAWord(start)) {
      return null;
    }
    int slot =
        slotOf(bytes[start] << 16 | (bytes[start + 1] & 0xFF) << 8 | (bytes[start + 2] & 0xFF));
    for (int index = FIRST[slot] - 1; index < FORMATS.size(); index++) {
      if (startsWith(bytes, start, FORMATS.get(index).prefix())) {
        return token(FORMATS.get(index), start);
      }
    }
    return null;
  }

  private @Nullable Match token(TokenFormat format, int start) {
    int end = start + format.prefix().length();
    while (end < bytes.length && end - start < LONGEST_TOKEN && format.mayHold(bytes[end])) {
      end++;
    }
    at = end;
    String token = format.tokenIn(text(start, end));
    if (token == null) {
      return null;
    }
    // The last character may be a separator, with the next token behind it.
    at = start + token.length();
    return format.isMeant(token, text(Math.max(0, start - CONTEXT), start))
        ? new Match(Sighting.SECRET, format.kind(), start, at, token.getBytes(ISO_8859_1))
        : null;
  }

  /** In a string or a URL, the character before a word may be written as \n or as %3D. */
  private boolean beginsAWord(int start) {
    return start == 0
        || !isAlphanumeric(bytes[start - 1])
        || (start >= 2 && bytes[start - 2] == '\\')
        || (start >= 3 && bytes[start - 3] == '%');
  }

  private String text(int from, int to) {
    return new String(bytes, from, to - from, ISO_8859_1);
  }

  static boolean isAlphanumeric(int c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
  }

  static boolean startsWith(byte[] bytes, int start, String prefix) {
    if (start + prefix.length() > bytes.length) {
      return false;
    }
    for (int i = 0; i < prefix.length(); i++) {
      if (bytes[start + i] != prefix.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
