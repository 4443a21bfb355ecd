package dev.skillstream.mentions;

import dev.skillstream.mentions.ProseNames.Found;
import dev.skillstream.mentions.ProseNames.Weight;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the names by which a text may refer to skills, in linear time and without knowing which
 * skills exist. docs/named-references.md lists the rules.
 */
public final class Names {
  /** Grows with every change to what is found, so that indexes know to start again. */
  public static final int RULES = 4;

  /** Names past this many in one text are not seen. */
  public static final int LIMIT = 5_000;

  /** A longer word is no name. */
  public static final int MAX_LENGTH = 100;

  private static final Pattern KEY =
      Pattern.compile("( *+)(?:- )?[\"']?([\\w. -]{1,60}+)[\"']?:(?: |$)");
  private static final Pattern LABEL_END = Pattern.compile("[`*]*+]\\(\\[\\[skill:");
  private static final Pattern BOLD_TITLE =
      Pattern.compile(
          "[\\s>|]*+(?:[-*+] |\\d++\\. )?\\*\\*(\\p{L}[\\p{L}\\d-]*+(?:"
              + " [\\p{L}\\d-]++){1,5}+)\\*\\*");

  private final String text;
  private final int depth;
  private final Matcher example;
  private final Matcher installs;
  private final List<Found> found = new ArrayList<>();
  private final Set<String> packages = new HashSet<>();
  private final Set<String> programs = new HashSet<>();
  private final Surroundings surroundings = new Surroundings();
  private final TreeMap<Integer, String> keysByIndent = new TreeMap<>();
  private final Neighbours neighbours = new Neighbours();

  /**
   * Names with a slash that no verb introduces, which are judged once their neighbours are known.
   */
  private final List<Name> slashed = new ArrayList<>();

  /** Names with a prefix, which count only where there is such a plugin. */
  private final List<Guess> qualified = new ArrayList<>();

  private @Nullable Boolean isExample;
  private int pointerEnd = -1;
  private int markedEnd = -1;
  private int run;
  private int line;
  private int lastEnd = -1;

  private enum Place {
    LIST,
    PACKAGES,
    DESCRIPTION,
    FENCE,
    BODY
  }

  private Names(String text, String file) {
    this.text = plain(text);
    example = Cues.EXAMPLE.matcher(this.text);
    installs = Cues.INSTALLS.matcher(this.text);
    depth = (int) file.chars().filter(c -> c == '/').count();
  }

  /** In text order. A SKILL.md is given with its frontmatter. */
  public static List<Name> find(String text, String file) {
    return guess(text, file).stream()
        .filter(guess -> guess.neighbours().isEmpty())
        .map(Guess::name)
        .toList();
  }

  /**
   * As {@link #find}, with how far each name can be trusted, and with those that count only if
   * their neighbours are skills.
   */
  public static List<Guess> guess(String text, String file) {
    return new Names(text, file).guess();
  }

  /** The names that a text installs or imports as packages, or runs as programs. */
  public static Set<String> packagesIn(String text) {
    Names names = new Names(text, Drafts.MAIN_FILE);
    names.guess();
    names.packages.addAll(names.programs);
    Cues.TAKES_A_PACKAGE
        .matcher(text)
        .results()
        .limit(LIMIT)
        .forEach(match -> names.packages.add(match.group(1)));
    return names.packages;
  }

  /** The text with each of these names, which are in text order, replaced. */
  public static String replace(String text, List<Name> names, String replacement) {
    return Edit.apply(
        text, names.stream().map(name -> new Edit(name.start(), name.end(), replacement)).toList());
  }

  /** Of the same length, with a line feed at every line's end, and ordinary spaces. */
  static String plain(String text) {
    return (text.indexOf('\r') < 0 ? text : text.replaceAll("\r(?!\n)", "\n"))
        .replace('\u00A0', ' ');
  }

