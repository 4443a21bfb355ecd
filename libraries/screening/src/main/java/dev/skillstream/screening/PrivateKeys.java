package dev.skillstream.screening;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one private key in PEM, OpenSSH, OpenPGP or PuTTY form. Its lines may be indented, quoted,
 * or joined by \n as in a JSON string. A header alone, or a key that was cut short, is none.
 */
final class PrivateKeys {
  private static final String PEM = "-----BEGIN ";
  private static final String PUTTY = "Private-Lines: ";
  static final List<String> HEADERS = List.of(PEM, PUTTY);

  private static final Pattern LABEL =
      Pattern.compile("((?:[A-Z0-9]++ ){0,3}?)PRIVATE KEY(?: BLOCK)?-----");
  private static final int LONGEST_LABEL = 50;

  /** A shorter run of Base64 is taken for a word between the lines, or is the key's last line. */
  private static final int LINE = 20;

  private static final int LONGEST_GAP = 200;
  private static final int LONGEST_KEY = 32 * 1024;

  /** The smallest key, an Ed25519 one in PKCS #8, has 48 bytes. */
  private static final int SHORTEST_KEY = 64;

  private static final int SHORTEST_OPAQUE_KEY = 256;
  private static final int DER_SEQUENCE = 0x30;

  private final byte[] bytes;
  private final int start;
  private final StringBuilder body = new StringBuilder();
  private String label = "";
  private int at;
  private int end;

  /** {@link #beginsAt} must hold for {@code start}. */
  PrivateKeys(byte[] bytes, int start) {
    this.bytes = bytes;
    this.start = start;
    if (SecretFinder.startsWith(bytes, start, PUTTY)) {
      label = PUTTY;
      at = start + PUTTY.length();
      readBody();
      return;
    }
    at = start + PEM.length();
    Matcher header =
        LABEL.matcher(
            new String(bytes, at, Math.min(LONGEST_LABEL, bytes.length - at), ISO_8859_1));
    if (header.lookingAt()) {
      label = header.group(1);
      at += header.end();
      readBody();
    }
  }

  static boolean beginsAt(byte[] bytes, int start) {
    return SecretFinder.startsWith(bytes, start, PEM)
        || SecretFinder.startsWith(bytes, start, PUTTY);
  }

  /** Where the search goes on. What follows a mere header may hold a token. */
  int readTo() {
    return isKey() ? end : start + 1;
  }

  @Nullable Match match() {
    return isKey()
        ? new Match(
            Sighting.SECRET, "private key", start, end, body.toString().getBytes(ISO_8859_1))
        : null;
  }

  /** It ends at the next header at the latest, so no byte is read for two keys. */
  private void readBody() {
    end = at;
    while (at < bytes.length && at - end < LONGEST_GAP && at - start < LONGEST_KEY) {
      if (SecretFinder.startsWith(bytes, at, "-----")) {
        end = at;
        return;
      } else if (SecretFinder.startsWith(bytes, at, "Private-")) {
        return;
      }
      int from = at;
      while (at < bytes.length
          && isBase64(bytes[at])
          && !SecretFinder.startsWith(bytes, at, "Private-")) {
        at++;
      }
      if (at - from >= LINE) {
        body.append(new String(bytes, from, at - from, ISO_8859_1));
        end = at;
      } else if (at == from) {
        boolean escape =
            bytes[at] == '\\'
                && at + 1 < bytes.length
                && (bytes[at + 1] == 'n' || bytes[at + 1] == 'r');
        at += escape ? 2 : 1;
      }
    }
  }

  private boolean isKey() {
    if (label.equals(PUTTY)) {
      return body.length() >= 2 * LINE;
    } else if (body.length() < SHORTEST_KEY) {
      return false;
    }
    String text = new String(bytes, start, end - start, ISO_8859_1);
    if (label.startsWith("OPENSSH") || label.startsWith("PGP") || text.contains("DEK-Info:")) {
      return body.length() >= SHORTEST_OPAQUE_KEY
          && !text.contains("...")
          && body.chars().distinct().count() > 2 * LINE;
    }
    return isWholeDer();
  }

  /** DER states its length at its start. */
  private boolean isWholeDer() {
    byte[] head = Base64.getDecoder().decode(body.substring(0, 8));
    int length =
        switch (head[1] & 0xFF) {
          case 0x81 -> head[2] & 0xFF;
          case 0x82 -> (head[2] & 0xFF) << 8 | (head[3] & 0xFF);
          default -> head[1];
        };
    return head[0] == DER_SEQUENCE && length > 0 && (body.length() + LINE) * 3 / 4 >= length;
  }

  private static boolean isBase64(int c) {
    return SecretFinder.isAlphanumeric(c) || c == '+' || c == '/';
  }
}
