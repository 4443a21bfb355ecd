package dev.skillstream.undo;

import dev.skillstream.caller.Caller;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.PurposeNoted;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.diff.UnifiedDiff;
import dev.skillstream.history.Activities;
import dev.skillstream.history.ActivityWords;
import dev.skillstream.history.VersionDiffs;
import dev.skillstream.link.Impacts;
import dev.skillstream.message.Failure;
import dev.skillstream.message.HistoryMessages.Undone;
import dev.skillstream.message.Impact;
import dev.skillstream.message.Membership;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.CommandQueries;
import dev.skillstream.query.CommandQueries.Accepted;
import dev.skillstream.query.CommandQueries.ManualChange;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.report.Wording;
import dev.skillstream.skill.LinkReturns;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a command back, with a new one that restores what it changed in skills, files and manual
 * links.
 */
public record Undoing(Reads reads, Commands commands, SkillWrites skillWrites) {

  private static final String LINKS = "(manual links)";

  /**
   * Undoes, or in a dry run has the undo judged and gives its diff.
   *
   * @param vault null for the personal vault, or without a sequence for any
   * @param sequence null for the caller's latest command that changed skills or links
   */
  public Undone run(Intent intent, @Nullable String vault, @Nullable Integer sequence) {
    Caller caller = intent.caller();
    UndoPlan plan = plan(caller, reading -> find(reading, vault, sequence));
    Outcome outcome;
    try {
      outcome = submit(intent, plan);
    } catch (Failure failure) {
      if (Set.of(Failure.Kind.STALE_VERSION, Failure.Kind.CONFLICT, Failure.Kind.NOT_FOUND)
          .contains(failure.kind())) {
        // Another command may have come between. A new plan names the skills that it changed.
        commands.awaitDecided(Set.of(plan.undone.vaultId()));
        plan(caller, reading -> plan.undone);
      }
      throw failure;
    }
    new LinkReturns(reads, commands).await(intent, plan.restored, plan.undone.time());
    if (!intent.onlyChecks()) {
      return answer(caller, plan.undone, outcome, null, null);
    }
    Impacts.awaitUsers(reads, caller, plan.undone.vaultId());
    return answer(
        caller,
        plan.undone,
        outcome,
        diff(caller, plan, outcome),
        reads.read(caller, reading -> new UndoImpact(reading).of(plan.steps)));
  }

  /** The answer to a retry, whose "latest command" would by now be the undo itself. */
  public Undone repeat(Caller caller, Outcome first) {
    Accepted undone =
        reads.read(
            caller,
            reading -> {
              Accepted undo = numbered(reading, first.getVaultId(), first.getSequence());
              return numbered(reading, undo.vaultId(), undo.undoes());
            });
    return answer(caller, undone, first, null, null);
  }

  private UndoPlan plan(Caller caller, Function<Reading, Accepted> undone) {
    return reads
        .budget()
        .composing(
            () -> reads.read(caller, reading -> new UndoPlan(reading, undone.apply(reading))));
  }

  private static Accepted find(
      Reading reading, @Nullable String vault, @Nullable Integer sequence) {
    Caller caller = reading.caller();
    CommandQueries queries = reading.tables().commands();
    if (sequence == null) {
      return caller.scope(vault).stream()
          .flatMap(id -> Stream.ofNullable(queries.latestBy(id, caller.id(), caller.vaultIds())))
          .max(Comparator.comparing(Accepted::time))
          .orElseThrow(
              () ->
                  Failure.at(
                      Failure.Kind.NOT_FOUND,
                      "sequence",
                      "You have made no change to undo",
                      "give the number of a command from `skillstream activity`"));
    }
    return numbered(reading, vault, sequence);
  }

  private static Accepted numbered(Reading reading, @Nullable String vault, long sequence) {
    Membership where = reading.caller().vault(vault);
    Accepted command = reading.tables().commands().find(where.id(), sequence);
    if (command == null) {
      throw Failure.at(
          Failure.Kind.NOT_FOUND,
          "sequence",
          "The vault " + where.slug() + " has no command " + sequence,
          "each vault counts its own commands; `skillstream activity --vault VAULT` lists them");
    }
    return command;
  }

