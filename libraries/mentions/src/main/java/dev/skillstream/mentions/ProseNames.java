package dev.skillstream.mentions;

import dev.skillstream.mentions.Surroundings.About;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rules for a name without a notation of its own, where only its company tells. */
final class ProseNames {
  private static final Pattern ENTRY =
      Pattern.compile("(?:^[\\s>]*+(?:[-*+]|\\d++[.)]|#++)?|\\|)\\s*+[`*\\[]*+$");
  private static final Pattern ENTRY_END = Pattern.compile("[`*\\]]*+\\s*+(?:$|[|:：(,—–]|- )");
  private static final Pattern HEADING_START = Pattern.compile("^[\\s>]*+#++\\s*+[*\\[]*+$");
  private static final Pattern LINE_START = Pattern.compile("^[\\s>]*+\\**+$");
  private static final Pattern LINE_END = Pattern.compile("[*:：]*+\\s*+$");
  private static final Phrase SKILLS_ARE =
      new Phrase(
          "skill|see also|related|技能",
          "(?i)(?:\\bskills?(?: like| such as| named| called|\\**+:\\**+|"
              + " ?\\((?:e\\.g\\.,?)?)?|(?:see also|related)\\**+:\\**+|技能[:：]?)\\s*+[`*\"]*+$");
  private static final Pattern CLAUSE_END =
      Pattern.compile("[`*]*+(?:[.,;)](?![\\w/])|[\"']?\\s*+$| (?:or|and|for|when|if) | \\()");
  private static final Pattern INSTEAD =
      Pattern.compile("(?i)[`*]*+ (?:instead|first|workflow)\\b");

  /**
   * Whether a name counts: at once, unless the text installs it, or if the text calls it a skill.
   */
  enum Weight {
    SURE,
    LIKELY,
    ECHO
  }

  record Found(Name name, Weight weight, Guess.Certainty certainty) {
    Found(Name name, Weight weight) {
      this(
          name,
          weight,
          weight == Weight.SURE
              ? Guess.Certainty.CERTAIN
              : weight == Weight.LIKELY ? Guess.Certainty.PROBABLE : Guess.Certainty.DOUBTFUL);
    }
  }

  private ProseNames() {}

  /**
   * Judges one word.
   *
   * @param form its marks, or for a bare word where it stands
   * @param listed whether it continues a list of names
   */
  static @Nullable Found at(
      Spot spot, int line, Name.Form form, About about, boolean needs, boolean listed) {
    boolean marked = form == Name.Form.CODE || form == Name.Form.BOLD;
    boolean compound = spot.hyphens() > 0;
    Spot before = spot.before();
    Spot after = spot.after();
    if (isCalledASkill(spot, marked, before, after)) {
      boolean plain =
          spot.isLowerCase()
              && !before.isAny("a", "an")
              && (marked || (compound && before.isAny("invoke", "use", "see", "load")));
      return new Found(
          spot.as(form, line, needs, plain && !after.lower().equals("skills")), Weight.SURE);
    }
    if (after.isIn(Cues.OTHER_THING) || before.isIn(Cues.OTHER_THING)) {
      return null;
    }
    boolean entry = about != About.ANYTHING && isEntry(spot, marked);
    if (entry && (about == About.SKILLS || (marked && spot.isLowerCase()))) {
      boolean plain =
          about == About.SKILLS
              && marked
              && compound
              && spot.isLowerCase()
              && (form == Name.Form.CODE || !before.word().equals("|"));
      Name name = spot.as(form, line, needs, plain);
      Weight weight = about == About.SKILLS ? Weight.SURE : Weight.LIKELY;
      return mayBeATopic(spot, form)
          ? new Found(name, weight, Guess.Certainty.DOUBTFUL)
          : new Found(name, weight);
    }
    if (!spot.isLowerCase()) {
      return null;
    }
    boolean probable =
        listed
            || isHandedOver(spot, before, marked)
            || (isPointedAt(spot) && (marked || before.isAny("see")))
            || (compound
                ? marked
                    || (standsAlone(spot, form, about, before)
                        && (before.isAny("use", "see", "prefer", "run")
                            || before.isIn(Cues.HANDS_OVER)))
                : marked && spot.isPrecededBy(SKILLS_ARE));
    boolean likely =
        probable
            || isPointedAt(spot)
            || (compound
                ? standsAlone(spot, form, about, before)
                : marked && about == About.SKILLS);
    return likely || form == Name.Form.CODE
        ? new Found(
            spot.as(form, line, false, false),
            likely ? Weight.LIKELY : Weight.ECHO,
            probable ? Guess.Certainty.PROBABLE : Guess.Certainty.DOUBTFUL)
        : null;
  }