  private List<Guess> guess() {
    int body = FrontmatterBlock.endIfYaml(text);
    BitSet fenced = new BitSet();
    Blocks.scan(
        text,
        body,
        (kind, start, end) -> fenced.set(start, kind == Blocks.Kind.CODE ? end : start));
    Next lineFeed = new Next(text, '\n');
    Next slash = new Next(text, '/');
    for (int start = 0;
        start < text.length() && found.size() < LIMIT;
        start = lineFeed.from(start) + 1) {
      int end = lineFeed.from(start);
      end -= end > start && text.charAt(end - 1) == '\r' ? 1 : 0;
      line++;
      example.region(start, end);
      isExample = null;
      if (slash.from(start) < end) {
        neighbours.readSlashes(text, start, end, line);
      }
      if (start < body) {
        readField(start, end);
      } else {
        readBody(start, end, end > start && fenced.get(end - 1));
      }
    }
    Set<String> sure =
        found.stream()
            .filter(one -> one.weight() == Weight.SURE)
            .map(one -> one.name().key())
            .collect(Collectors.toSet());
    List<Guess> guesses =
        found.stream()
            .filter(
                one ->
                    sure.contains(one.name().key())
                        || (one.weight() == Weight.LIKELY && !packages.contains(one.name().key())))
            .map(one -> Guess.of(one.name(), one.certainty()))
            .collect(Collectors.toCollection(ArrayList::new));
    guesses.addAll(qualified);
    Set<String> commands =
        found.stream()
            .map(Found::name)
            .filter(name -> name.form() == Name.Form.SLASH)
            .map(Name::key)
            .collect(Collectors.toSet());
    slashed.forEach(
        name ->
            Optional.ofNullable(
                    commands.contains(name.key())
                        ? Guess.of(name, Guess.Certainty.PROBABLE)
                        : neighbours.judgeSlash(name))
                .ifPresent(guesses::add));
    neighbours
        .guesses(guesses.stream().map(guess -> guess.name().start()).collect(Collectors.toSet()))
        .stream()
        .filter(guess -> !packages.contains(guess.name().key()))
        .forEach(guesses::add);
    return guesses.stream()
        .sorted(Comparator.comparingInt(guess -> guess.name().start()))
        .limit(LIMIT)
        .toList();
  }

  private void readField(int start, int end) {
    Matcher key = KEY.matcher(text).region(start, end);
    boolean opens =
        key.lookingAt()
            && keysByIndent.headMap(key.group(1).length()).values().stream()
                .noneMatch(Cues.PROSE_KEY.asMatchPredicate());
    if (opens) {
      keysByIndent.tailMap(key.group(1).length()).clear();
      keysByIndent.put(Math.min(key.group(1).length(), 16), key.group(2));
    }
    String field = keysByIndent.isEmpty() ? "" : keysByIndent.lastEntry().getValue();
    Place place =
        Cues.PROSE_KEY.matcher(field).matches()
            ? Place.DESCRIPTION
            : Cues.LIST_KEY.matcher(field).matches()
                ? Place.LIST
                : field.equals("dependencies") ? Place.PACKAGES : Place.FENCE;
    readWords(opens ? key.end() : start, end, place);
  }

  private void readBody(int start, int end, boolean fenced) {
    if (fenced) {
      Matcher program = Cues.RUNS_A_PROGRAM.matcher(text).region(start, end);
      if (program.lookingAt() && programs.size() < LIMIT) {
        programs.add(program.group(1));
      }
      installs.region(start, end);
      readWords(start, end, installs.lookingAt() ? Place.PACKAGES : Place.FENCE);
      return;
    }
    surroundings.read(text.substring(start, end));
    Matcher title = BOLD_TITLE.matcher(text).region(start, end);
    boolean titled =
        surroundings.about(1) == Surroundings.About.SKILLS
            && title.lookingAt()
            && title.group(1).length() <= MAX_LENGTH
            && !title.group(1).toLowerCase(Locale.ROOT).endsWith(" skill");
    if (titled) {
      Spot spot = new Spot(text, start, end, title.start(1), title.end(1));
      add(
          new Found(
              spot.as(Name.Form.BOLD, line, surroundings.needs(), false),
              Weight.LIKELY,
              ProseNames.isTitle(spot) ? Guess.Certainty.DOUBTFUL : Guess.Certainty.PROBABLE));
    }
    readWords(titled ? title.end() : start, end, Place.BODY);
  }

