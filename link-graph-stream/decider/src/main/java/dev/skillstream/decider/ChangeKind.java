package dev.skillstream.decider;

import static dev.skillstream.decider.ChangeKind.Right.GRANTED;
import static dev.skillstream.decider.ChangeKind.Right.MANAGER;
import static dev.skillstream.decider.ChangeKind.Right.MEMBER;
import static dev.skillstream.decider.ChangeKind.Right.OWNER;
import static dev.skillstream.decider.ChangeKind.Right.SHARER;
import static dev.skillstream.decider.ChangeKind.Right.SYSTEM;
import static dev.skillstream.decider.ChangeKind.Right.WRITER;
import static dev.skillstream.decider.ChangeKind.Travel.ALONE;
import static dev.skillstream.decider.ChangeKind.Travel.FORWARDED;
import static dev.skillstream.decider.ChangeKind.Travel.TOGETHER;
import static java.util.Objects.requireNonNull;

import dev.skillstream.command.AnswerForwarded;
import dev.skillstream.command.ChangesProposed;
import dev.skillstream.command.ChangesSentAhead;
import dev.skillstream.command.Command;
import dev.skillstream.command.CommitNoted;
import dev.skillstream.command.DeletionForwarded;
import dev.skillstream.command.IdAliased;
import dev.skillstream.command.IdentityClaimed;
import dev.skillstream.command.InvitationAnswered;
import dev.skillstream.command.InvitationRevoked;
import dev.skillstream.command.LinkForwarded;
import dev.skillstream.command.LinksMended;
import dev.skillstream.command.LinksRecalled;
import dev.skillstream.command.ManagersForwarded;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ManualLinkRemoved;
import dev.skillstream.command.MemberInvited;
import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.MemberVouched;
import dev.skillstream.command.OnboardingCompleted;
import dev.skillstream.command.OutcomeAsked;
import dev.skillstream.command.OwnerSet;
import dev.skillstream.command.ProposalApproved;
import dev.skillstream.command.ProposalExpired;
import dev.skillstream.command.ProposalPurged;
import dev.skillstream.command.ProposalRejected;
import dev.skillstream.command.ProposalWithdrawn;
import dev.skillstream.command.PurgeExpected;
import dev.skillstream.command.PurposeNoted;
import dev.skillstream.command.RelinkAsked;
import dev.skillstream.command.RelinkGranted;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.RestorationForwarded;
import dev.skillstream.command.SettlingForwarded;
import dev.skillstream.command.SeveredLinkGivenUp;
import dev.skillstream.command.ShareCreated;
import dev.skillstream.command.ShareFilled;
import dev.skillstream.command.ShareNarrowed;
import dev.skillstream.command.ShareRevoked;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillPurged;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.command.TokenIssued;
import dev.skillstream.command.TokenLimitSet;
import dev.skillstream.command.TokenRevoked;
import dev.skillstream.command.TokenScopeSet;
import dev.skillstream.command.TokenUsed;
import dev.skillstream.command.UseDoubted;
import dev.skillstream.command.UseForwarded;
import dev.skillstream.command.UseQuestioned;
import dev.skillstream.command.UserCopied;
import dev.skillstream.command.UserCreated;
import dev.skillstream.command.UserDisabledSet;
import dev.skillstream.command.VaultColorSet;
import dev.skillstream.command.VaultCreated;
import dev.skillstream.command.VaultEnabledSet;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.command.VaultReassigned;
import dev.skillstream.command.VaultSettingSet;
import dev.skillstream.command.VaultUseAdded;
import dev.skillstream.command.VaultUseRemoved;
import dev.skillstream.command.VersionExpected;
import dev.skillstream.command.VersionsPurged;
import dev.skillstream.command.WatchForwarded;
import dev.skillstream.wire.Reserved;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the decider must know of a kind of change before it runs the change's rule. A change that
 * has no row here is rejected.
 *
 * @param action ends the message that refuses a change which is for administrators or the server
 */
