package dev.skillstream.decider;

import dev.skillstream.command.ChangesProposed;
import dev.skillstream.command.PurgeExpected;
import dev.skillstream.command.PurposeNoted;
import dev.skillstream.command.VersionExpected;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.fact.PurposeRecorded;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Ids;
import java.util.List;

/**
 * What an undo needs beyond the ordinary changes that it is made of: a condition on a deleted
 * skill, and a note of what the command is for.
 */
record UndoRules(PendingDecision pending) {

  static boolean changesNothing(Object change) {
    return change instanceof VersionExpected
        || change instanceof PurgeExpected
        || change instanceof PurposeNoted
        || change instanceof ChangesProposed;
  }

  /**
   * A note at the end of a command may follow even a change that must otherwise be alone, and so
   * may the mark of a proposal.
   */
  static List<Object> withoutNote(List<Object> changes) {
    return withoutLast(withoutLast(changes, ChangesProposed.class), PurposeNoted.class);
  }

  private static List<Object> withoutLast(List<Object> changes, Class<?> type) {
    int last = changes.size() - 1;
    return last > 0 && type.isInstance(changes.get(last)) ? changes.subList(0, last) : changes;
  }

  /** Runs after the rules for skills and links. */
  void decide() {
    pending.each(VersionExpected.class, this::requireVersion);
    pending.each(PurposeNoted.class, this::record);
  }

  private void requireVersion(VersionExpected expected, int position) {
    String id = pending.report(position, Ids.normal(expected.getSkillId()));
    SkillWritten skill = pending.state.skill(id);
    SkillRemoved gone = pending.state.goneSkill(id);
    int version = skill != null ? skill.getVersion() : gone != null ? gone.getVersion() : 0;
    if (version != expected.getVersion()) {
      pending.problems.add(
          ProblemCode.STALE_VERSION,
          "version",
          "the skill is at version " + version + ", not " + expected.getVersion());
    }
  }

  private void record(PurposeNoted note, int position) {
    Long undoes = note.getUndoes();
    if (position != withoutLast(pending.command.getChanges(), ChangesProposed.class).size() - 1) {
      pending.problems.invalid("changes", "a PurposeNoted must be the last change of its command");
    } else if (note.getReferences() < 0 || note.getSkills() < 0) {
      pending.problems.invalid("references", "references and skills cannot be negative");
    } else if (pending.continuesElsewhere()) {
      // The number is one of the vault in which the command ends.
      pending.passOn(note);
    } else if (undoes != null && (undoes < 1 || undoes >= pending.sequence)) {
      pending.problems.notFound("undoes", "this vault has no command " + undoes);
    } else if (pending.hasEvent(SkillWritten.class, SkillRemoved.class, LinkDelta.class)) {
      pending.establish(new PurposeRecorded(undoes, note.getReferences(), note.getSkills()));
    }
  }
}
