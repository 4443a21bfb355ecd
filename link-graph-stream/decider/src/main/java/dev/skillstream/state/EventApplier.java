package dev.skillstream.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.command.SourcedLink;
import dev.skillstream.event.ContentErased;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.event.MemberLeft;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.ResourceRemoved;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.event.TokenRegistered;
import dev.skillstream.event.TokenRemoved;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.event.VaultOpened;
import dev.skillstream.event.VaultRegistered;
import dev.skillstream.event.WriteAction;
import dev.skillstream.fact.CommitImported;
import dev.skillstream.fact.IdentityLinked;
import dev.skillstream.fact.InvitationStatus;
import dev.skillstream.fact.InvitationWritten;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.fact.SessionOpened;
import dev.skillstream.fact.SeveredLinkDropped;
import dev.skillstream.fact.ShareEnded;
import dev.skillstream.fact.ShareOpened;
import dev.skillstream.fact.SharesEnded;
import dev.skillstream.fact.SkillsShared;
import dev.skillstream.fact.SkillsUnshared;
import dev.skillstream.fact.TokenScoped;
import dev.skillstream.fact.UserSwitched;
import dev.skillstream.fact.VaultSettingChanged;
import dev.skillstream.fact.VaultUsed;
import dev.skillstream.streams.Entries;
import dev.skillstream.value.BrokenMention;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.Purges;
import dev.skillstream.wire.Reserved;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns events into store entries. */
public final class EventApplier {
  private static final byte[] PRESENT = {1};

  private final StateCodec codec;
  private final BiConsumer<String, byte @Nullable []> write;
  private final BiConsumer<String, LinkDelta> links;

  public EventApplier(StateCodec codec, Entries entries) {
    this(codec, entries::put, new LinkEntries(entries, codec)::apply);
  }

  private EventApplier(
      StateCodec codec,
      BiConsumer<String, byte @Nullable []> write,
      BiConsumer<String, LinkDelta> links) {
    this.codec = codec;
    this.write = write;
    this.links = links;
  }

  /**
   * One that never reads, and so can fill the changelog of an empty store. It packs no links.
   *
   * @param write takes a key and its value; null deletes
   */
  public static EventApplier writeOnly(
      StateCodec codec, BiConsumer<String, byte @Nullable []> write) {
    return new EventApplier(
        codec,
        write,
        (vault, delta) ->
            LinkEntries.writeSeparately(
                vault, delta.getSource(), delta.getRemoved(), delta.getAdded(), codec, write));
  }

  public void apply(Event event) {
    String vault = event.getVaultId();
    Object body = event.getBody();
    if (body instanceof LinkDelta delta) {
      applyDelta(vault, delta);
    } else if (ProposalWords.isOfADraft(event)) {
      new ProposalApplier(vault, codec, write).applyToDraft(body);
    } else if (body instanceof BrokenMention broken) {
      byte[] value = broken.getCount() == 0 ? null : codec.encode(broken);
      String source = broken.getSource().getId();
      String target = broken.getTarget().getId();
      write.accept(Space.BROKEN_OUT.key(vault, source, target), value);
      write.accept(Space.BROKEN_IN.key(vault, target, source), value);
    } else if (body instanceof TargetWatched watched) {
      write.accept(
          Space.WATCHER.key(vault, watched.getTargetId(), watched.getWatcherVaultId()),
          watched.getWatching() ? PRESENT : null);
      if (!watched.getWatcherVaultId().equals(vault)) {
        write.accept(
            Space.FORMER_WATCHER.key(vault, watched.getTargetId(), watched.getWatcherVaultId()),
            watched.getWatching() ? null : PRESENT);
      }
    } else {
      applyToSkills(vault, body);
      applyToAccess(vault, event.getActor(), body);
    }
    Facts.all(event).forEach(fact -> applyFact(vault, event.getTime(), fact));
    if (event.getLast()) {
      // A commit is looked up by its command's time, so the next command must have a later one.
      boolean commit = Facts.all(event).stream().anyMatch(CommitImported.class::isInstance);
      write.accept(
          Space.HEAD.key(vault),
          new Head(event.getSequence(), event.getTime().plusMillis(commit ? 1 : 0)).encode());
    }
  }

  private void applyDelta(String vault, LinkDelta delta) {
    links.accept(vault, delta);
    delta.getRemoved().forEach(link -> noteSevered(vault, delta.getSource(), link, severs(delta)));
    delta.getAdded().forEach(link -> noteSevered(vault, delta.getSource(), link, false));
  }

