package dev.skillstream.mentions;

/**
 * Tells by a few characters that a word is no name, which spares most words the rules. Whoever
 * changes a rule must see that it cannot hold for a word that is passed over here.
 */
final class OrdinaryWords {
  /** A bare word without a hyphen can be a name only after one of these, or before "skill". */
  private static final Vocabulary LEADS = Cues.BEFORE_A_WORD.and(Cues.JOINS).and(Cues.FILLERS);

  private OrdinaryWords() {}

  /** Bare, without a hyphen, between two spaces, and before a word that cannot be "skill". */
  static boolean isAmidWords(Spot spot) {
    char following = spot.at(spot.end() + 1);
    return spot.previous() == ' '
        && spot.next() == ' '
        && following >= 'a'
        && following <= 'z'
        && following != 's'
        && spot.hyphens() == 0;
  }

  /**
   * Bare, without a hyphen, and right after a word that leads to no name. That holds in a table and
   * in a section about skills too.
   *
   * @param before the last word of the line before this one
   */
  static boolean continuesASentence(Spot spot, Spot before) {
    char next = spot.next();
    return before.end() == spot.start() - 1
        && spot.previous() == ' '
        && (next == ' ' || next == ',' || next == '.' || next == '\n')
        && Spot.isAsciiLetter(spot.at(before.end() - 1))
        && !before.isIn(LEADS)
        && spot.hyphens() == 0
        && (next != ' ' || !isBeforeSkill(spot));
  }

  private static boolean isBeforeSkill(Spot spot) {
    char following = spot.at(spot.end() + 1);
    return (!Spot.isAsciiLetter(following) || following == 's' || following == 'S')
        && spot.after().isIn(Cues.SKILL);
  }
}