  /**
   * One command, and one more for each link into another vault that has to be added besides. Only a
   * producer's command can have removed such a link together with other changes.
   */
  private Outcome submit(Intent intent, UndoPlan plan) {
    Accepted undone = plan.undone;
    List<CommandBuilder> all = new ArrayList<>();
    if (!plan.changes.isEmpty()) {
      // An old text may mention a skill that has gone since.
      CommandBuilder command = intent.command(undone.vaultId()).keepBrokenMentions(true);
      plan.changes.forEach(command::add);
      all.add(command);
    }
    for (ManualChange link : plan.crossing) {
      Intent own =
          all.isEmpty() ? intent : new Intent(intent.caller(), null, null, intent.dryRun(), null);
      all.add(own.command(link.targetVaultId()).add(UndoPlan.addition(link)));
    }
    if (intent.proposal() != null && all.size() > 1) {
      throw Failure.invalid(
          "propose",
          "This undo takes several commands, for its links into other vaults, so it cannot be one"
              + " proposal");
    } else if (intent.onlyChecks() && plan.changes.isEmpty()) {
      // A link's dry run ends in the target's vault, which does not know who may write here.
      commands.run(intent, undone.vaultId(), unchanged(plan.crossing.get(0)));
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (CommandBuilder command : all) {
      command.add(
          new PurposeNoted(
              undone.sequence(), undone.rewrittenReferences(), undone.rewrittenSkills()));
      List<Outcome> steps = commands.runSteps(intent.caller(), command);
      outcomes.add(steps.get(steps.size() - 1));
    }
    return outcomes.get(0);
  }

  private static SkillUpdated unchanged(ManualChange link) {
    return SkillUpdated.newBuilder().setSkillId(link.sourceSkillId()).build();
  }

  private Undone answer(
      Caller caller,
      Accepted undone,
      Outcome outcome,
      @Nullable String diff,
      @Nullable Impact impact) {
    return new Undone(
        skillWrites.effect(caller, outcome, impact),
        caller.vault(undone.vaultId()).slug(),
        reads.read(
            caller, reading -> new Activities(reading).of(undone.vaultId(), undone.sequence())),
        diff);
  }

  private String diff(Caller caller, UndoPlan plan, Outcome judged) {
    String links = reads.read(caller, reading -> linkDiff(reading, plan, judged));
    try {
      return VersionDiffs.ofSkills(reads, caller, plan.steps) + links;
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.TOO_LARGE) {
        throw failure;
      }
      return "The texts of "
          + Wording.count(plan.steps.size(), "skill")
          + " are too large to compare\n"
          + links;
    }
  }

  /** The manual links that the decider would remove and add. */
  private static String linkDiff(Reading reading, UndoPlan plan, Outcome judged) {
    ActivityWords words = new ActivityWords(reading, plan.undone);
    Set<String> removed = new TreeSet<>();
    Set<String> added = new TreeSet<>();
    for (LinkDelta delta : judged.getDeltas().stream().map(reading.caller()::censored).toList()) {
      removed.addAll(manualLines(words, delta.getSource(), delta.getRemoved()));
      added.addAll(manualLines(words, delta.getSource(), delta.getAdded()));
    }
    plan.crossing.forEach(
        link -> added.add(line(words, link.source(), link.target(), link.kind(), link.note())));
    return UnifiedDiff.of(LINKS, String.join("", removed), String.join("", added));
  }

  private static List<String> manualLines(ActivityWords words, Node source, List<Link> links) {
    return links.stream()
        .filter(link -> link.getOrigin().equals(Reserved.MANUAL_ORIGIN))
        .map(link -> line(words, source, link.getTarget(), link.getKind(), link.getNote()))
        .toList();
  }

  private static String line(
      ActivityWords words, Node source, Node target, String kind, @Nullable String note) {
    return words.nameOf(source)
        + " -> "
        + words.nameOf(target)
        + " ["
        + kind
        + "]"
        + (note == null ? "" : " " + note)
        + "\n";
  }
}
