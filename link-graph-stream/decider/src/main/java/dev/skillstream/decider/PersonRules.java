package dev.skillstream.decider;

import dev.skillstream.command.AnswerForwarded;
import dev.skillstream.command.IdentityClaimed;
import dev.skillstream.command.InvitationAnswered;
import dev.skillstream.command.OnboardingCompleted;
import dev.skillstream.command.UserDisabledSet;
import dev.skillstream.command.VaultReassigned;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.fact.IdentityLinked;
import dev.skillstream.fact.UserOnboarded;
import dev.skillstream.fact.UserSwitched;
import dev.skillstream.state.Claim;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import org.jspecify.annotations.Nullable;

/**
 * What the directory knows of a user beyond their name: whether they are switched off, who they are
 * to a provider, and which address an invitation must have.
 *
 * @param newUserId the user that this command creates, if any
 */
record PersonRules(PendingDecision pending, TokenRules tokens, @Nullable String newUserId) {
  void decide() {
    pending.each(UserDisabledSet.class, this::switchUser);
    pending.each(IdentityClaimed.class, this::link);
    pending.each(
        OnboardingCompleted.class,
        (done, position) -> pending.establish(new UserOnboarded(pending.command.getActor())));
    pending.each(InvitationAnswered.class, this::forward);
    pending.each(VaultReassigned.class, this::reassign);
  }

  /**
   * Only the directory is certain who is disabled, so it checks both users, and the vault their
   * roles.
   */
  private void reassign(VaultReassigned change, int position) {
    String heirId = pending.report(position, Ids.normal(change.getUserId()));
    String ownerId = Ids.normal(change.getOwnerId());
    if (!Ids.isUuid(change.getVaultId()) || change.getVaultId().equals(Reserved.DIRECTORY)) {
      pending.problems.notFound("vaultId", "Vault not found");
    } else if (!Ids.isUuid(heirId) || pending.state.user(heirId) == null) {
      pending.problems.notFound("userId", "User not found");
    } else if (pending.state.isDisabled(heirId)) {
      pending.problems.invalid("userId", VaultRules.DISABLED_HEIR);
    } else if (!Ids.isUuid(ownerId) || !pending.state.isDisabled(ownerId)) {
      pending.problems.forbidden(
          "Only the owner can hand a vault over, unless the owner is disabled");
    } else {
      pending.continueIn(
          Ids.normal(change.getVaultId()),
          new VaultReassigned(change.getVaultId(), heirId, ownerId));
    }
  }

  private void switchUser(UserDisabledSet change, int position) {
    UserRegistered user = pending.state.user(Ids.normal(change.getUserId()));
    if (user == null) {
      pending.problems.notFound("userId", "User not found");
    } else if (change.getDisabled()
        && (user.getUserId().equals(pending.command.getActor())
            || user.getName().equals(Reserved.FIRST_ADMIN))) {
      pending.problems.invalid("userId", "Neither you nor the first administrator can be disabled");
    } else if (change.getDisabled()
        != pending.state.isDisabled(pending.report(position, user.getUserId()))) {
      tokens.removeAllOf(user.getUserId());
      pending.establish(new UserSwitched(user.getUserId(), change.getDisabled()));
    }
  }

  /**
   * One subject for each user and provider, so an address that is given to another opens nothing.
   */
  private void link(IdentityClaimed claim, int position) {
    Problems problems = pending.problems;
    String userId = claim.getUserId() == null ? newUserId : Ids.normal(claim.getUserId());
    Fields.line(problems, "issuer", claim.getIssuer(), Limits.PATH_LENGTH);
    Fields.line(problems, "subject", claim.getSubject(), Limits.PATH_LENGTH);
    if (pending.command.getChanges().stream().filter(IdentityClaimed.class::isInstance).count()
        > 1) {
      problems.invalid("changes", "a command can claim one identity");
    } else if (userId == null
        || (!userId.equals(newUserId) && pending.state.user(userId) == null)) {
      problems.notFound("userId", "User not found");
    } else if (pending.state.isTaken(
            Claim.IDENTITY, Claim.identity(claim.getIssuer(), "subject", claim.getSubject()))
        || pending.state.isTaken(
            Claim.IDENTITY, Claim.identity(claim.getIssuer(), "user", userId))) {
      problems.conflict(
          "subject", "This account is already tied to another identity at this provider");
    } else {
      pending.establish(
          new IdentityLinked(
              pending.report(position, userId), claim.getIssuer(), claim.getSubject()));
    }
  }

  private void forward(InvitationAnswered answer, int position) {
    UserRegistered user = pending.state.user(pending.command.getActor());
    if (user == null
        || !Ids.isUuid(answer.getVaultId())
        || !Ids.isUuid(answer.getInvitationId())
        || answer.getVaultId().equals(Reserved.DIRECTORY)) {
      pending.problems.notFound("invitationId", InvitationRules.NOT_FOUND);
    } else {
      pending.continueIn(
          Ids.normal(answer.getVaultId()),
          new AnswerForwarded(
              pending.report(position, Ids.normal(answer.getInvitationId())),
              answer.getAccept(),
              user.getEmail()));
    }
  }
}
