package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.ShareCreated;
import dev.skillstream.command.ShareFilled;
import dev.skillstream.command.ShareNarrowed;
import dev.skillstream.command.ShareRevoked;
import dev.skillstream.fact.ShareEnded;
import dev.skillstream.fact.ShareOpened;
import dev.skillstream.fact.SkillsShared;
import dev.skillstream.fact.SkillsUnshared;
import dev.skillstream.state.VaultState;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Share links. A link serves a skill only once the skill's own vault has let it join, and a skill
 * joins a link at most once. That is why a skill that has left a link never comes back into it.
 */
record ShareRules(PendingDecision pending, VaultRules vault) {
  void decide(Collection<SkillEdit> skills, List<String> purged) {
    pending.each(ShareCreated.class, this::open);
    pending.each(ShareFilled.class, this::fill);
    pending.each(ShareNarrowed.class, this::narrow);
    pending.each(ShareRevoked.class, this::revoke);
    unshare(
        skills.stream().filter(skill -> skill.deleted).map(skill -> skill.id).toList(), "deleted");
    unshare(purged, "purged");
  }

  private void unshare(List<String> skillIds, String reason) {
    List<String> shared = skillIds.stream().filter(pending.state::wasEverShared).toList();
    if (!shared.isEmpty()) {
      pending.establish(new SkillsUnshared(null, shared, reason));
    }
  }

  private void fill(ShareFilled change, int position) {
    VaultState state = pending.state;
    String id = pending.report(position, change.getShareId());
    int size = change.getSkillIds().size();
    if (!pending.problems.within("skillIds", "the link", size, Limits.SHARE_SKILLS, "skills")) {
      return;
    }
    boolean first = state.fillerOf(id) == null;
    boolean allowed =
        (first || change.getLive())
            && !state.isBarred(id)
            && AccessRules.mayShare(
                requireNonNull(state.vault()).getType(), vault.roleOf(change.getMakerId()));
    List<String> joining =
        change.getSkillIds().stream()
            .distinct()
            .filter(skillId -> allowed && state.hasSkill(skillId) && !state.hasJoined(skillId, id))
            .toList();
    if (first || !joining.isEmpty()) {
      pending.establish(new SkillsShared(id, change.getMakerId(), joining));
    }
  }

  private void narrow(ShareNarrowed change, int position) {
    String id = pending.report(position, Ids.normal(change.getShareId()));
    String skillId = change.getSkillId() == null ? null : Ids.normal(change.getSkillId());
    if (!mayEnd(pending.state.fillerOf(id))) {
      pending.problems.notFound("shareId", "Share not found");
    } else if (skillId != null && !pending.state.hasJoined(skillId, id)) {
      pending.problems.notFound("skillId", "This link does not hold that skill");
    } else {
      pending.establish(
          new SkillsUnshared(id, skillId == null ? List.of() : List.of(skillId), "withdrawn"));
    }
  }

  /**
   * A link is ended or narrowed by its maker, by anyone who manages the vault, or by the server.
   */
  private boolean mayEnd(@Nullable String makerId) {
    String actor = pending.command.getActor();
    return makerId != null
        && (makerId.equals(actor)
            || actor.equals(Reserved.SYSTEM_ACTOR)
            || AccessRules.manages(vault.roleOf(actor)));
  }

  private void open(ShareCreated share, int position) {
    String skillId = share.getSkillId() == null ? null : Ids.normal(share.getSkillId());
    Fields.hash(pending.problems, share.getHash());
    Fields.time(pending.problems, "expiresAt", share.getExpiresAt());
    if (skillId != null && !pending.state.hasSkill(skillId)) {
      pending.problems.notFound("skillId", "Skill not found");
    } else if (share.getExpiresAt() != null && share.getExpiresAt().isBefore(pending.time)) {
      pending.problems.invalid("expiresAt", "expiresAt lies in the past");
    }
    pending.establish(
        new ShareOpened(
            pending.report(position, pending.derive("share", position)),
            pending.command.getActor(),
            skillId,
            share.getHash(),
            share.getLive(),
            share.getExpiresAt()));
  }

  private void revoke(ShareRevoked revoked, int position) {
    ShareOpened share = pending.state.share(Ids.normal(revoked.getShareId()));
    if (share == null || !mayEnd(share.getMakerId())) {
      pending.problems.notFound("shareId", "Share not found");
    } else {
      pending.establish(new ShareEnded(pending.report(position, share.getShareId())));
    }
  }
}
