package dev.skillstream.mentions;

import java.util.regex.Pattern;

/** Writes names so that markdown shows them as they are. */
public final class Labels {
  private static final Pattern SPECIAL =
      Pattern.compile("[\\\\\\[\\]`*<|]|&(?=#?\\w+;)|(?<![\\p{L}\\p{N}])_|_(?![\\p{L}\\p{N}])");
  private static final Pattern LINE_BREAK = Pattern.compile("\\R");

  private Labels() {}

  /** For use between the brackets of a link. */
  public static String escaped(String label) {
    return SPECIAL.matcher(LINE_BREAK.matcher(label).replaceAll(" ")).replaceAll("\\\\$0");
  }

  static String code(String label) {
    String fence = "`";
    while (label.contains(fence)) {
      fence += "`";
    }
    String padding = fence.length() > 1 ? " " : "";
    return fence + padding + label + padding + fence;
  }
}
