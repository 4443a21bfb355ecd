package dev.skillstream.decider;

import dev.skillstream.command.Command;
import dev.skillstream.event.Event;
import dev.skillstream.outcome.FollowUp;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.OutcomeDetails;
import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.outcome.Status;
import dev.skillstream.value.BrokenMention;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Limits;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Writes a decision as the outcome that its sender gets, small enough for one record. */
public final class Outcomes {
  private static final int MAX_BROKEN = 500;
  private static final int PREVIEW_SIZE = 300 * Limits.KIB;
  private static final int DELTA_OVERHEAD = 1_500;
  private static final int MAX_ECHO = 256;
  private static final List<ProblemCode> BY_WEIGHT =
      List.of(
          ProblemCode.FORBIDDEN,
          ProblemCode.NOT_FOUND,
          ProblemCode.STALE_VERSION,
          ProblemCode.TOO_LARGE,
          ProblemCode.INVALID,
          ProblemCode.CONFLICT);

  private Outcomes() {}

  /**
   * The outcome of a decision.
   *
   * @param sequence the vault's sequence once the decision has been carried out
   */
  public static Outcome of(Command command, Decision decision, long sequence, Instant now) {
    Outcome outcome =
        unchanged(
            echo(command.getVaultId()),
            command.getCommandId(),
            now,
            echo(command.getActor()),
            sequence);
    outcome.setRequestHash(
        command.getRequestHash() == null ? null : echo(command.getRequestHash()));
    if (decision instanceof Decision.Rejected rejected) {
      outcome.setStatus(Status.REJECTED);
      outcome.setProblems(rejected.problems());
      outcome.setProblemCount(rejected.count());
      outcome.setCode(
          rejected.problems().stream()
              .map(Problem::getCode)
              .min(Comparator.comparingInt(BY_WEIGHT::indexOf))
              .orElseThrow());
    } else if (decision instanceof Decision.Accepted accepted) {
      describe(accepted, command.getDryRun(), outcome);
    }
    return outcome;
  }

  /** The outcome of a command that was accepted and did nothing, for the caller to fill in. */
  public static Outcome unchanged(
      String vaultId, String commandId, Instant time, String actor, long sequence) {
    return new Outcome(
        commandId,
        vaultId,
        actor,
        Status.ACCEPTED,
        time,
        sequence,
        false,
        new ArrayList<>(),
        null,
        List.of(),
        0,
        new ArrayList<>(),
        0,
        new ArrayList<>(),
        0,
        null,
        null);
  }

  /** What the outcome's schema has no field for. */
  public static OutcomeDetails detailsOf(Decision decision) {
    return decision instanceof Decision.Accepted accepted
        ? new OutcomeDetails(false, accepted.versions(), List.of(), accepted.warnings())
        : new OutcomeDetails(false, List.of(), ((Decision.Rejected) decision).changes(), List.of());
  }

  private static void describe(Decision.Accepted accepted, boolean dryRun, Outcome outcome) {
    outcome.setIds(accepted.ids());
    outcome.setChanged(!accepted.events().isEmpty());
    if (accepted.followUp() != null && !dryRun) {
      outcome.setFollowUp(
          new FollowUp(accepted.followUp().getVaultId(), accepted.followUp().getCommandId()));
    }
    long previewSize = 0;
    for (Event event : accepted.events()) {
      outcome.setTime(event.getTime());
      if (event.getBody() instanceof BrokenMention broken && broken.getCount() > 0) {
        outcome.setBrokenCount(outcome.getBrokenCount() + 1);
        if (outcome.getBrokenCount() <= MAX_BROKEN) {
          outcome.getBroken().add(broken);
        }
      } else if (event.getBody() instanceof LinkDelta delta) {
        outcome.setDeltaCount(outcome.getDeltaCount() + 1);
        if (dryRun) {
          previewSize +=
              DELTA_OVERHEAD
                  + Stream.concat(delta.getAdded().stream(), delta.getRemoved().stream())
                      .mapToInt(LinkChanges::sizeOf)
                      .sum();
          if (previewSize <= PREVIEW_SIZE) {
            outcome.getDeltas().add(delta);
          }
        }
      }
    }
  }

  public static String echo(String value) {
    return value.length() <= MAX_ECHO ? value : Problems.shorten(value);
  }
}
