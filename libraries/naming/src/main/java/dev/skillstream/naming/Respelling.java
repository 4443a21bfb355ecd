package dev.skillstream.naming;

import static java.util.Objects.requireNonNull;

import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.LinkRewriter;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.Names;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the names of a renamed skill in one text. A guess may be shown freely, but only a
 * certain one is rewritten unasked, and the result is read again before it is trusted.
 *
 * @param before says by id which skill a name means before the rename
 * @param names those that meant the skill
 * @param packages the names that the skill's own text installs or imports, which are libraries' too
 */
public record Respelling(
    NameTable<String> before,
    String skillId,
    String oldSlug,
    String slug,
    Set<String> names,
    Set<String> packages) {
  private static final Pattern CLOSING_MARKS = Pattern.compile("[`*]{0,3}");

  /**
   * A use of an old name that was not rewritten.
   *
   * @param doubtful true if it counted as a reference, and false if it is only the same word
   */
  public record Left(int start, int end, boolean doubtful) {}

  /**
   * A text after the rename.
   *
   * @param lostAt where a reference would stop counting or change its meaning, in the old text; -1
   *     if none would
   * @param cutShort whether the text has more names than are looked at
   * @param edits what was rewritten, by its place in the old text
   */
  public record Result(
      String text, List<LinkRewriter.Found> edits, List<Left> left, int lostAt, boolean cutShort) {
    public int rewritten() {
      return edits.size();
    }
  }

  /**
   * @param reference whether the place counted as a reference, and so must afterwards
   */
  private record Change(
      int start, int end, String replacement, int nameOffset, boolean reference) {}

  /** The names that any of a skill's markdown texts installs, imports or runs. */
  public static Set<String> packagesIn(Map<String, String> texts) {
    return texts.entrySet().stream()
        .filter(text -> Mentions.isScanned(text.getKey()))
        .flatMap(text -> Names.packagesIn(text.getValue()).stream())
        .collect(Collectors.toSet());
  }

  /** A name in title case, as in a heading or a display name, stays in title case. */
  public String inStyleOf(String written) {
    return written.equals(titled(oldSlug)) && !written.equals(oldSlug) ? titled(slug) : slug;
  }

  private static String titled(String slug) {
    return Stream.of(slug.split("-", -1))
        .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
        .collect(Collectors.joining(" "));
  }

  /**
   * Rewrites the certain references in one file.
   *
   * @param plugin the one that the text belongs to
   * @param picked says by their start which of the places that would be left are rewritten too
   */
  public Result apply(
      NamedTexts texts, String plugin, String file, String text, IntPredicate picked) {
    List<Guess> guesses = texts.skillsIn(text, file);
    NavigableMap<Integer, Change> changes = new TreeMap<>();
    NavigableMap<Integer, Left> left = wordsIn(text);
    for (Guess guess : guesses) {
      Name name = guess.name();
      Meaning<String> meaning = before.resolve(name, plugin);
      boolean label = name.form() == Name.Form.LABEL;
      boolean meant =
          label
              ? names.contains(name.key())
                  && text.startsWith(
                      skillId, text.indexOf("[[skill:", name.end()) + "[[skill:".length())
              : skillId.equals(meaning.skill());
      if (meant && guess.counts(before::knows)) {
        left.subMap(name.start(), name.end()).clear();
        boolean certain = isCertain(guess, label ? Meaning.Kind.FOUND : meaning.kind());
        if (certain || picked.test(name.start())) {
          String styled = inStyleOf(text.substring(name.start(), name.end()));
          // A title that is picked stays a title, whether or not it then counts.
          boolean reference = !label && (certain || styled.equals(slug));
          changes.put(name.start(), new Change(name.start(), name.end(), styled, 0, reference));
        } else {
          left.put(name.start(), new Left(name.start(), name.end(), true));
        }
      }
    }
    left.values()
        .removeIf(
            word -> {
              if (picked.test(word.start)) {
                changes.put(
                    word.start,
                    new Change(
                        word.start,
                        word.end,
                        inStyleOf(text.substring(word.start, word.end)),
                        0,
                        false));
              }
              return picked.test(word.start);
            });
    int lostAt = -1;
    if (!changes.isEmpty()) {
      Map<Integer, Guess> after = readAgain(texts, file, text, changes);
      // Where the new name would not count, it is spelled as a slug. One ordinary word needs
      // company too, so it is then called a skill.
      List<UnaryOperator<Change>> remedies =
          List.of(
              change -> new Change(change.start, change.end, slug, 0, true),
              change -> calledASkill(text, change));
      for (UnaryOperator<Change> remedy : remedies) {
        Map<Integer, Guess> counting = after;
        Map<Integer, Change> tried = new TreeMap<>(changes);
        changes.replaceAll(
            (start, change) ->
                !change.reference
                        || (counting.containsKey(start)
                            && (counting.get(start).certainty() != Guess.Certainty.DOUBTFUL
                                || picked.test(start)))
                    ? change
                    : remedy.apply(change));
        after = tried.equals(changes) ? after : readAgain(texts, file, text, changes);
      }
      Map<Integer, Guess> last = after;
      lostAt =
          guesses.stream()
              .filter(
                  guess ->
                      isLost(
                          guess, changes.get(guess.name().start()), last.get(guess.name().start())))
              .mapToInt(guess -> guess.name().start())
              .findFirst()
              .orElse(-1);
    }
    return new Result(
        edited(text, changes),
        editsOf(changes),
        List.copyOf(left.values()),
        lostAt,
        guesses.size() >= Names.LIMIT);
  }

  /** Whether a name that means the skill cannot well be a word, a library or another's skill. */
  public boolean isCertain(Guess guess, Meaning.Kind found) {
    String key = guess.name().key();
    return found == Meaning.Kind.FOUND
        && (guess.certainty() == Guess.Certainty.CERTAIN
            || (guess.certainty() == Guess.Certainty.PROBABLE
                && (guess.name().form() == Name.Form.SLASH
                    || (isOwnName(key) && !packages.contains(key)))));
  }

  /** A namesake's slug has its plugin's name before its own. */
  private boolean isOwnName(String key) {
    String plugin = oldSlug.substring(0, Math.max(0, oldSlug.length() - key.length() - 1));
    return key.equals(oldSlug)
        || (oldSlug.endsWith("-" + key) && skillId.equals(before.in(plugin, key).skill()));
  }

  /** A doubtful reference to another skill may come and go with the words beside it. */
  private boolean isLost(Guess was, @Nullable Change change, @Nullable Guess now) {
    if (change != null) {
      return change.reference && (now == null || !now.name().key().equals(slug));
    }
    String key = was.name().key();
    return now == null
        && was.certainty() != Guess.Certainty.DOUBTFUL
        && was.name().form() != Name.Form.LABEL
        && before.knows(key)
        && !names.contains(key)
        && was.counts(before::knows);
  }

  private Change calledASkill(String text, Change change) {
    Matcher marks = CLOSING_MARKS.matcher(text).region(change.end, text.length());
    marks.lookingAt();
    boolean prefixed = change.start > 0 && "/$:".indexOf(text.charAt(change.start - 1)) >= 0;
    return marks.group().isEmpty() && !prefixed
        ? new Change(change.start, change.end, "`" + slug + "` skill", 1, true)
        : new Change(
            change.start, marks.end(), change.replacement + marks.group() + " skill", 0, true);
  }

  /** What counts in the edited text, by where it started in the old one. */
  private Map<Integer, Guess> readAgain(
      NamedTexts texts, String file, String text, NavigableMap<Integer, Change> changes) {
    // From each new offset on, how far the text has moved.
    NavigableMap<Integer, Integer> shifts = new TreeMap<>(Map.of(0, 0));
    int shift = 0;
    for (Change change : changes.values()) {
      shifts.put(change.start + shift + change.nameOffset, shift + change.nameOffset);
      shift += change.replacement.length() - (change.end - change.start);
      shifts.put(change.end + shift, shift);
    }
    Map<Integer, Guess> found = new HashMap<>();
    for (Guess guess : texts.skillsIn(edited(text, changes), file)) {
      if (guess.counts(key -> key.equals(slug) || before.knows(key))) {
        found.put(
            guess.name().start()
                - requireNonNull(shifts.floorEntry(guess.name().start())).getValue(),
            guess);
      }
    }
    return found;
  }

  private static String edited(String text, NavigableMap<Integer, Change> changes) {
    return LinkRewriter.replace(text, editsOf(changes));
  }

  private static List<LinkRewriter.Found> editsOf(NavigableMap<Integer, Change> changes) {
    return changes.values().stream()
        .map(change -> new LinkRewriter.Found(change.start, change.end, change.replacement))
        .toList();
  }

  /** Each use of an old name as a whole word, in any case. */
  private NavigableMap<Integer, Left> wordsIn(String text) {
    NavigableMap<Integer, Left> words = new TreeMap<>();
    Pattern word =
        Pattern.compile(
            names.stream()
                .sorted(Comparator.comparing(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|", "(?i)(?<![\\w-])(?:", ")(?![\\w-])")));
    word.matcher(text)
        .results()
        .limit(Names.LIMIT)
        .forEach(match -> words.put(match.start(), new Left(match.start(), match.end(), false)));
    return words;
  }
}
