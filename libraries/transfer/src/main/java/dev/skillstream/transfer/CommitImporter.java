package dev.skillstream.transfer;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.naming.Scopes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Makes a vault equal to one commit after another. A skill that is invalid, refused or edited in
 * the store stays as it is, and the others go on.
 */
record CommitImporter(
    CommitReader reader, GitImporter.Options options, boolean shallow, GitSummary summary) {
  /** Takes the commit that the vault has reached, and writes nothing. */
  void resumeAt(String commit) throws IOException {
    reader.resumeAt(commit);
    Plan plan = newPlan();
    for (Source source : sources()) {
      if (source.follows() && source.stored() != null) {
        summary.paths.put(source.path(), plan.compare(source, other -> false).linked().paths());
      }
    }
  }

  /**
   * Returns whether the commit changed anything, and so was sent.
   *
   * @param last whether the run ends with it, so that force also takes the skills it did not change
   */
  boolean apply(CommitWriter writer, boolean last) throws IOException {
    CommitReader.Read read = reader.read(writer.commit().id());
    List<Tracked> deleted = new ArrayList<>();
    for (Tracked skill : read.gone()) {
      if (!skill.owned || skill.stored == null) {
        summary.gone(skill);
        planner().forget(skill);
      } else if (skill.edited
          ? options.force().covers(skill)
          : (!writer.repeats() || skill.isAhead())) {
        deleted.add(skill);
      }
    }
    for (Tracked skill : planner().held()) {
      Source source = skill.source;
      if (source != null
          && source.fault == null
          && options.force().covers(skill)
          && (last || read.changed().contains(source.path()))) {
        overrule(skill, source);
      }
    }
    // A later shallow clone could not look back to see that git had caught up with an edit.
    for (Source source : shallow && !writer.repeats() ? sources() : List.<Source>of()) {
      if (source.skill != null && source.skill.owned && source.skill.isAhead()) {
        source.receipt = writer.commit().id();
      }
    }
    Map<Path, Map<Path, Boolean>> paths = new HashMap<>();
    boolean sent = writer.write(deleted, going -> survey(read.changed(), going, paths));
    paths.forEach(summary::linked);
    summary.paths.keySet().retainAll(planner().sources.keySet());
    for (Source source : sources()) {
      source.behind &= !source.follows();
      summary.tellIfLeftOut(writer.commit(), source);
    }
    return sent;
  }

  private void overrule(Tracked skill, Source source) {
    // What was purged cannot be restored, so the folder becomes a new skill.
    if (skill.item() == null) {
      planner().forget(skill);
      source.is(null);
    }
    skill.edited = false;
    source.behind = true;
  }

  /** Plans the folders that differ, and puts the paths that each one read names into a map. */
  private Plan survey(Set<Path> changed, List<Tracked> going, Map<Path, Map<Path, Boolean>> paths)
      throws IOException {
    planner().assignSlugs(going);
    Set<Path> moving = new HashSet<>(changed);
    Set<String> plugins = new HashSet<>();
    List<Source> following = sources().stream().filter(Source::follows).toList();
    for (Source source : following) {
      if (source.behind) {
        source.followFiles(reader.store());
        moving.add(source.path());
        plugins.add(source.folder.plugin());
      }
    }
    plugins.remove(Scopes.NO_PLUGIN);
    Plan plan = newPlan();
    paths.clear();
    for (Source source : following) {
      // A link that now leads somewhere, or no longer does, changes a folder that was not touched.
      if (source.behind
          || (options.linkNames() && !moving.isEmpty())
          || leadsInto(source, moving)
          || lacksPlugin(source, plugins)) {
        Plan.Comparison comparison = plan.compare(source, other -> true);
        paths.put(source.path(), comparison.linked().paths());
        if (comparison.write() != null && summary.maySend(source, comparison.write())) {
          plan.add(comparison, CommandSize.of(comparison));
        }
      }
    }
    return plan;
  }

  private boolean leadsInto(Source source, Set<Path> changed) {
    return summary.paths.getOrDefault(source.path(), Map.of()).keySet().stream()
        .flatMap(FolderWalk::upFrom)
        .anyMatch(changed::contains);
  }

  /**
   * Release 0.3.0 stored no plugin. Its skills learn theirs together with the first of them that
   * changes, or the names among them would no longer resolve.
   */
  private static boolean lacksPlugin(Source source, Set<String> plugins) {
    return plugins.contains(source.folder.plugin())
        && source.skill != null
        && source.skill.plugin() == null;
  }

  private Plan newPlan() {
    return new Plan(reader.store(), planner(), options.linkNames(), null);
  }

  private Planner planner() {
    return reader.planner();
  }

  private Collection<Source> sources() {
    return planner().sources.values();
  }
}
