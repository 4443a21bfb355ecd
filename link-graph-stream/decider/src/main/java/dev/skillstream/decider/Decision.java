package dev.skillstream.decider;

import dev.skillstream.command.Command;
import dev.skillstream.event.Event;
import dev.skillstream.outcome.OutcomeWarning;
import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.outcome.SkillVersion;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the decider makes of a command. */
public sealed interface Decision {
  /**
   * The command holds.
   *
   * @param events empty if it changes nothing
   * @param ids for each change, the id of what it made or changed
   * @param followUp the command that finishes the work in another vault
   * @param notices commands for other vaults that no one waits for
   * @param versions of the skills that the command was about
   */
  record Accepted(
      List<Event> events,
      List<String> ids,
      @Nullable Command followUp,
      List<Command> notices,
      List<SkillVersion> versions,
      List<OutcomeWarning> warnings)
      implements Decision {}

  /**
   * Nothing changes.
   *
   * @param problems as many as fit in an outcome
   * @param changes for each problem, the position of the change that it is about, or -1
   * @param count how many there are
   */
  record Rejected(List<Problem> problems, List<Integer> changes, int count) implements Decision {
    public static Rejected because(ProblemCode code, String message) {
      return new Rejected(
          List.of(new Problem(code, message, null, null, null, null, null)), List.of(-1), 1);
    }
  }
}
