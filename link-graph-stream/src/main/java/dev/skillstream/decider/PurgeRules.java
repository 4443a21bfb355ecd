package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.SkillPurged;
import dev.skillstream.event.ContentErased;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.state.VaultState;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Purges;
import java.util.Map;

/** Erases every content and field of a skill that its current version does not use. */
record PurgeRules(Proposal proposal) {
  void decide(SkillPurged change, int position) {
    VaultState state = proposal.state;
    String id = Ids.normal(change.getSkillId());
    SkillWritten skill = state.skill(id);
    SkillRemoved gone = state.goneSkill(id);
    int kept = skill != null ? skill.getVersion() : gone != null ? gone.getVersion() + 1 : 0;
    if (kept == 0) {
      proposal.problems.notFound("skillId", "Skill not found: " + Problems.quote(id));
      return;
    }
    Map<String, Integer> unused = state.contents(proposal.report(position, id));
    if (skill != null) {
      unused.remove(skill.getMarkdown().getHash());
    }
    state
        .paths(id)
        .keySet()
        .forEach(
            resourceId ->
                unused.remove(requireNonNull(state.resource(resourceId)).getContent().getHash()));
    unused.forEach((hash, chunks) -> proposal.add(new ContentErased(id, hash, chunks)));
    if (kept > state.firstUnpurgedVersion(id)) {
      proposal.add(Purges.ofFieldsBefore(id, kept));
    }
  }
}
