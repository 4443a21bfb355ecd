package dev.skillstream.screening;

/**
 * Tells a line that is shown in another order than it is read from ordinary right-to-left text.
 * Left-to-right controls reorder nothing in left-to-right text, and come along with many a copied
 * path or telephone number, so they do not count.
 */
final class Directions {
  private static final int EMBEDDING = 0x202B;
  private static final int POP = 0x202C;
  private static final int OVERRIDE = 0x202E;
  private static final int ISOLATE = 0x2067;

  private Directions() {}

  static boolean mayReverse(int c) {
    return c == EMBEDDING || c == OVERRIDE || c == ISOLATE;
  }

  /** For a line that has a control which {@link #mayReverse}. */
  static boolean deceives(String line) {
    boolean rightToLeft = false;
    boolean overridden = false;
    for (int at = 0; at < line.length(); at = line.offsetByCodePoints(at, 1)) {
      int c = line.codePointAt(at);
      overridden = c == OVERRIDE || (overridden && c != POP);
      byte direction =
          Character.isLetter(c)
              ? Character.getDirectionality(c)
              : Character.DIRECTIONALITY_UNDEFINED;
      if (overridden && direction == Character.DIRECTIONALITY_LEFT_TO_RIGHT) {
        return true;
      }
      rightToLeft |=
          direction == Character.DIRECTIONALITY_RIGHT_TO_LEFT
              || direction == Character.DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC;
    }
    return !rightToLeft;
  }
}
