package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.WrittenPath;
import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.Respelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says whether a change broke a place, and how sure that is. */
final class Judge {
  private static final int REACH = 60;

  /** Nearly every project has these, so a text that names one may mean its reader's. */
  private static final Pattern ANYONES =
      Pattern.compile(
          "(?i)(?:readme|license|changelog|contributing|skill|agents|claude|index|main|config|settings|package|requirements|pyproject|__init__)\\.\\w+");

  private static final Pattern OF_THE_PAST =
      Pattern.compile(
          "(?i)\\b(?:formerly|previously|renamed|replaces|replacement"
              + " for|supersedes|successor|(?:migrated|merged|moved) from|was called|used to be|the"
              + " (?:old|former|removed))\\b[^.;|\\n"
              + "]*$");

  private static final Pattern OF_ABSENCE =
      Pattern.compile(
          OF_THE_PAST.pattern()
              + "|\\b(?:no|not|never|without|instead"
              + " of|old|legacy|deleted|removed|retired|deprecated|was)\\b[^.;|\\n"
              + "]*$");

  private final Change change;
  private final Moves moves;
  private final Map<String, Respelling> respellings = new HashMap<>();
  private final Map<List<String>, Boolean> alike = new HashMap<>();

  Judge(Change change, Moves moves) {
    this.change = change;
    this.moves = moves;
  }

  /** Null if the place is as sound as it was. {@code is} is what it leads to now. */
  @Nullable Break of(
      SourceText text, Origin then, Place place, Lead was, @Nullable Lead is, Ages ages) {
    PlacedSkill skill = was.skill();
    if (place.path() == null) {
      return ofName(text, then, place, requireNonNull(skill), was, is, ages);
    }
    boolean elsewhere = place.anchor() == WrittenPath.Anchor.ELSEWHERE && !ages.isOld(place);
    boolean sound =
        is != null
            && (is.via() == Lead.Via.TREE
                || ((was.via() != Lead.Via.TREE || !ages.isOld(place))
                    && (was.isWholeSkill() || !is.isWholeSkill())));
    boolean concernsSkills =
        skill != null
            || text.origin().role() == Role.SKILL
            || text.origin().role() == Role.PART
            || text.origin().role() == Role.MANIFEST;
    boolean folder = change.before.tree.isFolder(was.path()) && !was.isWholeSkill();
    boolean onlyAmbiguous =
        was.via() == Lead.Via.INSTALLED
            && change.after.meaningOf(place, text.origin()).kind() == Meaning.Kind.AMBIGUOUS
            && moves.after(was.path()) != null;
    if (sound || onlyAmbiguous || !concernsSkills || (folder && !isExplicit(place))) {
      return null;
    }
    return new Break(
        text,
        then,
        place,
        was,
        moves.after(was.path()),
        isCertain(place, was)
            && !elsewhere
            && (place.isLink() || !tellsOfThePast(text, place, ages)));
  }

  private static boolean isExplicit(Place place) {
    return place.isLink()
        || place.anchor() == WrittenPath.Anchor.SKILL
        || place.anchor() == WrittenPath.Anchor.PLUGIN
        || (place.anchor() == WrittenPath.Anchor.IMPORT && place.written().contains("."))
        || (place.anchor() == WrittenPath.Anchor.NONE
            && place.written().startsWith("../")
            && place.written().matches("[./]+\\w.*"));
  }

  /** A skill's text is read in other projects, where a path from the top means one of theirs. */
  private static boolean isCertain(Place place, Lead was) {
    String path = FilePaths.normalize(place.written());
    return isExplicit(place)
        || (was.skill() != null
            && was.via() != Lead.Via.ENDING
            && (path.contains("/") || (!ANYONES.matcher(path).matches() && path.contains("."))));
  }

  private @Nullable Break ofName(
      SourceText text,
      Origin then,
      Place place,
      PlacedSkill skill,
      Lead was,
      @Nullable Lead is,
      Ages ages) {
    PlacedSkill successor = change.successorOf(skill);
    PlacedSkill meant = is == null ? null : is.skill();
    Name name = place.name();
    boolean keepsTheName =
        successor != null
            && (name.prefix() == null || name.prefix().equals(successor.plugin()))
            && successor
                .place()
                .equals(change.after.names.in(successor.plugin(), name.key()).skill());
    boolean replaced =
        meant != null
            && (meant.equals(successor)
                || !ages.isOld(place)
                || (change.changedAfter.contains(meant.place())
                    && change.predecessorOf(meant) == null));
    if (keepsTheName
        || replaced
        || (meant == null && successor == null && change.after.isPart(name))) {
      return null;
    }
    boolean certain =
        respellingOf(skill)
                .isCertain(
                    requireNonNull(place.guess()), change.before.meaningOf(place, then).kind())
            && !mayMeanAPlugin(place)
            && !tellsOfThePast(text, place, ages)
            && !(successor != null
                && !ages.isOnAnOldLine(place)
                && standsBeside(text, place, successor.slug()))
            && !(meant != null
                && alike.computeIfAbsent(
                    List.of(skill.place(), meant.place()), same -> Change.areAlike(skill, meant)));
    return new Break(text, then, place, was, successor == null ? null : successor.place(), certain);
  }

  private boolean mayMeanAPlugin(Place place) {
    return change.after.plugins.contains(place.name().key())
        && place.name().form() != Name.Form.SLASH
        && requireNonNull(place.guess()).certainty() != Guess.Certainty.CERTAIN;
  }

  /** As in "formerly `deploy`", which is right only once that skill has gone. */
  private static boolean tellsOfThePast(SourceText text, Place place, Ages ages) {
    // Whoever writes a name in the change that removes it most likely knows, so less evidence will
    // do.
    return (ages.isOld(place) ? OF_THE_PAST : OF_ABSENCE)
        .matcher(text.content())
        .region(Math.max(0, place.start() - REACH), place.start())
        .find();
  }

  /** Someone who writes the new name on a line with the old one has left the old one on purpose. */
  private static boolean standsBeside(SourceText text, Place place, String slug) {
    String content = text.content();
    String around =
        content
                .substring(Math.max(0, place.start() - REACH), place.start())
                .replaceFirst("(?s).*\\R", "")
            + " "
            + content
                .substring(place.end(), Math.min(content.length(), place.end() + REACH))
                .replaceFirst("(?s)\\R.*", "");
    return Pattern.compile("(?<![\\w-])" + Pattern.quote(slug) + "(?![\\w-])")
        .matcher(around)
        .find();
  }

  /** What {@code rename} would do for a skill, which also says what it takes for certain. */
  Respelling respellingOf(PlacedSkill old) {
    return respellings.computeIfAbsent(
        old.place(),
        place -> {
          PlacedSkill successor = change.successorOf(old);
          return new Respelling(
              change.before.names,
              place,
              old.slug(),
              (successor == null ? old : successor).slug(),
              Set.of(old.slug()),
              Respelling.packagesIn(textsOf(old)));
        });
  }

  private static Map<String, String> textsOf(PlacedSkill skill) {
    try {
      return skill.folder().wholeTexts();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
