package dev.skillstream.screening;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.HexFormat;
import java.util.Locale;
import java.util.zip.CRC32;

/**
 * The checksums that providers build into their tokens. Each test gets a token of the right form.
 */
final class Checksums {
  private static final String BASE_62 =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

  private static final String BECH_32 = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
  private static final int[] BECH_32_GENERATOR = {
    0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3
  };

  private Checksums() {}

  /** GitHub and npm: six digits of base 62, for what stands between them and the prefix. */
  static boolean endsInBase62Crc(String token) {
    int end = token.length() - 6;
    long written = 0;
    for (int at = end; at < token.length(); at++) {
      written = written * BASE_62.length() + BASE_62.indexOf(token.charAt(at));
    }
    return written == crc(token.substring(token.indexOf('_') + 1, end));
  }

  /** Seven digits of base 36, for all before them. The older tokens have no dot and no checksum. */
  static boolean isGitLabs(String token) {
    int end = token.length() - 7;
    return token.indexOf('.') < 0
        ? !Placeholders.isWords(token)
        : Long.parseLong(token.substring(end), Character.MAX_RADIX) == crc(token.substring(0, end));
  }

  /** Four bytes in hex, the lowest first, for all before the last underscore. */
  static boolean isGrafanas(String token) {
    int end = token.lastIndexOf('_');
    return Integer.reverseBytes(HexFormat.fromHexDigits(token.substring(end + 1)))
        == (int) crc(token.substring(0, end));
  }

  /** BIP 173, which age uses. */
  static boolean isBech32(String token) {
    String text = token.toLowerCase(Locale.ROOT);
    int separator = text.lastIndexOf('1');
    int sum = 1;
    for (int at = 0; at < separator; at++) {
      sum = bech32Step(sum, text.charAt(at) >> 5);
    }
    sum = bech32Step(sum, 0);
    for (int at = 0; at < separator; at++) {
      sum = bech32Step(sum, text.charAt(at) & 31);
    }
    for (int at = separator + 1; at < text.length(); at++) {
      sum = bech32Step(sum, BECH_32.indexOf(text.charAt(at)));
    }
    return sum == 1;
  }

  private static int bech32Step(int sum, int value) {
    int next = (sum & 0x1ffffff) << 5 ^ value;
    for (int bit = 0; bit < BECH_32_GENERATOR.length; bit++) {
      next ^= (sum >>> (25 + bit) & 1) * BECH_32_GENERATOR[bit];
    }
    return next;
  }

  private static long crc(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(US_ASCII));
    return crc.getValue();
  }
}
