package dev.skillstream.decider;

import dev.skillstream.command.ChangesProposed;
import dev.skillstream.command.ChangesSentAhead;
import dev.skillstream.command.Command;
import dev.skillstream.command.CommitNoted;
import dev.skillstream.command.LinksMended;
import dev.skillstream.command.OutcomeAsked;
import dev.skillstream.command.ProposalApproved;
import dev.skillstream.command.VaultSettingSet;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Every rule of the store, as a function from a vault's state and a command to a decision. */
public final class Decider {

  private Decider() {}

  /**
   * Decides, and changes nothing.
   *
   * @param sentAhead the bytes that arrived in chunks for a reference, or null if some are missing
   */
  public static Decision decide(
      VaultState state,
      Command command,
      Instant now,
      Function<ContentRef, byte @Nullable []> sentAhead) {
    PendingDecision pending =
        new PendingDecision(
            new VaultState(state.vaultId(), new MeteredEntries(state.entries()), state.codec()),
            command,
            now);
    checkEnvelope(command, pending.problems);
    // The topology has repeated the outcome that was asked for, so nothing is left to decide.
    pending.each(OutcomeAsked.class, (asked, position) -> {});
    if (!pending.problems.isEmpty() || command.getChanges().get(0) instanceof OutcomeAsked) {
      return pending.decision();
    }
    try {
      AccessRules access = new AccessRules(pending);
      if (command.getVaultId().equals(Reserved.DIRECTORY)) {
        if (access.allowsInDirectory()) {
          new DirectoryRules(pending, access.isAdministrator()).decide();
        }
      } else if (access.allowsInVault()) {
        if (command.getChanges().get(0) instanceof ProposalApproved approval) {
          return new ApprovalRules(pending).decide(approval, Decider::decideInVault);
        }
        decideInVault(pending, sentAhead);
      }
      return pending.decision();
    } catch (MeteredEntries.Exhausted e) {
      return Decision.Rejected.because(ProblemCode.TOO_LARGE, String.valueOf(e.getMessage()));
    }
  }

  private static void decideInVault(
      PendingDecision pending, Function<ContentRef, byte @Nullable []> sentAhead) {
    VaultRules vault = new VaultRules(pending);

    vault.decide();
    new InvitationRules(pending, vault).decide();
    new UseRules(pending, vault).decide();

    pending.each(CommitNoted.class, new CommitRules(pending)::decide);
    pending.each(VaultSettingSet.class, new SettingRules(pending)::decide);
    GivenContent content = new GivenContent(pending.problems, sentAhead);
    SkillEdits skills = new SkillEdits(pending, content);
    skills.collect();
    skills.validate();
    new SecretRules(pending, content).decide();
    NodeView nodes = new NodeView(pending.state, skills.all());
    LinkChanges links = new LinkChanges(pending);
    MentionRules mentions = new MentionRules(pending, nodes, links);
    skills.all().forEach(mentions::resolveTexts);
    new ManualLinkRules(pending, nodes, links).decide();
    RelinkRules relinks = new RelinkRules(pending, nodes, links);
    relinks.decide();
    pending.each(LinksMended.class, new MendingRules(pending, nodes, links)::decide);
    new CascadeRules(pending, nodes, links, relinks, mentions.rewritten()).decide(skills.all());
    skills.all().forEach(new SkillEvents(pending)::add);
    List<String> purged = new PurgeRules(pending).decide();
    new ShareRules(pending, vault).decide(skills.all(), purged);
    links.addEvents();
    new UndoRules(pending).decide();
    new ProposalRules(pending, vault).decide(purged);
    pending.each(
        ChangesProposed.class,
        (mark, position) ->
            new ProposingRules(pending, skills.all(), sentAhead).decide(mark, position));
  }

  private static void checkEnvelope(Command command, Problems problems) {
    List<Object> changes = command.getChanges();
    Fields.line(problems, "actor", command.getActor(), Limits.NAME_LENGTH);
    if (changes.isEmpty()) {
      problems.invalid("changes", "a command needs at least one change");
    }
    // Undoing a command takes as many changes as it had, and conditions and a note besides.
    long uncounted =
        changes.stream().filter(UndoRules::changesNothing).limit(Limits.COMMAND_CHANGES).count();
    problems.within(
        "changes", "the command", changes.size() - uncounted, Limits.COMMAND_CHANGES, "changes");
    List<Object> noted = UndoRules.withoutNote(changes);
    for (Object change : noted) {
      String name = change.getClass().getSimpleName();
      if (!ChangeKind.types().contains(change.getClass())) {
        problems.invalid("changes", name + " is not a kind of change that this version knows");
        continue;
      }
      ChangeKind.Travel travel = ChangeKind.of(change, command).travel();
      boolean forwarded = travel == ChangeKind.Travel.FORWARDED;
      if (forwarded != (command.getForwardedFrom() != null)) {
        problems.invalid(
            "forwardedFrom",
            forwarded ? "only the topology sends " + name : "only the topology sets forwardedFrom");
      }
      if (change instanceof ChangesSentAhead) {
        problems.invalid(
            "changes",
            "a ChangesSentAhead must be the only change of its record, and not among the changes"
                + " that it stands for");
      }
      if (travel != ChangeKind.Travel.TOGETHER && noted.size() > 1) {
        problems.invalid("changes", "this " + name + " must be the only change of its command");
      }
    }
  }
}
