package dev.skillstream.decider;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.command.AnswerForwarded;
import dev.skillstream.command.InvitationRevoked;
import dev.skillstream.command.MemberInvited;
import dev.skillstream.command.UserCopied;
import dev.skillstream.fact.InvitationStatus;
import dev.skillstream.fact.InvitationWritten;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Ids;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Invitations to a team vault. {@link ChangeKind} says who may send or revoke one. */
final class InvitationRules {
  static final String NOT_FOUND = "Invitation not found";
  private static final String ENDED = "Invitation is no longer pending";
  private static final Duration LIFE = Duration.ofDays(14);

  /** So many facts fit in a record. The server revokes any others within a minute. */
  private static final int ENDED_AT_ONCE = 500;

  private final Proposal proposal;
  private final VaultRules vault;
  private final Set<String> ended = new HashSet<>();

  InvitationRules(Proposal proposal, VaultRules vault) {
    this.proposal = proposal;
    this.vault = vault;
  }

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
    if (!vault.lowered().isEmpty()) {
      endThoseOfLoweredMembers();
    }
  }

  private void invite(MemberInvited invited, int position) {
    String actor = proposal.command.getActor();
    String email = Fields.email(proposal.problems, invited.getEmail().strip());
    if (email.equals(emailOf(actor))) {
      proposal.problems.invalid("email", "Cannot invite your own account");
    } else if (!mayOffer(vault.roleOf(actor), invited.getRole())) {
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
      proposal.problems.invalid("invitationId", ENDED);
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
    } else if (!isBackedByItsSender(invitation)) {
      proposal.problems.invalid("invitationId", ENDED);
    } else if (!answer.getAccept()) {
      end(invitation, InvitationStatus.DECLINED);
    } else {
      end(invitation, InvitationStatus.ACCEPTED);
      vault.admit(invitation.getRole(), invitation.getInvitedBy());
    }
  }

  private boolean isBackedByItsSender(InvitationWritten invitation) {
    String senderId = invitation.getInvitedBy();
    UserCopied sender = proposal.state.person(senderId);
    Instant disabledAt = sender == null ? null : sender.getDisabledAt();
    return mayOffer(vault.roleOf(senderId), invitation.getRole())
        && !senderId.equals(proposal.command.getActor())
        && (sender == null || !sender.getDisabled())
        && (disabledAt == null || disabledAt.isBefore(invitation.getExpiresAt().minus(LIFE)));
  }

  /** Ends the invitations to those members, and those that they can no longer send. */
  private void endThoseOfLoweredMembers() {
    Map<String, Role> lowered = vault.lowered();
    Set<String> emails = lowered.keySet().stream().map(this::emailOf).collect(Collectors.toSet());
    proposal.state.pendingInvitations().stream()
        .filter(
            invitation ->
                !ended.contains(invitation.getInvitationId())
                    && (emails.contains(invitation.getEmail())
                        || !mayOffer(
                            lowered.getOrDefault(invitation.getInvitedBy(), Role.OWNER),
                            invitation.getRole())))
        // Those to the members come first, since nothing would refuse them when they are answered.
        .sorted(Comparator.comparing(invitation -> !emails.contains(invitation.getEmail())))
        .limit(ENDED_AT_ONCE)
        .forEach(invitation -> end(invitation, InvitationStatus.REVOKED));
  }

  private static boolean mayOffer(@Nullable Role held, Role offered) {
    return offered == Role.OWNER ? held == Role.OWNER : AccessRules.manages(held);
  }

  /** Empty for an actor that the directory does not know. */
  private String emailOf(String userId) {
    UserCopied person = proposal.state.person(userId);
    return person == null ? "" : person.getEmail();
  }

  private void end(InvitationWritten invitation, InvitationStatus status) {
    ended.add(invitation.getInvitationId());
    invitation.setStatus(status);
    proposal.establish(invitation);
  }
}