  /** Whether it is what an item of a list, or a cell of a table, starts with. */
  static boolean isEntry(Spot spot, boolean marked) {
    return !spot.followsALetter()
        && (marked || spot.isFollowedBy(ENTRY_END))
        && spot.isPrecededBy(ENTRY);
  }

  /**
   * For an entry that only its place makes a name. A title names its section's topic, and a
   * capitalised word starts a sentence, unless it is spelled as only a slug would be.
   */
  private static boolean mayBeATopic(Spot spot, Name.Form form) {
    if (form == Name.Form.CODE || (spot.hyphens() > 0 && spot.isLowerCase())) {
      return false;
    }
    return isTitle(spot) || (form != Name.Form.BOLD && spot.hyphens() == 0 && !spot.isLowerCase());
  }

  /**
   * Whether it starts a heading, or has a line to itself, as an underlined or a bold title does.
   */
  static boolean isTitle(Spot spot) {
    return spot.isPrecededBy(HEADING_START)
        || (spot.isPrecededBy(LINE_START) && spot.isFollowedBy(LINE_END));
  }

  static boolean endsClause(Spot spot) {
    return spot.isFollowedBy(CLAUSE_END) && !spot.isIn(Cues.NOT_A_NAME);
  }

  /** "For signup flows, see signup.": the whole object of a verb that starts its clause. */
  static boolean isPointedAt(Spot spot) {
    Spot verb = spot.before().isAny("also") ? spot.before().before() : spot.before();
    return verb.isAny("see", "use", "prefer")
        && endsClause(spot)
        && (verb.before().isAny(",", ";", ":", "(", "—", "–", "→", "->")
            || (verb.word().equals("See") && verb.before().isAny("", ".", "-")));
  }

  /** "the pdf skill", "`pdf` skill", "skill `pdf`", but not "a research skill". */
  private static boolean isCalledASkill(Spot spot, boolean marked, Spot before, Spot after) {
    if (after.isIn(Cues.SKILL) && !spot.isIn(Cues.NOT_A_NAME)) {
      return marked
          || spot.isBetween("\"")
          || (spot.hyphens() > 0 && !before.isAny("a", "an"))
          || (!after.lower().equals("skills")
              && (before.isIn(Cues.HANDS_OVER) || before.isAny("the", "use", "see", "load", "用")));
    }
    return marked
        && spot.previous() == '`'
        && before.lower().equals("skill")
        && !before.before().lower().equals("this");
  }

  private static boolean isHandedOver(Spot spot, Spot before, boolean setOff) {
    Spot verb = before;
    for (int i = 0; i < 3 && verb.isIn(Cues.FILLERS); i++) {
      verb = verb.before();
    }
    if (spot.isIn(Cues.NOT_A_NAME)) {
      return false;
    }
    boolean use = before.isAny("use", "prefer", "see", "run");
    boolean aside =
        before.before().isAny("(", "—", "–", "→", "-", "--", "->") && (setOff || !beforeWord(spot));
    return (verb.isIn(Cues.HANDS_OVER) && (setOff || !beforeWord(spot)))
        || (use && (aside || spot.isFollowedBy(INSTEAD)))
        || (setOff && spot.after().isAny("instead") && !spot.after().after().isAny("of"));
  }

  /**
   * A bare word with a hyphen is an adjective if a noun follows, as in "a code-review checklist".
   */
  private static boolean standsAlone(Spot spot, Name.Form form, About about, Spot before) {
    return spot.hyphens() > 1
        || before.isIn(Cues.HANDS_OVER)
        || (!before.isAny("a", "an")
            && (form == Name.Form.DESCRIPTION
                || about != About.ANYTHING
                || before.isIn(Cues.POINTS)
                || (!beforeWord(spot) && before.isAny("|", "("))));
  }

  private static boolean beforeWord(Spot spot) {
    Spot after = spot.after();
    return Spot.isWordPart(spot.at(after.start()))
        && !after.isIn(Cues.JOINS)
        && !after.isAny("for", "when", "if", "-", "--");
  }
}