  private void readWords(int start, int end, Place place) {
    boolean inSpan = false;
    boolean running =
        place == Place.FENCE || (place == Place.BODY && !surroundings.mayListSkills());
    boolean prose = place != Place.LIST && place != Place.PACKAGES;
    Spot before = null;
    int column = 0;
    for (int at = start; at < end && found.size() < LIMIT; ) {
      char c = text.charAt(at);
      int next = at + 1;
      if (Spot.isWordPart(c)) {
        while (next < end && Spot.isWordPart(text.charAt(next))) {
          next++;
        }
        Spot spot = new Spot(text, start, end, at, next);
        if (spot.next() == ':' && (text.startsWith("://", next) || spot.follows("[["))) {
          while (next < end && " \t)]>`".indexOf(text.charAt(next)) < 0) {
            next++;
          }
        } else if (!(prose && before != null && OrdinaryWords.continuesASentence(spot, before))
            && !(running
                && OrdinaryWords.isAmidWords(spot)
                && (before == null || !before.isIn(Cues.BEFORE_A_WORD)))
            && isWhole(spot)) {
          judge(spot, place, inSpan, column);
        }
        before = spot;
      }
      inSpan ^= c == '`' && (at == start || text.charAt(at - 1) != '`');
      column += c == '|' && !inSpan ? 1 : 0;
      at = next;
    }
  }

  /** Not a flag, a call, or part of a file name, an address or a pattern. */
  private static boolean isWhole(Spot spot) {
    return spot.end() - spot.start() <= MAX_LENGTH
        && Character.isLetterOrDigit(spot.at(spot.start()))
        && Character.isLetterOrDigit(spot.at(spot.end() - 1))
        && ".@#\\<{".indexOf(spot.previous()) < 0
        && "(@".indexOf(spot.next()) < 0
        && !(spot.next() == '.'
            && spot.at(spot.end() + 1) < 128
            && Character.isLetterOrDigit(spot.at(spot.end() + 1)));
  }

  private void judge(Spot spot, Place place, boolean inSpan, int column) {
    if (place == Place.PACKAGES) {
      packages.add(spot.lower().replace('_', '-'));
      return;
    }
    if ("]`*".indexOf(spot.next()) >= 0 && spot.isFollowedBy(LABEL_END)) {
      if ("`/:$".indexOf(spot.previous()) >= 0 || spot.hyphens() > 0) {
        add(spot.as(Name.Form.LABEL, line, false, false), Weight.SURE);
      }
      return;
    }
    Name invoked = Invocations.at(spot, line, depth, place == Place.FENCE);
    if (place == Place.LIST) {
      judgeEntry(spot, invoked);
    } else if (invoked != null && invoked.form() == Name.Form.SLASH && !Invocations.isRun(spot)) {
      if (slashed.size() < LIMIT
          && !Invocations.isAddress(
              spot, place == Place.BODY && surroundings.holdsAddresses(column))) {
        slashed.add(invoked);
        lastEnd = invoked.end();
      }
    } else if (invoked != null) {
      add(invoked, Weight.SURE);
    } else if ("/$=".indexOf(spot.previous()) < 0
        && "/=".indexOf(spot.next()) < 0
        && !(spot.previous() == ':' && Spot.isWordPart(spot.at(spot.start() - 2)))) {
      judgeProse(spot, place, inSpan, column);
    } else if (qualified.size() < LIMIT / 10) {
      Optional.ofNullable(Invocations.qualified(spot, line))
          .ifPresent(
              name ->
                  qualified.add(
                      new Guess(name, Guess.Certainty.CERTAIN, List.of(name.prefix() + ":"))));
    }
  }

  private void judgeEntry(Spot spot, @Nullable Name invoked) {
    boolean required = keysByIndent.values().stream().anyMatch(key -> Cues.NEEDS.isIn(key));
    boolean plain = Cues.SKILL_KEY.matcher(keysByIndent.lastEntry().getValue()).matches();
    if (invoked != null && invoked.form() == Name.Form.PATH) {
      add(invoked, Weight.SURE);
    } else if (spot.before().word().matches("[-,:/$]?")
        && spot.after().word().matches("[,#(@]?")
        && !spot.lower().matches("true|false|null|none|\\d+")) {
      add(spot.as(Name.Form.LIST, line, required, plain), plain ? Weight.SURE : Weight.LIKELY);
    }
  }

