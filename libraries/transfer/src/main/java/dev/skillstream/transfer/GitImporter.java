package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import dev.skillstream.git.Checkout;
import dev.skillstream.git.Repository;
import dev.skillstream.git.Stretch;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Steps;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings the first-parent history of a repository's folder into a vault, one command for each
 * commit that changes a skill. The vault itself records how far it has got, so any later run goes
 * on from there.
 */
public final class GitImporter {
  private static final int ATTEMPTS = 20;

  private final SkillStore store;
  private final Reporter reporter;
  private final String vault;
  private final Repository repository;
  private final Options options;
  private final GitSummary summary;

  /**
   * How to import.
   *
   * @param from the commit to start with, if not the first
   * @param dryRun whether only to compare the vault with the newest commit
   */
  public record Options(@Nullable String from, Force force, boolean linkNames, boolean dryRun) {
    public static final Options USUAL = new Options(null, Force.NONE, false, false);
  }

  /** The skills in which git overwrites what was edited in the store: all, or those named. */
  public record Force(boolean all, Set<String> skills) {
    public static final Force NONE = new Force(false, Set.of());

    boolean covers(Tracked skill) {
      return all
          || skills.contains(skill.id)
          || skills.contains(skill.slug)
          || (skill.stored != null && skills.contains(skill.stored.slug()));
    }
  }

  public GitImporter(
      SkillStore store,
      Reporter reporter,
      String vault,
      Repository repository,
      Options options,
      GitSummary summary) {
    this.store = store;
    this.reporter = reporter;
    this.vault = vault;
    this.repository = repository;
    this.options = options;
    this.summary = summary;
  }

  /** {@code followed} asks the vault which repositories it follows. */
  public void run(Supplier<List<ImportMessages.Followed>> followed) throws IOException {
    String tip = repository.require("HEAD");
    String from = options.from == null ? null : repository.require(options.from);
    if (from != null && !repository.leadsTo(tip, from)) {
      throw new Stop(options.from + " is not on the first-parent history of HEAD");
    }
    summary.dryRun = options.dryRun;
    String before = null;
    for (int attempt = 1; ; attempt++) {
      List<ImportMessages.Followed> records = followed.get();
      Course course = new Course(repository, tip, records);
      // Two imports of a long history may take thousands of turns, so only attempts at one commit
      // count.
      attempt = Objects.equals(before, course.reached()) ? attempt : 1;
      before = course.reached();
      summary.reached = before;
      Course.Leg leg = options.dryRun ? course.last() : course.next();
      Destination to = new Destination(store, vault, leg.followed(), options.dryRun, followed);
      try {
        Planner planner = new Planner(store, store.digests(vault), leg.followed().skills());
        for (String slug : options.force.all ? Set.<String>of() : options.force.skills) {
          if (attempt == 1
              && store.find(vault, slug) == null
              && leg.followed().skills().stream()
                  .noneMatch(one -> one.slug().equals(slug) || one.id().equals(slug))) {
            summary.remark("--force names \"" + slug + "\", which is no skill of the vault");
          }
        }
        // What another import wrote between the two questions would look like edits in the store.
        if (!ownRecords(followed.get(), leg).equals(ownRecords(records, leg))) {
          throw new Destination.Overtaken();
        }
        follow(leg, from, to, planner);
        if (leg.end().equals(tip)) {
          return;
        }
      } catch (Stop refused) {
        // Another import, or an edit, came between. What it did is read, and then judged like any.
        boolean overtaken =
            refused.isStale() || (!refused.wouldHitEverySkill() && to.isOvertaken());
        if (!overtaken || attempt == ATTEMPTS) {
          throw refused;
        }
      }
    }
  }

  private static List<ImportMessages.Followed> ownRecords(
      List<ImportMessages.Followed> records, Course.Leg leg) {
    return records.stream().filter(one -> Course.isSame(one, leg.followed())).toList();
  }

  private void follow(Course.Leg leg, @Nullable String from, Destination to, Planner planner)
      throws IOException {
    Repository folder = repository.at(leg.followed().folder());
    if (leg.move() != null || leg.isAway()) {
      summary.remark(
          "the collection has moved, and is followed in "
              + (folder.folder().isEmpty() ? "the top folder" : folder.folder()));
    }
    String end = leg.end();
    String reached = to.reached();
    String known = reached != null && repository.holds(reached) ? reached : null;
    String first =
        leg.move() != null
            ? leg.move()
            : firstStep(
                end, from != null && repository.leadsTo(end, from) ? from : null, reached, known);
    String start = first != null ? first : requireNonNull(known);
    long count = repository.countAfter(start, end) + (first == null ? 0 : 1);
    // With nothing new, the skills that are held back are still looked at.
    String jump = options.dryRun || count == 0 ? end : first;
    List<String> starts =
        Stream.concat(Stream.ofNullable(known), Stream.ofNullable(jump)).distinct().toList();
    List<String> watched = new Stretch(folder, starts, end).prepare();
    summary.paths.clear();
    try (Checkout checkout = new Checkout(folder, watched, summary::note);
        Steps progress =
            count == 0 || options.dryRun ? () -> {} : reporter.progress("Commits", count)) {
      CommitTree tree = new CommitTree(folder, checkout, summary::note);
      CommitImporter importer =
          new CommitImporter(
              new CommitReader(store, tree, planner), options, repository.isShallow(), summary);
      if (known != null) {
        importer.resumeAt(known);
      }
      String walkFrom = jump != null ? jump : start;
      Set<String> touching = repository.touching(walkFrom, end, watched);
      Repository.Visitor step =
          commit -> {
            boolean last = commit.id().equals(end);
            boolean sent =
                (last || commit.id().equals(jump) || touching.contains(commit.id()))
                    && importer.apply(new CommitWriter(to, commit, planner, summary), last);
            if (!sent && count > 0 && !options.dryRun) {
              to.pass(commit, last);
            }
            summary.walked(options.dryRun || count == 0 ? count : 1, sent);
            summary.reached = to.reached() != null ? to.reached() : summary.reached;
            progress.step();
          };
      if (jump != null) {
        step.visit(repository.revision(jump));
      }
      repository.forEachAfter(walkFrom, end, step);
      summary.conclude(planner, store);
    }
  }

  /** The commit that the vault is first made equal to in one step; null if it simply goes on. */
  private @Nullable String firstStep(
      String tip, @Nullable String from, @Nullable String reached, @Nullable String known)
      throws IOException {
    if (known != null && repository.leadsTo(tip, known)) {
      return from != null && !from.equals(known) && repository.leadsTo(from, known) ? from : null;
    }
    String oldest = repository.root(tip);
    // A shallow history that begins with an imported commit would lead to the last, if it had it.
    if (repository.isShallow() && (reached == null || !store.hasImported(vault, oldest))) {
      if (from == null) {
        summary.remark(
            "this is a shallow clone, so the history starts at its oldest commit, "
                + oldest.substring(0, 8));
      }
      return from != null ? from : oldest;
    } else if (reached == null) {
      return from != null ? from : oldest;
    }
    summary.remark(
        "the history no longer leads to "
            + reached.substring(0, 8)
            + ", as after a force-push, so one command makes the vault equal to "
            + tip.substring(0, 8));
    return tip;
  }
}
