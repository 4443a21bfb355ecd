package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import dev.skillstream.git.Checkout;
import dev.skillstream.git.Repository;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Steps;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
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
  private final List<String> passed = new ArrayList<>();
  private String repositoryId = "";
  private String location = "";

  /**
   * How to import.
   *
   * @param from the commit to start with, if not the first
   * @param force whether git overwrites what was edited in the store
   */
  public record Options(@Nullable String from, boolean force, boolean linkNames) {}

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
    location = repository.location();
    String from = null;
    for (int attempt = 1; ; attempt++) {
      ImportMessages.Followed ours = ours(followed.get(), tip);
      // Two imports of a long history may take thousands of turns, so only attempts at one commit
      // count.
      if (!Objects.equals(from, ours.commit())) {
        from = ours.commit();
        attempt = 1;
      }
      try {
        follow(tip, ours);
        return;
      } catch (Stop refused) {
        // Another import, or an edit, came between. What it did is read, and then judged like any.
        // Its writes can also look like edits, if they came after the vault was asked what it
        // follows.
        boolean overtaken =
            refused.isStale()
                || (refused instanceof CommitImporter.Edited
                    && !ours(followed.get(), tip).equals(ours));
        if (!overtaken || attempt == ATTEMPTS) {
          throw refused;
        }
      }
    }
  }

  /**
   * A clone is known by where it came from, by its first commit, or by holding the last one
   * imported.
   */
  private ImportMessages.Followed ours(List<ImportMessages.Followed> followed, String tip)
      throws IOException {
    String root = repository.isShallow() ? location : repository.root(tip);
    List<ImportMessages.Followed> candidates =
        followed.stream().filter(one -> one.folder().equals(repository.folder())).toList();
    for (ImportMessages.Followed one : candidates) {
      if (one.location().equals(location)
          || one.repository().equals(root)
          || (one.commit() != null && repository.find(one.commit()) != null)) {
        return one;
      }
    }
    return new ImportMessages.Followed(root, location, repository.folder(), null, List.of());
  }

  private void follow(String tip, ImportMessages.Followed followed) throws IOException {
    repositoryId = followed.repository();
    String reached = followed.commit();
    passed.clear();
    summary.paths.clear();
    summary.reached = reached;
    if (tip.equals(reached)) {
      return;
    }
    String known = reached == null ? null : repository.find(reached);
    String jump = firstStep(tip, reached, known);
    try (Checkout checkout = new Checkout(repository, tip, summary::note)) {
      CommitTree tree = new CommitTree(checkout, summary::note);
      Planner planner = new Planner(store, store.digests(vault), followed.skills());
      CommitImporter importer = new CommitImporter(store, vault, tree, planner, options, summary);
      if (known != null) {
        importer.resumeAt(known);
      }
      String start = jump != null ? jump : requireNonNull(known);
      Set<String> touching = repository.touching(start, tip, checkout.watched());
      try (Steps progress =
          reporter.progress(
              "Commits", repository.countAfter(start, tip) + (jump == null ? 0 : 1))) {
        if (jump != null) {
          step(importer, repository.revision(jump), true, tip);
          progress.step();
        }
        repository.forEachAfter(
            start,
            tip,
            commit -> {
              step(importer, commit, touching.contains(commit.id()), tip);
              progress.step();
            });
      }
      summary.findBroken(tree);
    }
  }

  /** The commit that the vault is first made equal to in one step; null if it simply goes on. */
  private @Nullable String firstStep(String tip, @Nullable String reached, @Nullable String known)
      throws IOException {
    String from = options.from == null ? null : repository.require(options.from);
    if (from != null && !repository.leadsTo(tip, from)) {
      throw new Stop(options.from + " is not on the first-parent history of HEAD");
    }
    if (known != null && repository.leadsTo(tip, known)) {
      return from != null && !from.equals(known) && repository.leadsTo(from, known) ? from : null;
    }
    if (known == null && from == null && repository.isShallow()) {
      String oldest = repository.root(tip);
      reporter.remark(
          "note",
          "this is a shallow clone, so the history starts at its oldest commit, "
              + oldest.substring(0, 8));
      return oldest;
    }
    if (reached == null || (known == null && repository.isShallow())) {
      return from != null ? from : repository.root(tip);
    }
    reporter.remark(
        "note",
        "the history no longer leads to "
            + reached.substring(0, 8)
            + ", as after a force-push, so one command makes the vault equal to "
            + tip.substring(0, 8));
    return tip;
  }

  private void step(
      CommitImporter importer, Repository.Revision commit, boolean touches, String tip)
      throws IOException {
    boolean sent = touches && importer.apply(commit, complete -> sourceOf(commit, complete));
    // Commits that change no skill go along with the next command, or at the end in one of their
    // own.
    if (!sent && (commit.id().equals(tip) || passed.size() == Limits.PASSED_COMMITS)) {
      store.writeTogether(
          vault, new ImportMessages.Import(List.of(), sourceOf(commit, true)), false);
    } else if (!sent) {
      passed.add(commit.id());
      summary.walked(false);
      return;
    }
    passed.clear();
    summary.reached = commit.id();
    summary.walked(sent);
  }

  private ImportMessages.NewCommit sourceOf(Repository.Revision commit, boolean complete) {
    return new ImportMessages.NewCommit(
        repositoryId,
        location,
        repository.folder(),
        commit.id(),
        cut(commit.author()),
        commit.authoredAt(),
        cut(commit.subject()),
        List.copyOf(passed),
        complete,
        summary.reached);
  }

  private static String cut(String text) {
    return Wording.cut(text, Limits.NAME_LENGTH).replace('\0', ' ');
  }
}