record ChangeKind(Class<?> type, Scope scope, Right right, Travel travel, String action) {
  /** Where a change is decided. */
  enum Scope {
    VAULT,
    DIRECTORY,
    /** In the directory and in vaults. */
    BOTH
  }

  /** Who may send a change. Its rule may ask for more, depending on what the change names. */
  enum Right {
    /** Any user who is not disabled. */
    USER,
    /** An administrator of the store. */
    ADMINISTRATOR,
    /** Any member of the vault. Everyone is a member of the system vault. */
    MEMBER,
    /** The vault's owner or one of its admins, or anyone in the system vault. */
    SHARER,
    /** The vault's owner or one of its admins. */
    WRITER,
    /** The owner or an admin of a team vault. */
    MANAGER,
    /** The owner of a team vault. */
    OWNER,
    /** The owner of a team vault or of a personal one. */
    ANY_OWNER,
    /** Only the server itself. */
    SYSTEM,
    /** No right is checked: the change finishes work that was allowed when it began. */
    GRANTED
  }

  /** What may share a command with a change. */
  enum Travel {
    TOGETHER,
    /** It reads state that another change could alter, or makes a fact of unbounded size. */
    ALONE,
    /** Alone, and sent only by the topology. */
    FORWARDED
  }

  private static final Map<Class<?>, ChangeKind> TABLE =
      Stream.of(
              inVault(SkillCreated.class, WRITER, TOGETHER),
              inVault(SkillUpdated.class, WRITER, TOGETHER),
              inVault(SkillDeleted.class, WRITER, TOGETHER),
              inVault(ResourceUpserted.class, WRITER, TOGETHER),
              inVault(ResourceDeleted.class, WRITER, TOGETHER),
              inVault(IdAliased.class, WRITER, TOGETHER),
              inVault(SkillPurged.class, WRITER, ALONE),
              inVault(VersionsPurged.class, WRITER, ALONE),
              inVault(VaultSettingSet.class, Right.ANY_OWNER, ALONE),
              inVault(ManualLinkAdded.class, WRITER, TOGETHER),
              inVault(ManualLinkRemoved.class, WRITER, TOGETHER),
              inVault(LinkForwarded.class, WRITER, FORWARDED),
              inVault(DeletionForwarded.class, GRANTED, FORWARDED),
              inVault(WatchForwarded.class, GRANTED, FORWARDED),
              inVault(SettlingForwarded.class, GRANTED, FORWARDED),
              inVault(RestorationForwarded.class, GRANTED, FORWARDED),
              inVault(RelinkAsked.class, GRANTED, FORWARDED),
              inVault(RelinkGranted.class, GRANTED, FORWARDED),
              forTheServer(LinksRecalled.class, ALONE, "the server recalls links"),
              inVault(VersionExpected.class, WRITER, TOGETHER),
              inVault(PurposeNoted.class, MEMBER, TOGETHER),
              forTheServer(LinksMended.class, TOGETHER, "rebuild mends links"),
              inVault(PurgeExpected.class, WRITER, TOGETHER),
              inVault(CommitNoted.class, WRITER, TOGETHER),
              inVault(VaultForwarded.class, GRANTED, FORWARDED),
              inVault(VaultEnabledSet.class, MEMBER, TOGETHER),
              inVault(SeveredLinkGivenUp.class, WRITER, ALONE),
              inVault(ChangesProposed.class, MEMBER, TOGETHER),
              inVault(ProposalApproved.class, WRITER, ALONE),
              inVault(ProposalRejected.class, WRITER, ALONE),
              inVault(ProposalWithdrawn.class, MEMBER, ALONE),
              inVault(ProposalPurged.class, MEMBER, ALONE),
              forTheServer(ProposalExpired.class, ALONE, "the server expires a proposal"),
              inVault(VaultUseAdded.class, MEMBER, ALONE),
              inVault(UseForwarded.class, WRITER, FORWARDED),
              inVault(VaultUseRemoved.class, WRITER, ALONE),
              inVault(ManagersForwarded.class, GRANTED, FORWARDED),
              inVault(UseDoubted.class, GRANTED, FORWARDED),
              forTheServer(UseQuestioned.class, ALONE, "the server questions a use"),
              inVault(VaultColorSet.class, MANAGER, ALONE),
              inVault(MemberSet.class, MANAGER, TOGETHER),
              inVault(MemberRemoved.class, MANAGER, TOGETHER),
              inVault(OwnerSet.class, OWNER, ALONE),
              inVault(MemberInvited.class, MANAGER, ALONE),
              inVault(InvitationRevoked.class, MANAGER, ALONE),
              inVault(AnswerForwarded.class, GRANTED, FORWARDED),
              inVault(ShareCreated.class, SHARER, ALONE),
              inVault(ShareRevoked.class, MEMBER, ALONE),
              inVault(ShareNarrowed.class, MEMBER, ALONE),
              forTheServer(ShareFilled.class, ALONE, "the server fills share links"),
              inDirectory(VaultCreated.class, TOGETHER),
              inDirectory(TokenIssued.class, TOGETHER),
              inDirectory(TokenLimitSet.class, TOGETHER),
              inDirectory(TokenScopeSet.class, TOGETHER),
              inDirectory(TokenUsed.class, TOGETHER),
              inDirectory(TokenRevoked.class, TOGETHER),
              inDirectory(OnboardingCompleted.class, ALONE),
              inDirectory(InvitationAnswered.class, ALONE),
              forAdministrators(UserCreated.class, TOGETHER, "add users"),
              forAdministrators(UserDisabledSet.class, ALONE, "disable or enable users"),
              forAdministrators(IdentityClaimed.class, TOGETHER, "tie a user to an identity"),
              forAdministrators(
                  VaultReassigned.class, ALONE, "hand over a vault that is not theirs"),
              inBoth(MemberVouched.class, FORWARDED),
              inBoth(UserCopied.class, FORWARDED),
              inBoth(OutcomeAsked.class, ALONE),
              inBoth(ChangesSentAhead.class, TOGETHER))
          .collect(Collectors.toUnmodifiableMap(ChangeKind::type, kind -> kind));

