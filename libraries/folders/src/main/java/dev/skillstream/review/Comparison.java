package dev.skillstream.review;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderScreen;
import dev.skillstream.folder.PluginManifest;
import dev.skillstream.folder.Siblings;
import dev.skillstream.screening.Sighting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads every present text against both sides of a change, and collects what is new. */
final class Comparison {
  /** Warnings that are only notes in a change, since agents load such a skill all the same. */
  private static final Set<String> BREAK_NOTHING =
      Set.of("unmentioned-file", "no-name", "name-differs-from-folder");

  final List<Finding> findings = new ArrayList<>();

  /**
   * Who refers to each skill, by its place now, and whose references broke, by its place before.
   */
  final Map<String, Set<String>> dependents = new HashMap<>();

  final Map<String, Set<String>> broken = new HashMap<>();

  /** Each text's edits, with the number of findings that they mend. */
  final Map<Mending, Integer> mendings = new LinkedHashMap<>();

  int oldFaults;

  private final Change change;
  private final Moves moves;
  private final Judge judge;

  /**
   * The names with a hyphen that the change took away. Unless it is a package's too, such a word is
   * worth a look wherever it stands.
   */
  private final Set<String> formerNames;

  Comparison(Change change) throws IOException {
    this.change = change;
    moves = new Moves(change);
    judge = new Judge(change, moves);
    formerNames =
        change.changedBefore.stream()
            .map(change::then)
            .filter(old -> old.slug().contains("-") && !change.after.names.knows(old.slug()))
            .filter(old -> !judge.respellingOf(old).packages().contains(old.slug()))
            .map(PlacedSkill::slug)
            .collect(Collectors.toSet());
    Siblings siblings =
        new Siblings(change.after.members().values().stream().map(PlacedSkill::folder).toList());
    Map<String, Finding> duplicates = duplicatesIn(change.after);
    Set<String> oldDuplicates =
        duplicatesIn(change.before).keySet().stream()
            .map(place -> change.then(place).slug())
            .collect(Collectors.toSet());
    for (PlacedSkill skill : change.after.members().values()) {
      for (SourceText text : change.after.textsOf(skill)) {
        compare(text);
      }
      if (change.isChecked(skill.place())) {
        compare(skill, siblings);
      }
      Finding duplicate = duplicates.get(skill.place());
      if (duplicate != null) {
        add(
            duplicate.under(change.shown(skill.place())),
            oldDuplicates.contains(skill.slug()) && !isNew(skill));
      }
    }
    // A document can only have lost a target, and there may be very many.
    boolean somethingWent =
        !change.changedBefore.isEmpty()
            || !change.diff.changed().stream()
                .allMatch(path -> PluginManifest.homeOf(path) == null);
    for (Origin origin : change.after.outside()) {
      SourceText text =
          origin.role() != Role.DOCUMENT || somethingWent ? change.after.textAt(origin) : null;
      if (text != null) {
        compare(text);
      }
    }
  }

  private boolean isNew(PlacedSkill skill) {
    return change.predecessorOf(skill) == null;
  }

  private Map<String, Finding> duplicatesIn(Snapshot side) {
    return SkillFaults.duplicates(
        side.members().values().stream()
            .filter(skill -> change.isChecked(skill.place()))
            .sorted(
                Comparator.comparing(skill -> !change.before.members().containsKey(skill.place())))
            .toList(),
        change::shown);
  }

