package dev.skillstream.decider;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.command.Command;
import dev.skillstream.command.ProposalApproved;
import dev.skillstream.command.ProposalDraft;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.merge.Present;
import dev.skillstream.merge.Rebase;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.outcome.SkillVersion;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.VaultSetting;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Approves a proposal: its changes are moved onto the present versions, and decided again as the
 * approver's command.
 */
record ApprovalRules(PendingDecision pending) {
  /** All the rules of a vault, for changes whose rights have been checked. */
  interface Rules {
    void decide(PendingDecision pending, Function<ContentRef, byte @Nullable []> sentAhead);
  }

  Decision decide(ProposalApproved approval, Rules rules) {
    pending.each(ProposalApproved.class, (change, position) -> {});
    Problems problems = pending.problems;
    ProposalWritten proposal =
        new ProposalRules(pending, new VaultRules(pending))
            .findOpen(approval.getProposalId(), 0)
            .orElse(null);
    if (pending.command.getChanges().size() > 1) {
      problems.invalid("changes", "this ProposalApproved must be the only change of its command");
    } else if (proposal != null
        && proposal.getAuthorId().equals(pending.command.getActor())
        && pending.state.setting(VaultSetting.REVIEW).equals(VaultSetting.REQUIRED)) {
      problems.forbidden(
          "In this vault nobody approves their own proposal", "ask another of its writers");
    }
    if (proposal == null || !problems.isEmpty()) {
      return pending.decision();
    }
    ProposalDraft draft = ProposalWords.decode(pending.state.draft(proposal));
    Rebase rebase =
        new Rebase(
            draft,
            new StatePresent(
                pending.state,
                approval.getTexts().stream()
                    .collect(
                        Collectors.toMap(
                            text -> Contents.hash(text.getBytes(UTF_8)),
                            text -> text,
                            (one, same) -> one))));
    List<SkillVersion> bases =
        proposal.getSkills().stream()
            .filter(skill -> skill.getVersion() != ProposingRules.PAST)
            .toList();
    Map<String, Integer> shown =
        Stream.concat(bases.stream(), approval.getVersions().stream())
            .collect(
                Collectors.toMap(
                    skill -> Ids.normal(skill.getSkillId()),
                    SkillVersion::getVersion,
                    (base, seen) -> seen));
    if (bases.stream()
        .anyMatch(
            base ->
                !rebase
                    .moved
                    .getOrDefault(base.getSkillId(), base.getVersion())
                    .equals(shown.get(base.getSkillId())))) {
      problems.add(
          ProblemCode.STALE_VERSION,
          "versions",
          "A skill of this proposal has changed since you were shown it, so nothing was applied;"
              + " look at it again");
    } else {
      rebase.conflicts.forEach(conflict -> problems.conflict("proposalId", conflict));
    }
    return problems.isEmpty() ? apply(proposal, draft, rebase, rules) : pending.decision();
  }

  /** The outcome tells of the one change that was sent, and not of those that it stands for. */
  private Decision apply(
      ProposalWritten proposal, ProposalDraft draft, Rebase rebase, Rules rules) {
    Command sent = pending.command;
    PendingDecision applied =
        new PendingDecision(
            pending.state,
            new Command(
                sent.getCommandId(),
                sent.getVaultId(),
                sent.getActor(),
                rebase.changes,
                sent.getDryRun(),
                draft.getKeepBrokenMentions(),
                null,
                null),
            pending.time);
    applied.proposedAs = draft.getCommandId();
    rules.decide(applied, rebase::bytesOf);
    ProposalRules.erase(applied, proposal, ProposalWords.APPROVED);
    Decision decision = applied.decision();
    if (decision instanceof Decision.Accepted accepted) {
      return new Decision.Accepted(
          accepted.events(),
          List.of(proposal.getProposalId()),
          null,
          accepted.notices(),
          accepted.versions(),
          accepted.warnings());
    }
    Decision.Rejected rejected = (Decision.Rejected) decision;
    return new Decision.Rejected(
        rejected.problems(), Collections.nCopies(rejected.problems().size(), 0), rejected.count());
  }

  /** {@code texts} are those that came with the approval, by hash. */
  private record StatePresent(VaultState state, Map<String, String> texts) implements Present {
    @Override
    public @Nullable SkillWritten skill(String id) {
      return state.skill(id);
    }

    @Override
    public @Nullable ResourceWritten file(String id) {
      return state.resource(id);
    }

    @Override
    public @Nullable ResourceWritten fileAt(String skillId, String path) {
      return state.paths(skillId).entrySet().stream()
          .filter(file -> file.getValue().equals(path))
          .findAny()
          .map(file -> state.resource(file.getKey()))
          .orElse(null);
    }

    @Override
    public @Nullable String text(String skillId, ContentRef content) {
      return texts.get(content.getHash());
    }
  }
}
