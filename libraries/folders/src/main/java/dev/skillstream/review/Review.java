package dev.skillstream.review;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.finding.Finding;
import dev.skillstream.folder.Ignored;
import dev.skillstream.git.Repository;
import dev.skillstream.git.WorkTreeDiff;
import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.Scopes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a change did to a collection. Paths start at the collection's folder.
 *
 * @param base the commit that the work tree was compared with
 * @param findings the broken references, and the faults that the base did not have
 * @param oldFaults how many other faults there are
 * @param fixed how many references were rewritten
 */
public record Review(
    String base,
    int skills,
    List<Finding> findings,
    int oldFaults,
    List<Changed> changed,
    int fixed) {
  /**
   * A skill that the change touched.
   *
   * @param status added, changed, renamed or removed
   * @param from its former slug, if it was renamed
   * @param dependents the other skills, and the files outside skills, that refer to it
   * @param broken those whose references to it no longer lead there
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Changed(
      String skill,
      String status,
      @Nullable String from,
      List<String> dependents,
      List<String> broken) {}

  /**
   * Compares the work tree with the merge base of a revision. With {@code fix}, the references to
   * what was renamed are rewritten first, and the review is that of the result.
   */
  public static Review of(Repository repository, String revision, Ignored ignored, boolean fix)
      throws IOException {
    return of(repository, repository.mergeBase(revision), ignored, fix, 0);
  }

  private static Review of(
      Repository repository, String base, Ignored ignored, boolean fix, int fixedEarlier)
      throws IOException {
    int fixed = 0;
    try (WorkTreeDiff diff = new WorkTreeDiff(repository, base)) {
      Change change = new Change(repository, diff, ignored);
      Comparison comparison = new Comparison(change);
      for (Map.Entry<Mending, Integer> text : comparison.mendings.entrySet()) {
        fixed += fix && text.getKey().write(repository.top()) ? text.getValue() : 0;
      }
      if (fixed == 0) {
        List<Finding> findings = new ArrayList<>(leftOut(change));
        findings.addAll(comparison.findings);
        int skills =
            (int) change.after.members().keySet().stream().filter(change::isChecked).count();
        return new Review(
            base,
            skills,
            findings,
            comparison.oldFaults,
            changed(change, comparison),
            fixedEarlier);
      }
    }
    return of(repository, base, ignored, false, fixed);
  }

  private static List<Finding> leftOut(Change change) {
    WorkTreeDiff diff = change.diff;
    return Stream.concat(
            change.skipped.stream().filter(finding -> finding.code().equals(Ignored.CODE)),
            diff.changed().stream()
                .filter(
                    path ->
                        diff.before().get(path) == WorkTreeDiff.Kind.SUBMODULE
                            && diff.after().containsKey(path))
                .map(
                    path ->
                        Finding.note(
                            "submodule-changed",
                            "the submodule is at another commit, and what that broke is not"
                                + " checked",
                            change.shown(path),
                            null,
                            "run `validate` without --since to see every dead link")))
        .toList();
  }

  private static List<Changed> changed(Change change, Comparison comparison) {
    List<Changed> changed = new ArrayList<>();
    for (String place : change.changedAfter) {
      PlacedSkill skill = change.now(place);
      PlacedSkill old = change.predecessorOf(skill);
      String from =
          old == null || old.slug().equals(skill.slug()) ? null : nameOf(old, change.before);
      if (change.isChecked(place) || (old != null && change.isChecked(old.place()))) {
        changed.add(
            new Changed(
                nameOf(skill, change.after),
                old == null ? "added" : from == null ? "changed" : "renamed",
                from,
                namesOf(change, comparison.dependents.get(place)),
                namesOf(change, old == null ? null : comparison.broken.get(old.place()))));
      }
    }
    for (String place : change.changedBefore) {
      PlacedSkill old = change.then(place);
      if (change.successorOf(old) == null && change.isChecked(place)) {
        changed.add(
            new Changed(
                nameOf(old, change.before),
                "removed",
                null,
                List.of(),
                namesOf(change, comparison.broken.get(place))));
      }
    }
    return changed;
  }

  private static List<String> namesOf(Change change, @Nullable Set<String> sources) {
    return Stream.ofNullable(sources)
        .flatMap(Set::stream)
        .map(
            source ->
                change.after.members().containsKey(source)
                    ? nameOf(change.now(source), change.after)
                    : source)
        .toList();
  }

  /** With its plugin, if another skill has its name. */
  private static String nameOf(PlacedSkill skill, Snapshot in) {
    boolean shared =
        in.names.anywhere(skill.slug()).kind() == Meaning.Kind.AMBIGUOUS
            && !skill.plugin().equals(Scopes.NO_PLUGIN);
    return (shared ? skill.plugin() + ":" : "") + skill.slug();
  }
}
