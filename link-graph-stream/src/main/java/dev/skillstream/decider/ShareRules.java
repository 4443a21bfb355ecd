package dev.skillstream.decider;

import dev.skillstream.command.ShareCreated;
import dev.skillstream.command.ShareRevoked;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.fact.ShareEnded;
import dev.skillstream.fact.ShareOpened;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Ids;

/** Opening and revoking share links. Who may open one, {@link VaultRules} has said. */
record ShareRules(Proposal proposal) {
  void decide() {
    proposal.each(ShareCreated.class, this::open);
    proposal.each(ShareRevoked.class, this::revoke);
  }

  private void open(ShareCreated share, int position) {
    String skillId = share.getSkillId() == null ? null : Ids.normal(share.getSkillId());
    Fields.hash(proposal.problems, share.getHash());
    Fields.expiry(proposal.problems, share.getExpiresAt());
    if (skillId != null && !proposal.state.hasSkill(skillId)) {
      proposal.problems.notFound("skillId", "Skill not found");
    } else if (share.getExpiresAt() != null && share.getExpiresAt().isBefore(proposal.time)) {
      proposal.problems.invalid("expiresAt", "expiresAt lies in the past");
    }
    proposal.establish(
        new ShareOpened(
            proposal.report(position, proposal.derive("share", position)),
            proposal.command.getActor(),
            skillId,
            share.getHash(),
            share.getLive(),
            share.getExpiresAt()));
  }

  /** By its maker, or by anyone who manages the vault. */
  private void revoke(ShareRevoked revoked, int position) {
    ShareOpened share = proposal.state.share(Ids.normal(revoked.getShareId()));
    MemberWritten member = proposal.state.member(proposal.command.getActor());
    if (share == null
        || !(share.getMakerId().equals(proposal.command.getActor())
            || (member != null && member.getRole() != Role.MEMBER))) {
      proposal.problems.notFound("shareId", "Share not found");
    } else {
      proposal.establish(new ShareEnded(proposal.report(position, share.getShareId())));
    }
  }
}
