package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.ProposalExpired;
import dev.skillstream.command.ProposalPurged;
import dev.skillstream.command.ProposalRejected;
import dev.skillstream.command.ProposalWithdrawn;
import dev.skillstream.event.ContentErased;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.Reserved;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Closing a proposal without applying it, and erasing its content. */
record ProposalRules(PendingDecision pending, VaultRules vault) {
  /** {@code purged} are the skills of which the command erases past versions. */
  void decide(List<String> purged) {
    pending.each(
        ProposalRejected.class,
        (change, position) -> {
          Fields.optional(pending.problems, "note", change.getNote(), Limits.NOTE_LENGTH);
          findOpen(change.getProposalId(), position)
              .ifPresent(proposal -> close(proposal, ProposalWords.REJECTED, change.getNote()));
        });
    pending.each(
        ProposalWithdrawn.class,
        (change, position) -> findOpen(change.getProposalId(), position).ifPresent(this::withdraw));
    pending.each(
        ProposalPurged.class,
        (change, position) ->
            find(change.getProposalId(), position)
                .filter(proposal -> !proposal.getAction().equals(ProposalWords.PURGED))
                .ifPresent(proposal -> erase(pending, proposal, ProposalWords.PURGED)));
    pending.each(
        ProposalExpired.class,
        (change, position) ->
            find(change.getProposalId(), position)
                .filter(proposal -> !isOpen(proposal) && proposal.getPieces() > 0)
                .ifPresent(proposal -> erase(pending, proposal, ProposalWords.EXPIRED)));
    purged.forEach(this::eraseThoseMadeAgainstThePast);
  }

  /** With a problem if it is closed. */
  Optional<ProposalWritten> findOpen(String id, int position) {
    Optional<ProposalWritten> found = find(id, position);
    found
        .filter(proposal -> !isOpen(proposal))
        .ifPresent(
            proposal ->
                pending.problems.conflict(
                    "proposalId",
                    "This proposal is no longer open: it was " + proposal.getAction()));
    return found.filter(ProposalRules::isOpen);
  }

  /** Closes a proposal, and takes its draft out of the log. */
  static void erase(PendingDecision pending, ProposalWritten proposal, String action) {
    if (proposal.getPieces() > 0) {
      pending.addFirst(
          new ContentErased(pending.vaultId, proposal.getHash(), proposal.getPieces()));
    }
    pending.establish(
        ProposalWritten.newBuilder(proposal).setAction(action).setText(null).setPieces(0).build());
  }

  /** Only its author and the vault's writers learn that it exists. */
  private Optional<ProposalWritten> find(String id, int position) {
    String actor = pending.command.getActor();
    Optional<ProposalWritten> found =
        Optional.ofNullable(
                Ids.isUuid(id)
                    ? pending.state.proposal(pending.report(position, Ids.normal(id)))
                    : null)
            .filter(
                proposal ->
                    proposal.getAuthorId().equals(actor)
                        || actor.equals(Reserved.SYSTEM_ACTOR)
                        || AccessRules.manages(vault.roleOf(actor)));
    if (found.isEmpty()) {
      pending.problems.notFound("proposalId", "Proposal not found");
    }
    return found;
  }

  private void withdraw(ProposalWritten proposal) {
    if (proposal.getAuthorId().equals(pending.command.getActor())) {
      close(proposal, ProposalWords.WITHDRAWN, null);
    } else {
      pending.problems.forbidden("Only its author can withdraw a proposal", "reject it instead");
    }
  }

  private void close(ProposalWritten proposal, String action, @Nullable String note) {
    pending.establish(ProposalWritten.newBuilder(proposal).setAction(action).setText(note).build());
  }

  /** Such a draft holds the fields of that version, and most of its text. */
  private void eraseThoseMadeAgainstThePast(String skillId) {
    SkillWritten skill = pending.state.skill(skillId);
    for (String id : pending.state.proposalsFor(skillId)) {
      ProposalWritten proposal = requireNonNull(pending.state.proposal(id));
      if (skill == null
          || proposal.getSkills().stream()
              .anyMatch(
                  held ->
                      held.getSkillId().equals(skillId)
                          && held.getVersion() != skill.getVersion())) {
        erase(pending, proposal, ProposalWords.PURGED);
      }
    }
  }

  private static boolean isOpen(ProposalWritten proposal) {
    return proposal.getAction().equals(ProposalWords.OPENED);
  }
}
