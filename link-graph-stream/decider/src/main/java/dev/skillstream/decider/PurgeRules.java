package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.PurgeExpected;
import dev.skillstream.command.SkillPurged;
import dev.skillstream.event.ContentErased;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.state.VaultState;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Purges;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Erases every content and field of a skill that its current version does not use. */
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
    return erased;
  }

  /** A purge leaves the version as it is, so an expected version would not notice one. */
  private void requireNoLaterPurge(PurgeExpected expected, int position) {
    String id = pending.report(position, Ids.normal(expected.getSkillId()));
    if (pending.state.firstUnpurgedVersion(id) > expected.getFirstKeptVersion()) {
      pending.problems.conflict(
          "skillId",
          "the skill was purged while this command was on its way, so nothing was written back");
    }
  }

  private boolean purge(SkillPurged change, int position) {
    VaultState state = pending.state;
    String id = Ids.normal(change.getSkillId());
    SkillWritten skill = state.skill(id);
    SkillRemoved gone = state.goneSkill(id);
    int kept = skill != null ? skill.getVersion() : gone != null ? gone.getVersion() + 1 : 0;
    if (kept == 0) {
      pending.problems.noSuch("skillId", "Skill", id);
      return false;
    }
    Map<String, Integer> unused = state.contents(pending.report(position, id));
    if (skill != null) {
      unused.remove(skill.getMarkdown().getHash());
    }
    state
        .paths(id)
        .keySet()
        .forEach(
            resourceId ->
                unused.remove(requireNonNull(state.resource(resourceId)).getContent().getHash()));
    unused.forEach((hash, chunks) -> pending.add(new ContentErased(id, hash, chunks)));
    boolean hasOldFields = kept > state.firstUnpurgedVersion(id);
    if (hasOldFields) {
      pending.add(Purges.ofFieldsBefore(id, kept));
    }
    return hasOldFields || !unused.isEmpty();
  }
}