  /** Whether the links that a delta removes went with one of their ends, and not on purpose. */
  public static boolean severs(LinkDelta delta) {
    return delta.getCause() == DeltaCause.SOURCE_DELETED
        || delta.getCause() == DeltaCause.TARGET_DELETED;
  }

  private void noteSevered(String vault, Node source, Link link, boolean severed) {
    if (link.getOrigin().equals(Reserved.MANUAL_ORIGIN)) {
      byte[] value = severed ? codec.encode(new SourcedLink(source, link)) : null;
      String target = link.getTarget().getId();
      write.accept(Space.SEVERED_OUT.key(vault, source.getId(), target, link.getKind()), value);
      write.accept(Space.SEVERED_IN.key(vault, target, source.getId(), link.getKind()), value);
    }
  }

  private void applyToSkills(String vault, Object body) {
    if (body instanceof ContentWritten piece && piece.getIndex() == piece.getCount() - 1) {
      write.accept(
          Space.CONTENT.key(vault, piece.getSkillId(), piece.getHash()),
          ByteBuffer.allocate(4).putInt(piece.getCount()).array());
    } else if (body instanceof ContentErased erased && Purges.versions(erased).isPresent()) {
      write.accept(Space.PURGED_RANGE.key(vault, erased.getSkillId(), erased.getHash()), PRESENT);
    } else if (body instanceof ContentErased erased) {
      Purges.firstKeptVersion(erased)
          .ifPresentOrElse(
              version ->
                  write.accept(
                      Space.PURGED.key(vault, erased.getSkillId()),
                      ByteBuffer.allocate(4).putInt(version).array()),
              () ->
                  write.accept(
                      Space.CONTENT.key(vault, erased.getSkillId(), erased.getHash()), null));
    } else if (body instanceof SkillWritten skill) {
      String id = skill.getSkillId();
      write.accept(Space.SKILL.key(vault, id), codec.encode(skill));
      if (skill.getPreviousSlug() != null) {
        write.accept(Space.SLUG.key(vault, skill.getPreviousSlug(), id), null);
      }
      if (skill.getPreviousSlug() != null || skill.getAction() != WriteAction.UPDATED) {
        write.accept(Space.SLUG.key(vault, skill.getSlug(), id), PRESENT);
      }
    } else if (body instanceof SkillRemoved skill) {
      write.accept(Space.SKILL.key(vault, skill.getSkillId()), null);
      write.accept(Space.SLUG.key(vault, skill.getSlug(), skill.getSkillId()), null);
      write.accept(Space.GONE_SKILL.key(vault, skill.getSkillId()), codec.encode(skill));
    } else if (body instanceof ResourceWritten resource) {
      write.accept(Space.RESOURCE.key(vault, resource.getResourceId()), codec.encode(resource));
      write.accept(
          Space.PATH.key(vault, resource.getSkillId(), resource.getResourceId()),
          resource.getPath().getBytes(UTF_8));
    } else if (body instanceof ResourceRemoved resource) {
      write.accept(Space.RESOURCE.key(vault, resource.getResourceId()), null);
      write.accept(Space.PATH.key(vault, resource.getSkillId(), resource.getResourceId()), null);
      write.accept(
          Space.GONE_RESOURCE.key(vault, resource.getResourceId()), codec.encode(resource));
    }
  }

  private void applyToAccess(String vault, String actor, Object body) {
    if (body instanceof VaultOpened opened) {
      write.accept(Space.VAULT.key(vault), codec.encode(opened));
    } else if (body instanceof MemberWritten member) {
      write.accept(Space.MEMBER.key(vault, member.getUserId()), codec.encode(member));
    } else if (body instanceof MemberLeft member) {
      write.accept(Space.MEMBER.key(vault, member.getUserId()), null);
    } else if (body instanceof UserRegistered user) {
      write.accept(Space.USER.key(vault, user.getUserId()), codec.encode(user));
      write.accept(Claim.USER_NAME.key(user.getName()), PRESENT);
      write.accept(Claim.EMAIL.key(user.getEmail()), PRESENT);
    } else if (body instanceof TokenRegistered token) {
      write.accept(Space.TOKEN.key(vault, token.getTokenId()), codec.encode(token));
      write.accept(Claim.TOKEN_HASH.key(token.getHash()), PRESENT);
      if (!actor.equals(token.getUserId())) {
        write.accept(Space.ISSUER.key(vault, token.getTokenId()), actor.getBytes(UTF_8));
      }
    } else if (body instanceof TokenRemoved token) {
      // The hash stays claimed: a revoked token can never be issued again.
      Stream.of(Space.TOKEN, Space.SESSION, Space.ISSUER, Space.SCOPE)
          .forEach(space -> write.accept(space.key(vault, token.getTokenId()), null));
    } else if (body instanceof VaultRegistered registered) {
      write.accept(Claim.VAULT_SLUG.key(registered.getSlug()), PRESENT);
    }
  }

