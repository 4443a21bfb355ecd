package dev.skillstream.json;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** The control characters that JSON lets through, but that a terminal obeys. */
public final class Controls {
  private static final Pattern RAW = Pattern.compile("[\\x7f-\\x9f]");

  private Controls() {}

  /** The same JSON, with them escaped. */
  public static String escaped(String json) {
    return RAW.matcher(json)
        .replaceAll(match -> "\\\\u" + HexFormat.of().toHexDigits(match.group().charAt(0)));
  }
}