  private void judgeProse(Spot spot, Place place, boolean inSpan, int column) {
    Name.Form form =
        spot.isBetween("`") && inSpan
            ? Name.Form.CODE
            : spot.isBetween("**") || (spot.follows("**") && text.startsWith(":**", spot.end()))
                ? Name.Form.BOLD
                : place == Place.DESCRIPTION ? Name.Form.DESCRIPTION : Name.Form.PROSE;
    Surroundings.About about =
        place == Place.BODY ? surroundings.about(column) : Surroundings.About.ANYTHING;
    boolean bare = form == Name.Form.PROSE || form == Name.Form.DESCRIPTION;
    boolean labelled =
        place == Place.BODY
            && surroundings.isAfterLabel(spot.start() - spot.lineStart())
            && (!bare
                || (spot.before().isAny(":", "：", ",", "and", "or")
                    && ProseNames.endsClause(spot)));
    boolean pointed = bare && follows(spot, pointerEnd) && ProseNames.endsClause(spot);
    if (place == Place.BODY && !(inSpan && bare)) {
      noteEntry(spot, form, !bare, column);
    }
    // Most words end here.

    if (form == Name.Form.PROSE
        && !labelled
        && !pointed
        && about != Surroundings.About.SKILLS
        && spot.hyphens() == 0
        && !spot.after().isIn(Cues.SKILL)
        && !spot.before().isIn(Cues.BEFORE_A_WORD)) {
      return;
    }
    boolean listed =
        labelled || pointed || ((!bare || spot.hyphens() > 0) && follows(spot, lastEnd));
    Found judged =
        ProseNames.at(spot, line, form, about, place == Place.BODY && surroundings.needs(), listed);
    boolean code = place == Place.FENCE || (inSpan && bare);
    if (judged != null
        && (!code || (judged.weight() == Weight.SURE && about == Surroundings.About.ANYTHING))) {
      add(judged);
      pointerEnd =
          pointed || (spot.before().isAny("see") && ProseNames.isPointedAt(spot))
              ? spot.end()
              : pointerEnd;
    }
  }

  /**
   * Whether a comma, "or" or the like is all that lies between a word and the one that ended there.
   */
  private static boolean follows(Spot spot, int end) {
    if (end < spot.lineStart() || spot.start() - end > 20) {
      return false;
    }
    Spot joint = spot.before();
    return joint.isIn(Cues.JOINS)
        && (joint.before().end() == end
            || (joint.before().isIn(Cues.JOINS) && joint.before().before().end() == end));
  }

  /** Notes an entry of a list or a column, and a marked word in a run of them. */
  private void noteEntry(Spot spot, Name.Form form, boolean marked, int column) {
    String list = surroundings.list(column);
    if ((list == null && !marked)
        || (!marked && spot.followsALetter())
        || !Character.isLetter(spot.at(spot.start()))
        || !spot.isLowerCase()) {
      return;
    }
    if (list != null && ProseNames.isEntry(spot, marked)) {
      neighbours.addEntry(list, spot.as(form, line, false, false), marked);
    }
    if (marked) {
      run += follows(spot, markedEnd) ? 0 : 1;
      markedEnd = spot.end();
      neighbours.addEntry("run " + run, spot.as(form, line, false, false), true);
    }
  }

  private void add(Name name, Weight weight) {
    add(new Found(name, weight));
  }

  private void add(Found one) {
    found.add(
        one.certainty() == Guess.Certainty.PROBABLE && isInAnExample()
            ? new Found(one.name(), one.weight(), Guess.Certainty.DOUBTFUL)
            : one);
    lastEnd = one.weight() == Weight.ECHO ? -1 : one.name().end();
  }

  private boolean isInAnExample() {
    if (isExample == null) {
      isExample = example.lookingAt();
    }
    return isExample;
  }
}
