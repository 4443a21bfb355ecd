package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.Validation;
import dev.skillstream.git.Repository;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes a vault equal to one commit after another, each in one command unless it is past the limits
 * of one. A skill that is invalid or refused keeps its last good version.
 */
record CommitImporter(
    SkillStore store,
    String vault,
    CommitTree tree,
    Planner planner,
    GitImporter.Options options,
    GitSummary summary) {
  /** Gives the source of each command; its argument says whether the commit ends with that one. */
  interface Provenance {
    ImportMessages.NewCommit next(boolean complete);
  }

  /** Takes the commit that the vault has reached, and writes nothing. */
  void resumeAt(String commit) throws IOException {
    tree.moveTo(commit);
    List<Source> sources = tree.sourcesAt(tree.folders().keySet());
    planner.match(Set.of(), sources, true);
    for (Source source : sources) {
      if (source.stored() == null || faultOf(source.folder) != null) {
        planner.sources.remove(source.path());
      }
    }
    Plan plan = newPlan();
    for (Source source : planner.sources.values()) {
      Plan.Comparison comparison = plan.compare(source, other -> false);
      summary.paths.put(source.path(), comparison.linked().paths());
      // An edit that was taken back, or that the repository has made too, is none.
      requireNonNull(source.skill).edited &= comparison.write() != null;
    }
  }

  /** Returns whether the commit changed anything, and so was sent. */
  boolean apply(Repository.Revision commit, Provenance provenance) throws IOException {
    Set<Path> changed = tree.moveTo(commit.id());
    List<Source> came = tree.sourcesAt(changed);
    List<Tracked> gone = planner.match(changed, came, true);
    for (Source source : came) {
      Finding fault = faultOf(source.folder);
      if (fault != null) {
        leaveOut(commit, source, fault);
      } else if (source.stored() == null) {
        requireUnedited(commit, source.skill);
      } else {
        source.followFiles(store);
      }
    }
    List<Tracked> deleted =
        gone.stream().filter(skill -> skill.owned && skill.stored != null).toList();
    deleted.forEach(skill -> requireUnedited(commit, skill));
    Set<String> taken = planner.keptSlugs(changed, gone);
    for (Source source : came) {
      if (planner.sources.containsKey(source.path()) && taken.contains(source.slug)) {
        String clash = "another skill of the vault has the slug \"" + source.slug + "\"";
        leaveOut(commit, source, Finding.error("duplicate-slug", clash, null, null));
      }
    }
    boolean sent = sendAccepted(commit, changed, deleted, provenance);
    gone.forEach(summary::gone);
    gone.forEach(planner::forget);
    summary.paths.keySet().retainAll(planner.sources.keySet());
    return sent;
  }

  /** What would keep a plain import from storing a folder; null if nothing would. */
  private static @Nullable Finding faultOf(SkillFolder folder) throws IOException {
    Manifest manifest = Manifest.in(folder.root());
    return manifest != null && manifest.isInstalled()
        ? Finding.skipped("it is an installed copy", "")
        : Validation.firstError(folder);
  }

  private void leaveOut(Repository.Revision commit, Source source, Finding fault) {
    planner.sources.remove(source.path());
    summary.invalid(commit, source, fault);
  }

  /** Leaves out what the server refuses, and tries again. Returns whether anything was sent. */
  private boolean sendAccepted(
      Repository.Revision commit, Set<Path> changed, List<Tracked> deleted, Provenance provenance)
      throws IOException {
    while (true) {
      Plan plan = newPlan();
      Map<Path, Map<Path, Boolean>> paths = survey(commit, changed, plan);
      List<Source> due = plan.due();
      boolean changes = !due.isEmpty() || !deleted.isEmpty();
      try {
        if (changes) {
          send(plan, deleted, provenance);
        }
        paths.forEach(summary::linked);
        return changes;
      } catch (Stop refused) {
        if (refused.wouldHitEverySkill() || refused.isStale()) {
          throw refused;
        }
        // The commit must stay one command, so the cause is sought in dry runs.
        plan.isolate(
            Plan.apart(due), some -> probe(plan, some), one -> probeAlone(commit, plan, one));
        if (plan.due().size() == due.size()) {
          throw refused;
        }
      }
    }
  }

  /** Adds the folders that differ to the plan. Returns the paths that each one read names. */
  private Map<Path, Map<Path, Boolean>> survey(
      Repository.Revision commit, Set<Path> changed, Plan plan) throws IOException {
    Map<Path, Map<Path, Boolean>> paths = new HashMap<>();
    for (Source source : planner.sources.values()) {
      Tracked skill = source.skill;
      // A link that now leads somewhere, or no longer does, changes a folder that was not touched.
      if (!changed.contains(source.path())
          && ((skill != null && skill.edited)
              || !(options.linkNames() || leadsInto(source, changed)))) {
        continue;
      }
      Plan.Comparison comparison = plan.compare(source, other -> true);
      paths.put(source.path(), comparison.linked().paths());
      if (comparison.write() != null) {
        requireUnedited(commit, skill);
        plan.add(comparison, CommandSize.of(comparison));
      } else if (skill != null) {
        skill.edited = false;
      }
    }
    return paths;
  }

  private boolean leadsInto(Source source, Set<Path> changed) {
    return summary.paths.getOrDefault(source.path(), Map.of()).keySet().stream()
        .flatMap(FolderWalk::upFrom)
        .anyMatch(changed::contains);
  }

  private void send(Plan plan, List<Tracked> deleted, Provenance provenance) throws IOException {
    // Deletions go in commands of their own if the rest needs the room.
    List<Tracked> waiting = new ArrayList<>(deleted);
    CommandSize rest = plan.sizeOf(plan.due());
    while (!waiting.isEmpty()
        && !rest.plus(new CommandSize(waiting.size(), 0)).fits(CommandSize.COMMAND)) {
      List<Tracked> some =
          waiting.subList(0, Math.min(waiting.size(), (int) CommandSize.COMMAND.changes()));
      new JointUpload(some).send(store, vault, provenance.next(false), false);
      some.clear();
    }
    plan.putRenamesFirst();
    List<List<Source>> groups = new ArrayList<>();
    for (List<Source> group : Plan.flat(plan.waves())) {
      groups.addAll(
          plan.sizeOf(group).fits(CommandSize.COMMAND) ? List.of(group) : Plan.apart(group));
    }
    Deque<List<Source>> parts = new ArrayDeque<>();
    plan.pack(groups, CommandSize.COMMAND).forEach(part -> parts.add(Plan.flat(part)));
    Set<Source> revisited = new HashSet<>();
    do {
      List<Source> part = requireNonNullElse(parts.poll(), List.of());
      JointUpload upload = new JointUpload(waiting).with(plan, part);
      waiting.clear();
      List<Source> again = upload.incomplete.stream().filter(revisited::add).toList();
      if (!again.isEmpty()) {
        parts.add(again);
      }
      Map<String, SkillDigest> written =
          upload.send(store, vault, provenance.next(parts.isEmpty()), false);
      for (Source source : part) {
        SkillDigest stored = written.get(source.slug);
        if (stored != null) {
          summary.written(source.stored(), stored, planner.isBuried(source.slug));
          planner.written(source, stored);
        }
      }
    } while (!parts.isEmpty());
  }

  private void probe(Plan plan, List<Source> sources) throws IOException {
    new JointUpload(List.of())
        .with(plan, sources.stream().map(Source::probe).toList())
        .send(store, vault, null, true);
  }

  private void probeAlone(Repository.Revision commit, Plan plan, Source source) throws IOException {
    try {
      probe(plan, List.of(source));
    } catch (Stop refused) {
      if (refused.wouldHitEverySkill()) {
        throw refused;
      }
      leaveOut(commit, source, refused.findings().get(0));
    }
  }

  private void requireUnedited(Repository.Revision commit, @Nullable Tracked skill) {
    if (skill != null && skill.edited && !options.force()) {
      throw new Edited(
          skill.slug
              + (skill.owned
                  ? " was edited in the store"
                  : " is in the vault, but not from this repository")
              + ", and commit "
              + commit.id().substring(0, 8)
              + " would overwrite it, so the import stopped before that commit; bring the change"
              + " into git, or pass --force to let git win (the store's version stays in the"
              + " history)");
    }
  }

  private Plan newPlan() {
    return new Plan(store, planner, tree.folders().values(), options.linkNames(), null);
  }

  /** A commit would overwrite a version that did not come from the repository. */
  static final class Edited extends Stop {
    private static final long serialVersionUID = 1;

    private Edited(String message) {
      super(message);
    }
  }
}
