package dev.skillstream.decider;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.command.AnswerForwarded;
import dev.skillstream.command.InvitationRevoked;
import dev.skillstream.command.MemberInvited;
import dev.skillstream.fact.InvitationStatus;
import dev.skillstream.fact.InvitationWritten;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Ids;
import java.time.Duration;
import java.util.Optional;

/** Invitations to a team vault. Who may send or revoke one, {@link ChangeKind} says. */
record InvitationRules(Proposal proposal, VaultRules vault) {
  static final String NOT_FOUND = "Invitation not found";

  private static final Duration LIFE = Duration.ofDays(14);

  void decide() {
    proposal.each(MemberInvited.class, this::invite);
    proposal.each(
        InvitationRevoked.class,
        (revoked, position) ->
            pending(revoked.getInvitationId(), position)
                .ifPresent(invitation -> end(invitation, InvitationStatus.REVOKED)));
    proposal.each(
        AnswerForwarded.class,
        (answer, position) ->
            pending(answer.getInvitationId(), position)
                .ifPresent(invitation -> answer(invitation, answer)));
  }

  private void invite(MemberInvited invited, int position) {
    String actor = proposal.command.getActor();
    String email = Fields.email(proposal.problems, invited.getEmail().strip());
    if (invited.getRole() == Role.OWNER && vault.roleOf(actor) != Role.OWNER) {
      proposal.problems.forbidden("Only the owner can invite a successor");
    }
    String id =
        requireNonNullElse(proposal.state.invited(email), proposal.derive("invitation", position));
    proposal.establish(
        new InvitationWritten(
            proposal.report(position, id),
            email,
            invited.getRole(),
            InvitationStatus.PENDING,
            actor,
            proposal.time.plus(LIFE)));
  }

  private Optional<InvitationWritten> pending(String id, int position) {
    InvitationWritten invitation = proposal.state.invitation(Ids.normal(id));
    if (invitation == null) {
      proposal.problems.notFound("invitationId", NOT_FOUND);
    } else if (invitation.getStatus() != InvitationStatus.PENDING) {
      proposal.problems.invalid("invitationId", "Invitation is no longer pending");
    } else {
      proposal.report(position, invitation.getInvitationId());
      return Optional.of(invitation);
    }
    return Optional.empty();
  }

  private void answer(InvitationWritten invitation, AnswerForwarded answer) {
    if (!invitation.getEmail().equals(answer.getEmail())) {
      proposal.problems.forbidden("Invitation email does not match current user");
    } else if (!proposal.time.isBefore(invitation.getExpiresAt())) {
      proposal.problems.invalid("invitationId", "Invitation has expired");
    } else if (!answer.getAccept()) {
      end(invitation, InvitationStatus.DECLINED);
    } else {
      end(invitation, InvitationStatus.ACCEPTED);
      vault.admit(invitation.getRole(), invitation.getInvitedBy());
    }
  }

  private void end(InvitationWritten invitation, InvitationStatus status) {
    invitation.setStatus(status);
    proposal.establish(invitation);
  }
}