  private void applyFact(String vault, Instant time, Object fact) {
    if (fact instanceof InvitationWritten invitation) {
      write.accept(
          Space.INVITATION.key(vault, invitation.getInvitationId()), codec.encode(invitation));
      write.accept(
          Space.INVITED.key(vault, invitation.getEmail()),
          invitation.getStatus() == InvitationStatus.PENDING
              ? invitation.getInvitationId().getBytes(UTF_8)
              : null);
    } else if (fact instanceof ShareOpened share) {
      write.accept(Space.SHARE.key(vault, share.getShareId()), codec.encode(share));
      write.accept(Space.SHARER.key(vault, share.getMakerId()), PRESENT);
    } else if (fact instanceof ShareEnded share) {
      write.accept(Space.SHARE.key(vault, share.getShareId()), null);
    } else if (fact instanceof SharesEnded shares) {
      write.accept(Space.SHARER.key(vault, shares.getMakerId()), null);
    } else if (fact instanceof SkillsShared shared) {
      write.accept(
          Space.FILLED.key(vault, shared.getShareId()), shared.getMakerId().getBytes(UTF_8));
      write.accept(Space.SHARER.key(vault, shared.getMakerId()), PRESENT);
      shared
          .getSkillIds()
          .forEach(
              skillId ->
                  write.accept(Space.SHARED.key(vault, skillId, shared.getShareId()), PRESENT));
    } else if (fact instanceof SkillsUnshared left
        && left.getShareId() != null
        && left.getSkillIds().isEmpty()) {
      write.accept(Space.BARRED.key(vault, left.getShareId()), PRESENT);
    } else if (fact instanceof CommitImported commit && commit.getComplete()) {
      write.accept(
          Space.COMMIT.key(vault, commit.getRepository(), commit.getFolder()),
          commit.getCommit().getBytes(UTF_8));
    } else if (fact instanceof SeveredLinkDropped link) {
      write.accept(
          Space.SEVERED_OUT.key(vault, link.getSourceId(), link.getTargetId(), link.getKind()),
          null);
      write.accept(
          Space.SEVERED_IN.key(vault, link.getTargetId(), link.getSourceId(), link.getKind()),
          null);
    } else if (fact instanceof ProposalWritten proposal) {
      new ProposalApplier(vault, codec, write).apply(proposal);
    } else if (fact instanceof TokenScoped scope) {
      write.accept(Space.SCOPE.key(vault, scope.getTokenId()), codec.encode(scope));
    } else if (fact instanceof VaultUsed use) {
      write.accept(
          Space.USE.key(vault, use.getUsedVaultId()),
          use.getAction().equals(GraphWords.BEGAN) ? codec.encode(use) : null);
    } else if (fact instanceof VaultSettingChanged setting) {
      write.accept(Space.SETTING.key(vault, setting.getName()), setting.getValue().getBytes(UTF_8));
    } else if (fact instanceof SessionOpened session) {
      write.accept(Space.SESSION.key(vault, session.getTokenId()), codec.encode(session));
    } else if (fact instanceof UserSwitched user) {
      if (user.getDisabled()) {
        write.accept(
            Space.DISABLED_AT.key(vault, user.getUserId()),
            Compact.write(out -> out.writeLong(time.toEpochMilli())));
      }
      write.accept(
          Space.DISABLED.key(vault, user.getUserId()), user.getDisabled() ? PRESENT : null);
    } else if (fact instanceof IdentityLinked identity) {
      write.accept(
          Claim.IDENTITY.key(
              Claim.identity(identity.getIssuer(), "subject", identity.getSubject())),
          PRESENT);
      write.accept(
          Claim.IDENTITY.key(Claim.identity(identity.getIssuer(), "user", identity.getUserId())),
          PRESENT);
    }
  }
}