  private void compare(SourceText text) {
    Origin origin = text.origin();
    Origin then = moves.before(text);
    String real = change.before.real(then.path());
    boolean untouched =
        origin.skill() == null
            ? !change.diff.changed().contains(origin.path())
            : !change.changedAfter.contains(origin.skill());
    String before =
        untouched ? text.content() : real == null ? null : change.before.tree.text(real);
    List<Place> places = text.places(origin.role() == Role.DOCUMENT ? Set.of() : formerNames);
    Ages ages = new Ages(text, places, before);
    boolean checked = change.isChecked(origin.path());
    String source = requireNonNullElse(origin.skill(), origin.path());
    List<Break> breaks = new ArrayList<>();
    for (Place place : places) {
      Lead is = change.after.resolve(place, origin);
      Lead was = change.before.resolve(place, then);
      Break one = was == null ? null : judge.of(text, then, place, was, is, ages);
      if (one != null) {
        if (checked || change.isChecked(one.was().path())) {
          breaks.add(one);
          note(broken, one.fails() ? one.was().skill() : null, source, then);
        }
        continue;
      }
      note(dependents, is == null ? null : is.skill(), source, origin);
      if (checked && is != null && !ages.isOld(place)) {
        Optional.ofNullable(Fault.ofDeprecated(origin, is))
            .ifPresent(
                use -> findings.add(use.at(place, origin, true).at(change.shown(origin.path()))));
      }
      Fault fault =
          checked || origin.skill() == null
              ? Fault.of(place, text, origin, is, change.after)
              : null;
      if (fault != null) {
        Fault old = ages.isOld(place) ? Fault.of(place, text, then, was, change.before) : null;
        boolean isOld = old != null && old.code().equals(fault.code());
        if (checked || !isOld) {
          // A place that the change left alone may be an example that only now reads as a fault.
          add(
              fault
                  .at(place, origin, !ages.isOld(place) || origin.role() == Role.MANIFEST)
                  .at(change.shown(origin.path())),
              isOld);
        }
      }
    }
    report(text, breaks);
    if (origin.skill() == null && !untouched && origin.role() != Role.DOCUMENT) {
      boolean old = !SkillFaults.ofFile(before, origin.path(), origin.role(), false).isEmpty();
      SkillFaults.ofFile(text.content(), change.shown(origin.path()), origin.role(), true)
          .forEach(finding -> add(finding, old));
      Set<String> known =
          FolderScreen.ofText(requireNonNullElse(before, ""), "").stream()
              .map(Finding::message)
              .collect(Collectors.toSet());
      FolderScreen.ofText(text.content(), change.shown(origin.path()))
          .forEach(finding -> add(finding.asWarning(), known.contains(finding.message())));
    }
  }

  private static void note(
      Map<String, Set<String>> into, @Nullable PlacedSkill target, String source, Origin origin) {
    if (target != null
        && !target.place().equals(origin.skill())
        && origin.role() != Role.DOCUMENT) {
      into.computeIfAbsent(target.place(), same -> new TreeSet<>()).add(source);
    }
  }

  /** A broken link and its label are one finding, and so are a moved plugin and what it lists. */
  private void report(SourceText text, List<Break> breaks) {
    if (breaks.isEmpty()) {
      return;
    }
    BitSet labels = new BitSet();
    breaks.stream()
        .flatMap(one -> Stream.ofNullable(one.place().path()))
        .forEach(path -> labels.set(path.labelStart(), path.start()));
    Mending mending = new Mending(change, moves, judge, text, breaks);
    for (Break one : breaks) {
      if (!labels.get(one.place().start())
          && (one.place().base().isEmpty() || change.after.real(one.was().base()) != null)) {
        findings.add(one.finding(change, mending.mends(one)));
        mendings.merge(mending, mending.mends(one) ? 1 : 0, Integer::sum);
      }
    }
  }

  /**
   * A fault of a skill is the same one on another line, with other figures, or in a file that was
   * renamed.
   */
  private void compare(PlacedSkill skill, Siblings siblings) throws IOException {
    boolean changed = change.changedAfter.contains(skill.place());
    PlacedSkill old = changed ? change.predecessorOf(skill) : null;
    Map<List<String>, Integer> known = new HashMap<>();
    for (Finding finding : old == null ? List.<Finding>of() : SkillFaults.of(old, path -> null)) {
      String file = requireNonNullElse(finding.file(), "");
      String now =
          old != null && old.folder().files().containsKey(file)
              ? moves.after(old.pathOf(file))
              : null;
      known.merge(keyOf(finding, now == null ? skill.pathOf(file) : now), 1, Integer::sum);
    }
    for (Finding finding : SkillFaults.of(skill, siblings.of(skill.folder()))) {
      boolean isOld =
          !changed
              || known.merge(
                      keyOf(finding, skill.pathOf(requireNonNullElse(finding.file(), ""))),
                      -1,
                      Integer::sum)
                  >= 0;
      add(asNew(finding).under(change.shown(skill.place())), isOld);
    }
  }

  private static List<String> keyOf(Finding finding, String path) {
    // A secret is the same one in any file of its skill, and its message has its fingerprint.
    return Sighting.isCode(finding.code())
        ? List.of(finding.message())
        : List.of(path, finding.code(), String.valueOf(finding.mention()));
  }

  private static Finding asNew(Finding finding) {
    if (Sighting.isCode(finding.code())) {
      return finding.asWarning();
    }
    return BREAK_NOTHING.contains(finding.code())
        ? Finding.note(
            finding.code(),
            finding.message(),
            String.valueOf(finding.file()),
            finding.line(),
            finding.fix())
        : finding;
  }

  private void add(Finding finding, boolean isOld) {
    if (!isOld) {
      findings.add(finding);
    } else if (finding.isAtLeast(Finding.Severity.NOTE)) {
      oldFaults++;
    }
  }
}
