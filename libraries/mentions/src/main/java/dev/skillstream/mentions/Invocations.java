package dev.skillstream.mentions;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The notations that mean a skill wherever they stand, code blocks included. */
final class Invocations {
  private static final String OPENERS = "\n \t`\"'(*[|（，：、“";
  private static final Phrase CALL =
      new Phrase(
          "skill",
          "(?i)skill\\w{0,8}(?:\\(\\s*+(?:\\w++\\s*+[=:]\\s*+)?|\"?\\s*+[=:]\\s*+)[\"']/?(?:[\\w-]++:)?$");
  private static final Pattern NOT_A_PLUGIN =
      Pattern.compile("(?i)(?:agent\\w*+\\W{1,4}|(?:run|yarn|pnpm|rake|pull|from|image:) )$");
  private static final Phrase SKILL_NEARBY = new Phrase("skill", "(?i)skill");
  private static final Pattern REST_OF_PATH = Pattern.compile("/([\\w./-]{0,200}+)");
  private static final Pattern USUAL_PLACE = Pattern.compile("/(?:references?|scripts|assets)/");

  private static final Pattern ARGUMENT = Pattern.compile(" (?:--?\\w|[\"<\\[])");

  private Invocations() {}

  /** {@code depth} is the number of folders between the text's file and its skill's root. */
  static @Nullable Name at(Spot spot, int line, int depth, boolean fenced) {
    Name path = path(spot, line, depth);
    if (path != null
        || spot.next() == '/'
        || (spot.next() == ':' && Spot.isWordPart(spot.at(spot.end() + 1)))) {
      return path;
    }
    char previous = spot.previous();
    if ("\"':/".indexOf(previous) >= 0
        && "\"' ".indexOf(spot.next()) >= 0
        && spot.isPrecededBy(CALL)) {
      return spot.as(Name.Form.CALL, line, false, true);
    } else if (previous == ':' && Spot.isWordPart(spot.at(spot.start() - 2))) {
      return plugin(spot, line);
    } else if ((previous != '/' && previous != '$')
        || !isOpened(spot, spot.start() - 1)
        || !spot.isLowerCase()) {
      return null;
    }
    Spot whole = spot.from(spot.start() - 1);
    boolean called = whole.after().isIn(Cues.SKILL);
    if (previous == '/') {
      boolean address =
          (whole.after().isIn(Cues.ADDRESS) && !whole.after().isAny("at", "in", "under", "get"))
              || (whole.before().isIn(Cues.ADDRESS)
                  && (spot.hyphens() == 0 || !whole.before().isLowerCase()))
              || (fenced
                  && "\"'".indexOf(whole.previous()) >= 0
                  && spot.next() == whole.previous());
      return address && !called ? null : spot.as(Name.Form.SLASH, line, false, called);
    }
    boolean invoked =
        spot.hyphens() > 0
            || called
            || (!fenced
                && (whole.before().isIn(Cues.POINTS)
                    || whole.before().isIn(Cues.HANDS_OVER)
                    || spot.isPrecededBy(SKILL_NEARBY)));
    return invoked ? spot.as(Name.Form.DOLLAR, line, false, called) : null;
  }

  /**
   * Whether something beside a name with a slash says that it is a command: a verb, "command", or
   * an argument.
   */
  static boolean isRun(Spot spot) {
    Spot whole = spot.from(spot.start() - 1);
    return whole.before().isIn(Cues.RUNS)
        || whole.before().isIn(Cues.HANDS_OVER)
        || whole.after().isIn(Cues.SKILL)
        || whole.after().isAny("command")
        || spot.isFollowedBy(ARGUMENT);
  }

  /** As in "Pricing (/pricing)", or on a line or in a column that is about addresses. */
  static boolean isAddress(Spot spot, boolean inAddressColumn) {
    Spot whole = spot.from(spot.start() - 1);
    String line =
        spot.text()
            .substring(
                Math.max(spot.lineStart(), spot.start() - 100),
                Math.min(spot.lineEnd(), spot.end() + 100));
    return inAddressColumn
        || (whole.before().isAny("(")
            && whole.after().isAny(")")
            && !whole.before().before().isLowerCase()
            && spot.lower().endsWith(whole.before().before().lower()))
        || (spot.hyphens() == 0 && Cues.ABOUT_ADDRESSES.isIn(line));
  }

  /** A name with a prefix and no other evidence, which means a skill if there is such a plugin. */
  static @Nullable Name qualified(Spot spot, int line) {
    return spot.previous() == ':'
            && Spot.isWordPart(spot.at(spot.start() - 2))
            && ":/=".indexOf(spot.next()) < 0
            && withPlugin(spot) != null
        ? spot.as(Name.Form.PLUGIN, line, false, false)
        : null;
  }

  /** The name with its prefix; null if that is plainly something else, such as an image's tag. */
  private static @Nullable Spot withPlugin(Spot spot) {
    Spot plugin = spot.from(spot.start() - 1).before();
    boolean slash = "/$".indexOf(plugin.previous()) >= 0;
    Spot whole = spot.from(plugin.start() - (slash ? 1 : 0));
    return !isOpened(spot, whole.start())
            || !whole.isLowerCase()
            || (!slash && whole.isPrecededBy(NOT_A_PLUGIN))
            || whole.after().isIn(Cues.OTHER_THING)
        ? null
        : whole;
  }

  private static @Nullable Name plugin(Spot spot, int line) {
    Spot whole = withPlugin(spot);
    if (whole == null) {
      return null;
    }
    boolean slash = "/$".indexOf(whole.at(whole.start())) >= 0;
    boolean sent = whole.before().isAny("use", "invoke", "see");
    boolean called = whole.after().isIn(Cues.SKILL) || whole.isPrecededBy(SKILL_NEARBY);
    return slash || sent || called || whole.hyphens() > 0
        ? spot.as(
            Name.Form.PLUGIN,
            line,
            whole.isPrecededBy(Cues.NEEDS) && called,
            (called || sent) && spot.hyphens() > 0)
        : null;
  }

  private static @Nullable Name path(Spot spot, int line, int depth) {
    if (spot.previous() != '/' && spot.next() != '/') {
      return null;
    }
    int climbs = 0;
    while (climbs <= depth && spot.from(spot.start() - 3 * climbs).follows("../")) {
      climbs++;
    }
    Matcher rest = REST_OF_PATH.matcher(spot.text()).region(spot.end(), spot.lineEnd());
    String path = rest.lookingAt() ? rest.group(1).replaceFirst("[./]+$", "") : "";
    boolean main = path.equals(Drafts.MAIN_FILE);
    boolean inside =
        main
            || climbs > depth
            || spot.follows("skills/")
            || (spot.previous() != '/' && spot.hyphens() > 0 && spot.isFollowedBy(USUAL_PLACE));
    return !inside || spot.isIn(Cues.NOT_A_NAME)
        ? null
        : new Name(
            spot.start(),
            spot.end(),
            line,
            spot.lower(),
            Name.Form.PATH,
            true,
            main && climbs > depth,
            main || path.isEmpty() ? null : path);
  }

  private static boolean isOpened(Spot spot, int start) {
    char before = spot.at(start - 1);
    return OPENERS.indexOf(before) >= 0 || Character.isIdeographic(before);
  }
}
