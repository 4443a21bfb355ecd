package dev.skillstream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;

/** UUIDs as the store writes them: in lower case, and derived instead of drawn. */
public final class Ids {

  private Ids() {}

  /**
   * The id of the skill or file that the change at a position creates, on the first use of a
   * command id.
   */
  public static String ofNewNode(String vaultId, String commandId, int position) {
    return derive(vaultId, commandId, "node", Integer.toString(position));
  }

  public static boolean isUuid(String text) {
    boolean fits = text.length() == 36;
    for (int i = 0; fits && i < text.length(); i++) {
      boolean dash = i == 8 || i == 13 || i == 18 || i == 23;
      fits = dash ? text.charAt(i) == '-' : HexFormat.isHexDigit(text.charAt(i));
    }
    return fits;
  }

  public static String normal(String id) {
    return id.toLowerCase(Locale.ROOT);
  }

  /** A version 8 UUID (RFC 9562) from the SHA-256 of the parts. */
  public static String derive(String... parts) {
    ByteBuffer hash = ByteBuffer.wrap(Contents.sha256(String.join("\0", parts).getBytes(UTF_8)));
    long high = (hash.getLong() & ~0xF000L) | 0x8000L;
    long low = (hash.getLong() >>> 2) | Long.MIN_VALUE;
    return new UUID(high, low).toString();
  }
}
