package dev.skillstream.review;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.finding.Finding;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.git.Checkout;
import dev.skillstream.git.Repository;
import dev.skillstream.mentions.Name;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a change did to a collection.
 *
 * @param base the commit that the work tree was compared with
 * @param findings the broken references, and the faults that the base did not have
 * @param oldFaults how many other faults there are
 * @param fixed how many references were rewritten
 */
public record Review(
    String base, List<Finding> findings, int oldFaults, List<Changed> changed, int fixed) {
  /** What these report of a reference that the change broke, a broken reference says better. */
  private static final Set<String> SAID_BETTER =
      Set.of("dead-link", "dangling-name", "missing-file");

  /**
   * A skill that the change touched.
   *
   * @param status added, changed, renamed or removed
   * @param from its former slug, if it was renamed
   * @param dependents the other skills that refer to it
   * @param broken those whose references to it no longer lead there
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Changed(
      String skill,
      String status,
      @Nullable String from,
      List<String> dependents,
      List<String> broken) {}

  /** Compares the skills of a work tree with the merge base of a revision. */
  public static Review of(Repository repository, String revision, SkillCollection now, boolean fix)
      throws IOException {
    String base = repository.mergeBase(revision);
    try (Checkout checkout = new Checkout(repository, base, note -> {})) {
      Change change = new Change(repository, base, checkout, now);
      List<Break> breaks = new ArrayList<>();
      Map<String, Set<String>> dependents = new HashMap<>();
      Set<String> keys = change.keys();
      for (Map.Entry<String, SkillFolder> skill : now.skills().entrySet()) {
        Map<String, String> texts =
            skill.getValue().isReadable() && !keys.isEmpty()
                ? skill.getValue().wholeTexts()
                : new TreeMap<>();
        if (!change.changedAfter.contains(skill.getKey())) {
          texts.values().removeIf(text -> keys.stream().noneMatch(Name.keyOf(text)::contains));
        }
        compare(change, skill.getKey(), texts, breaks, dependents);
      }
      int fixed = 0;
      if (fix) {
        for (List<Break> inOneFile :
            breaks.stream()
                .collect(Collectors.groupingBy(one -> List.of(one.place(), one.was().file())))
                .values()) {
          fixed += Break.fix(change, inOneFile);
        }
      }
      List<Finding> findings =
          breaks.stream()
              .map(one -> one.finding(change))
              .collect(Collectors.toCollection(ArrayList::new));
      int old = addNewFaults(change, findings);
      return new Review(base, findings, old, changed(change, breaks, dependents), fixed);
    }
  }

  /** Reads a skill's present texts against both collections. */
  private static void compare(
      Change change,
      String place,
      Map<String, String> texts,
      List<Break> breaks,
      Map<String, Set<String>> dependents) {
    Map<List<Object>, Reference> now = new HashMap<>();
    Set<String> ignored = texts.isEmpty() ? Set.of() : change.after.at(place).named().ignored();
    // A name is not broken because the skill beside it has gone.
    Predicate<String> known = key -> change.before.knows(key) || change.after.knows(key);
    for (Reference reference :
        Reference.in(texts, ignored, change.after, place, path -> false, known)) {
      now.put(List.of(reference.file(), reference.start()), reference);
      if (!reference.targetPlace().equals(place)) {
        dependents.computeIfAbsent(reference.targetPlace(), same -> new TreeSet<>()).add(place);
      }
    }
    for (Reference was :
        Reference.in(
            texts,
            ignored,
            change.before,
            requireNonNullElse(change.placeThen(place), place),
            change.deleted::contains,
            change.before::knows)) {
      Reference is = now.get(List.of(was.file(), was.start()));
      SkillCollection.Target target = change.follow(was.targetPlace(), was.targetFile());
      // A reference that leads to a successor under the same name or path is not broken.
      boolean leads =
          is != null
              && is.kind() == was.kind()
              && (was.kind() == Reference.Kind.LINK || is.targetFile().equals(was.targetFile()));
      // Only the first place of each of a skill's own files is found, so those go by the file.
      if (!leads
          && !(was.kind() == Reference.Kind.FILE
              && change.after.at(place).fileAt(was.targetFile()) != null)) {
        breaks.add(new Break(place, was, target));
      }
    }
  }

  /** Returns how many faults are not new. */
  private static int addNewFaults(Change change, List<Finding> into) throws IOException {
    Set<String> brokenFiles =
        into.stream().map(finding -> String.valueOf(finding.file())).collect(Collectors.toSet());
    Map<List<String>, Integer> known = new HashMap<>();
    change
        .before
        .findingsOf(change.changedBefore)
        .forEach(
            (place, findings) ->
                findings.forEach(
                    finding -> known.merge(keyOf(place, finding, change), 1, Integer::sum)));
    int old = 0;
    for (Map.Entry<String, List<Finding>> skill : change.after.findings().entrySet()) {
      String place = skill.getKey();
      for (Finding finding : skill.getValue()) {
        boolean compared =
            change.changedAfter.contains(place) || finding.code().equals("duplicate-slug");
        if (compared
            ? known.merge(
                    keyOf(String.valueOf(change.placeThen(place)), finding, null), -1, Integer::sum)
                >= 0
            : !isSaidBetter(finding.under(place), brokenFiles)) {
          old += finding.isAtLeast(Finding.Severity.NOTE) ? 1 : 0;
        } else if (!isSaidBetter(finding.under(place), brokenFiles)) {
          into.add(asNew(finding.under(place)));
        }
      }
    }
    return old;
  }

  /**
   * A file that no text mentions, such as a new test of a script, breaks nothing. A dead link,
   * which is only a note among a collection's old faults, is a mistake when someone has just
   * written it.
   */
  private static Finding asNew(Finding finding) {
    String file = String.valueOf(finding.file());
    return switch (finding.code()) {
      case "unmentioned-file" ->
          Finding.note(finding.code(), finding.message(), file, finding.line(), finding.fix());
      case "dead-link" ->
          Finding.warning(finding.code(), finding.message(), file, finding.line(), finding.fix());
      default -> finding;
    };
  }

  private static boolean isSaidBetter(Finding finding, Set<String> brokenFiles) {
    return SAID_BETTER.contains(finding.code())
        && brokenFiles.contains(String.valueOf(finding.file()));
  }

  /** A fault is the same one on another line, with other figures, or in a file that was renamed. */
  private static List<String> keyOf(String placeThen, Finding finding, @Nullable Change following) {
    String file = String.valueOf(finding.file());
    SkillCollection.Target moved =
        following == null || !following.before.at(placeThen).files().containsKey(file)
            ? null
            : following.follow(placeThen, file);
    boolean aboutOneThing =
        Set.of("dangling-name", "missing-file", "missing-heading").contains(finding.code());
    return List.of(
        placeThen,
        moved == null ? file : moved.file(),
        finding.code(),
        aboutOneThing ? finding.message() : String.valueOf(finding.mention()));
  }

  private static List<Changed> changed(
      Change change, List<Break> breaks, Map<String, Set<String>> dependents) {

    List<Changed> changed = new ArrayList<>();
    Map<@Nullable String, Set<String>> brokenTo = new HashMap<>();
    for (Break one : breaks) {
      String target = one.was().targetPlace();
      if (!one.place().equals(change.placeNow(target))) {
        brokenTo.computeIfAbsent(target, same -> new TreeSet<>()).add(one.place());
      }
    }
    for (String place : change.changedAfter) {
      String then = change.placeThen(place);
      String skill = nameOf(change.after.at(place));
      String former = then == null ? skill : nameOf(change.before.at(then));
      String from = former.equals(skill) ? null : former;
      String status = then == null ? "added" : from == null ? "changed" : "renamed";
      List<String> users = namesOf(change, dependents.get(place));
      changed.add(new Changed(skill, status, from, users, namesOf(change, brokenTo.get(then))));
    }
    for (String then : change.changedBefore) {
      if (change.placeNow(then) == null) {
        List<String> broken = namesOf(change, brokenTo.get(then));
        changed.add(
            new Changed(nameOf(change.before.at(then)), "removed", null, List.of(), broken));
      }
    }
    return changed;
  }

  private static List<String> namesOf(Change change, @Nullable Set<String> places) {
    return places == null
        ? List.of()
        : places.stream().map(change.after::at).map(Review::nameOf).toList();
  }

  private static String nameOf(SkillFolder skill) {
    return skill.slug().isEmpty() ? skill.folderName() : skill.slug();
  }
}
