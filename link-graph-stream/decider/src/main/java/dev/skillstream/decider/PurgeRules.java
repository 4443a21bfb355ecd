package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.PurgeExpected;
import dev.skillstream.command.SkillPurged;
import dev.skillstream.command.VersionsPurged;
import dev.skillstream.event.ContentErased;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.state.VaultState;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Purges;
import dev.skillstream.wire.VersionRanges;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Erases what a skill's past versions hold, or some of them, and never what it holds now. */
record PurgeRules(PendingDecision pending) {
  /** Returns the ids of the skills that had something to erase. */
  List<String> decide() {
    List<String> erased = new ArrayList<>();
    pending.each(PurgeExpected.class, this::requireNoLaterPurge);
    pending.each(
        SkillPurged.class,
        (change, position) -> {
          if (purge(change, position)) {
            erased.add(pending.reported(position));
          }
        });
    pending.each(
        VersionsPurged.class,
        (change, position) -> {
          if (purgeVersions(change, position)) {
            erased.add(pending.reported(position));
          }
        });
    return erased;
  }

  /** A purge leaves the version as it is, so an expected version would not notice one. */
  private void requireNoLaterPurge(PurgeExpected expected, int position) {
    String id = pending.report(position, Ids.normal(expected.getSkillId()));
    if (markOf(id) > expected.getFirstKeptVersion()) {
      pending.problems.conflict(
          "skillId",
          "the skill was purged while this command was on its way, so nothing was written back");
    }
  }

  /** Every purge that erases fields raises it. */
  private int markOf(String id) {
    return pending.state.firstUnpurgedVersion(id) + pending.state.purgedRanges(id).size();
  }

  private boolean purge(SkillPurged change, int position) {
    String id = pending.report(position, Ids.normal(change.getSkillId()));
    int kept = firstVersionToKeep(id);
    if (kept == 0) {
      return false;
    }
    Map<String, Integer> unused = unusedContents(id);
    unused.forEach((hash, chunks) -> pending.add(new ContentErased(id, hash, chunks)));
    boolean hasOldFields = kept > pending.state.firstUnpurgedVersion(id);
    if (hasOldFields) {
      pending.add(Purges.ofFieldsBefore(id, kept));
    }
    return hasOldFields || !unused.isEmpty();
  }

  private boolean purgeVersions(VersionsPurged change, int position) {
    String id = pending.report(position, Ids.normal(change.getSkillId()));
    int kept = firstVersionToKeep(id);
    VersionRanges versions = VersionRanges.parse(change.getVersions());
    if (versions == null) {
      pending.problems.invalid("versions", "versions " + VersionRanges.RULE);
      return false;
    } else if (kept == 0 || !arePast(versions, change.getExpectedVersion(), id, kept)) {
      return false;
    } else if (markOf(id) > change.getFirstKeptVersion()) {
      pending.problems.conflict(
          "skillId", "another purge of the skill came between; run this one again");
      return false;
    }
    Map<String, Integer> unused = unusedContents(id);
    List<ContentErased> erased = new ArrayList<>();
    for (String hash : new LinkedHashSet<>(change.getHashes())) {
      Integer chunks = unused.get(hash);
      if (chunks != null) {
        erased.add(new ContentErased(id, hash, chunks));
      } else if (pending.state.hasContent(id, hash)) {
        pending.problems.invalid("hashes", "the present version holds " + hash);
      }
    }
    Set<String> earlier = pending.state.purgedRanges(id);
    versions.ranges().stream()
        .map(range -> Purges.ofFieldsOf(id, range))
        .filter(fields -> !earlier.contains(fields.getHash()))
        .forEach(erased::add);
    erased.forEach(pending::add);
    return !erased.isEmpty();
  }

  /** A version that the sender has not seen may hold one of the hashes again. */
  private boolean arePast(VersionRanges versions, int expected, String id, int kept) {
    int latest = pending.state.hasSkill(id) ? kept : kept - 1;
    if (expected != latest) {
      pending.problems.add(
          ProblemCode.STALE_VERSION,
          "expectedVersion",
          "the skill is at version " + latest + ", not " + expected);
    } else if (versions.last() > latest) {
      pending.problems.invalid(
          "versions", "the skill has no version " + versions.last() + "; its latest is " + latest);
    } else if (versions.last() == kept) {
      pending.problems.invalid(
          "versions", "version " + kept + " is the present one; change or delete the skill first");
    }
    return pending.problems.isEmpty();
  }

  /** The present one, or for a deleted skill the next. 0, with a problem, if there is no skill. */
  private int firstVersionToKeep(String id) {
    SkillWritten skill = pending.state.skill(id);
    SkillRemoved gone = pending.state.goneSkill(id);
    int kept = skill != null ? skill.getVersion() : gone != null ? gone.getVersion() + 1 : 0;
    if (kept == 0) {
      pending.problems.noSuch("skillId", "Skill", id);
    }
    return kept;
  }

  /** How many chunks each content has that the present version does not use, by hash. */
  private Map<String, Integer> unusedContents(String id) {
    VaultState state = pending.state;
    Map<String, Integer> unused = state.contents(id);
    SkillWritten skill = state.skill(id);
    if (skill != null) {
      unused.remove(skill.getMarkdown().getHash());
    }
    state
        .paths(id)
        .keySet()
        .forEach(
            resourceId ->
                unused.remove(requireNonNull(state.resource(resourceId)).getContent().getHash()));
    return unused;
  }
}
