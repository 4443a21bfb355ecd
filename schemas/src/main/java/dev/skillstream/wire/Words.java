package dev.skillstream.wire;

import java.util.Locale;

/** Enum symbols as tables and HTTP answers spell them. */
public final class Words {
  private Words() {}

  public static String of(Enum<?> symbol) {
    return symbol.name().toLowerCase(Locale.ROOT);
  }

  public static <T extends Enum<T>> T symbol(Class<T> type, String word) {
    return Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
  }
}
