package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.Validation;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillView;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads one commit after another beside a vault: which skill each folder is, whether it is valid,
 * and whether it holds what was edited in the store. It writes nothing.
 */
record CommitReader(SkillStore store, CommitTree tree, Planner planner) {
  /**
   * What a commit did.
   *
   * @param changed the folders that came, went or changed
   * @param gone the skills that have no folder
   */
  record Read(Set<Path> changed, List<Tracked> gone) {}

  /** Takes the commit that the vault has reached. */
  void resumeAt(String commit) throws IOException {
    Read read = read(commit, true);
    read.gone.stream().filter(skill -> skill.stored == null).forEach(planner::forget);
    for (Source source : planner.sources.values()) {
      Tracked skill = source.skill;
      source.behind =
          skill == null || skill.stored == null || skill.isAhead() || source.isRenamed();
    }
    planner.assignSlugs(List.of());
  }

  Read read(String commit) throws IOException {
    return read(commit, false);
  }

  private Read read(String commit, boolean reached) throws IOException {
    Set<Path> changed = tree.moveTo(commit);
    List<Source> came = tree.sourcesAt(changed);
    List<Tracked> gone = planner.match(changed, came, new Claims(tree::ageOf), reached);
    for (Source source : came) {
      source.fault = faultOf(source.folder);
    }
    Plan plan = new Plan(store, planner, false, null);
    for (Source source : came) {
      Tracked skill = source.skill;
      if (skill != null && skill.edited && holdsTheEditOf(source, skill, plan)) {
        skill.edited = false;
        skill.slug = requireNonNull(skill.stored).slug();
      }
    }
    for (Tracked skill : gone) {
      skill.edited = skill.edited && !isAsMirrored(skill);
    }
    return new Read(changed, gone);
  }

  /** What would keep a plain import from storing a folder; null if nothing would. */
  private static @Nullable Finding faultOf(SkillFolder folder) throws IOException {
    Manifest manifest = Manifest.in(folder.root());
    return manifest != null && manifest.isInstalled()
        ? Finding.skipped("it is an installed copy", "")
        : Validation.firstError(folder);
  }

  private boolean holdsTheEditOf(Source source, Tracked skill, Plan plan) throws IOException {
    SkillDigest stored = skill.stored;
    if (stored == null) {
      return false;
    } else if (source.fault == null && plan.compare(source, other -> true).write() == null) {
      return true;
    }
    return (stored.slug().equals(skill.slug) || Slugs.fits(stored.item(), source))
        && holds(source, skill, stored.version());
  }

  /** Whether a folder holds all that the store did to its skill, up to a version. */
  boolean holds(Source source, Tracked skill, int version) throws IOException {
    SkillView base = skill.version(skill.mirrored);
    SkillView then = skill.version(version);
    if (then == null) {
      return false;
    }
    StoreEdit edit = StoreEdit.between(store, base, then, source, planner.sources.values());
    return base == null ? edit.makes(source.folder) : edit.isIn(source.folder);
  }

  /** An edit that was taken back is none. */
  private boolean isAsMirrored(Tracked skill) {
    SkillView base = skill.stored == null ? null : skill.version(skill.mirrored);
    SkillView now = base == null ? null : skill.version(requireNonNull(skill.stored).version());
    return now != null
        && now.slug().equals(skill.slug)
        && StoreEdit.between(store, base, now, null, List.of()).changes().isEmpty();
  }
}
