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

  private final PendingDecision pending;
  private final VaultRules vault;
  private final Set<String> ended = new HashSet<>();

  InvitationRules(PendingDecision pending, VaultRules vault) {
    this.pending = pending;
    this.vault = vault;
  }

  void decide() {
    pending.each(MemberInvited.class, this::invite);
    pending.each(
        InvitationRevoked.class,
        (revoked, position) ->
            pending(revoked.getInvitationId(), position)
                .ifPresent(invitation -> end(invitation, InvitationStatus.REVOKED)));
    pending.each(
        AnswerForwarded.class,
        (answer, position) ->
            pending(answer.getInvitationId(), position)
                .ifPresent(invitation -> answer(invitation, answer)));
    if (!vault.lowered().isEmpty()) {
      endThoseOfLoweredMembers();
    }
  }

  private void invite(MemberInvited invited, int position) {
    String actor = pending.command.getActor();
    String email = Fields.email(pending.problems, invited.getEmail().strip());
    if (email.equals(emailOf(actor))) {
      pending.problems.invalid("email", "Cannot invite your own account");
    } else if (!mayOffer(vault.roleOf(actor), invited.getRole())) {
      pending.problems.forbidden("Only the owner can invite a successor");
    }
    String id =
        requireNonNullElse(pending.state.invited(email), pending.derive("invitation", position));
    pending.establish(
        new InvitationWritten(
            pending.report(position, id),
            email,
            invited.getRole(),
            InvitationStatus.PENDING,
            actor,
            pending.time.plus(LIFE)));
  }

  private Optional<InvitationWritten> pending(String id, int position) {
    InvitationWritten invitation = pending.state.invitation(Ids.normal(id));
    if (invitation == null) {
      pending.problems.notFound("invitationId", NOT_FOUND);
    } else if (invitation.getStatus() != InvitationStatus.PENDING) {
      pending.problems.invalid("invitationId", ENDED);
    } else {
      pending.report(position, invitation.getInvitationId());
      return Optional.of(invitation);
    }
    return Optional.empty();
  }

  private void answer(InvitationWritten invitation, AnswerForwarded answer) {
    if (!invitation.getEmail().equals(answer.getEmail())) {
      pending.problems.forbidden("Invitation email does not match current user");
    } else if (!pending.time.isBefore(invitation.getExpiresAt())) {
      pending.problems.invalid("invitationId", "Invitation has expired");
    } else if (!isBackedByItsSender(invitation)) {
      pending.problems.invalid("invitationId", ENDED);
    } else if (!answer.getAccept()) {
      end(invitation, InvitationStatus.DECLINED);
    } else {
      end(invitation, InvitationStatus.ACCEPTED);
      vault.admit(invitation.getRole(), invitation.getInvitedBy());
    }
  }

  private boolean isBackedByItsSender(InvitationWritten invitation) {
    String senderId = invitation.getInvitedBy();
    UserCopied sender = pending.state.person(senderId);
    Instant disabledAt = sender == null ? null : sender.getDisabledAt();
    return mayOffer(vault.roleOf(senderId), invitation.getRole())
        && !senderId.equals(pending.command.getActor())
        && (sender == null || !sender.getDisabled())
        && (disabledAt == null || disabledAt.isBefore(invitation.getExpiresAt().minus(LIFE)));
  }

  /** Ends the invitations to those members, and those that they can no longer send. */
  private void endThoseOfLoweredMembers() {
    Map<String, Role> lowered = vault.lowered();
    Set<String> emails = lowered.keySet().stream().map(this::emailOf).collect(Collectors.toSet());
    pending.state.pendingInvitations().stream()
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
    UserCopied person = pending.state.person(userId);
    return person == null ? "" : person.getEmail();
  }

  private void end(InvitationWritten invitation, InvitationStatus status) {
    ended.add(invitation.getInvitationId());
    invitation.setStatus(status);
    pending.establish(invitation);
  }
}