  static Set<Class<?>> types() {
    return TABLE.keySet();
  }

  /** The row of a change that {@link #types} lists. */
  static ChangeKind of(Object change, Command command) {
    ChangeKind kind = requireNonNull(TABLE.get(change.getClass()));
    if (ManualLinkRules.crossesVaults(change, command)) {
      // The target's vault only checks that the target can be read. The source's vault decides.
      return inVault(kind.type, MEMBER, ALONE);
    } else if (change instanceof VaultReassigned
        && Reserved.DIRECTORY.equals(command.getForwardedFrom())) {
      // The directory has checked the actor, and has passed the change on to its vault.
      return inVault(kind.type, GRANTED, FORWARDED);
    }
    return kind;
  }

  private static ChangeKind inVault(Class<?> type, Right right, Travel travel) {
    return new ChangeKind(type, Scope.VAULT, right, travel, "");
  }

  private static ChangeKind inDirectory(Class<?> type, Travel travel) {
    return new ChangeKind(type, Scope.DIRECTORY, Right.USER, travel, "");
  }

  private static ChangeKind forAdministrators(Class<?> type, Travel travel, String action) {
    return new ChangeKind(type, Scope.DIRECTORY, Right.ADMINISTRATOR, travel, action);
  }

  private static ChangeKind forTheServer(Class<?> type, Travel travel, String action) {
    return new ChangeKind(type, Scope.VAULT, SYSTEM, travel, action);
  }

  private static ChangeKind inBoth(Class<?> type, Travel travel) {
    return new ChangeKind(type, Scope.BOTH, GRANTED, travel, "");
  }
}
