package dev.skillstream.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.command.SourcedLink;
import dev.skillstream.command.UserCopied;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.ResourceRemoved;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.event.TokenRegistered;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.event.VaultOpened;
import dev.skillstream.fact.InvitationWritten;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.fact.SessionOpened;
import dev.skillstream.fact.ShareOpened;
import dev.skillstream.fact.TokenScoped;
import dev.skillstream.fact.VaultUsed;
import dev.skillstream.streams.Entries;
import dev.skillstream.value.BrokenMention;
import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.VaultSetting;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * What is known about one vault. Read-only: {@link EventApplier} and {@link UserCopies} write the
 * entries.
 */
public record VaultState(String vaultId, Entries entries, StateCodec codec) {
  public Head head() {
    return Head.decode(entries.get(Space.HEAD.key(vaultId)));
  }

  public @Nullable VaultOpened vault() {
    return get(VaultOpened.class, Space.VAULT);
  }

  public @Nullable MemberWritten member(String userId) {
    return get(MemberWritten.class, Space.MEMBER, userId);
  }

  public List<MemberWritten> memberships() {
    return all(MemberWritten.class, Space.MEMBER);
  }

  public @Nullable ProposalWritten proposal(String id) {
    return get(ProposalWritten.class, Space.PROPOSAL, id);
  }

  public int openProposalsOf(String authorId) {
    return under(Space.PROPOSED_BY, authorId).size();
  }

  /** The ids of those that change a skill, and whose drafts are not erased. */
  public Set<String> proposalsFor(String skillId) {
    return under(Space.PROPOSED_FOR, skillId).keySet();
  }

  /** Of an open proposal. */
  public byte[] draft(ProposalWritten proposal) {
    return Contents.join(
        IntStream.range(0, proposal.getPieces())
            .mapToObj(
                index ->
                    ByteBuffer.wrap(
                        requireNonNull(
                            entries.get(
                                ProposalApplier.pieceKey(vaultId, proposal.getHash(), index)))))
            .toList());
  }

  public @Nullable TokenScoped scope(String tokenId) {
    return get(TokenScoped.class, Space.SCOPE, tokenId);
  }

  /** The vaults that this one uses, in no order. */
  public List<VaultUsed> uses() {
    return all(VaultUsed.class, Space.USE);
  }

  public @Nullable SkillWritten skill(String id) {
    return get(SkillWritten.class, Space.SKILL, id);
  }

  public boolean hasSkill(String id) {
    return entries.get(Space.SKILL.key(vaultId, id)) != null;
  }

  /** Whether an id names a skill or a resource, or once did. */
  public boolean hasEverHad(String id) {
    return Stream.of(Space.SKILL, Space.RESOURCE, Space.GONE_SKILL, Space.GONE_RESOURCE)
        .anyMatch(space -> entries.get(space.key(vaultId, id)) != null);
  }

  public int firstUnpurgedVersion(String skillId) {
    byte[] value = entries.get(Space.PURGED.key(vaultId, skillId));
    return value == null ? 1 : ByteBuffer.wrap(value).getInt();
  }

  /** The hashes that stand for the ranges of a skill's versions that were purged. */
  public Set<String> purgedRanges(String skillId) {
    return under(Space.PURGED_RANGE, skillId).keySet();
  }

  public String setting(VaultSetting setting) {
    return Objects.requireNonNullElse(text(Space.SETTING, setting.word()), setting.byDefault());
  }

  public @Nullable SkillRemoved goneSkill(String id) {
    return get(SkillRemoved.class, Space.GONE_SKILL, id);
  }

  public @Nullable ResourceWritten resource(String id) {
    return get(ResourceWritten.class, Space.RESOURCE, id);
  }

  public @Nullable ResourceRemoved goneResource(String id) {
    return get(ResourceRemoved.class, Space.GONE_RESOURCE, id);
  }

  public @Nullable UserRegistered user(String id) {
    return get(UserRegistered.class, Space.USER, id);
  }

  public @Nullable TokenRegistered token(String id) {
    return get(TokenRegistered.class, Space.TOKEN, id);
  }

  /** Every token of the store. Only disabling a user needs them all. */
  public List<TokenRegistered> tokens() {
    return all(TokenRegistered.class, Space.TOKEN);
  }

  /** Null if its user issued it, or an earlier version did. */
  public @Nullable String issuerOf(String tokenId) {
    return text(Space.ISSUER, tokenId);
  }

  public @Nullable SessionOpened session(String tokenId) {
    return get(SessionOpened.class, Space.SESSION, tokenId);
  }

  public List<SessionOpened> sessions() {
    return all(SessionOpened.class, Space.SESSION);
  }

  /** What any vault knows of a user; null if the directory has no such user. */
  public @Nullable UserCopied person(String userId) {
    byte[] value = entries.get(Space.PERSON.key(Reserved.DIRECTORY, userId));
    return value == null ? null : codec.decode(value, UserCopied.class);
  }

  public boolean isDisabled(String userId) {
    return entries.get(Space.DISABLED.key(vaultId, userId)) != null;
  }

  public @Nullable InvitationWritten invitation(String id) {
    return get(InvitationWritten.class, Space.INVITATION, id);
  }

  /** The id of an address's pending invitation. */
  public @Nullable String invited(String email) {
    return text(Space.INVITED, email);
  }

  public List<InvitationWritten> pendingInvitations() {
    List<String> ids = new ArrayList<>();
    entries.scan(Space.INVITED.key(vaultId), (key, id) -> ids.add(new String(id, UTF_8)));
    return ids.stream().flatMap(id -> Stream.ofNullable(invitation(id))).toList();
  }

  public boolean wasEverShared(String skillId) {
    return !visit(Space.SHARED, skillId, (key, value) -> false);
  }

  public boolean hasJoined(String skillId, String shareId) {
    return entries.get(Space.SHARED.key(vaultId, skillId, shareId)) != null;
  }

  /** The maker of a share link that has been filled in this vault. */
  public @Nullable String fillerOf(String shareId) {
    return text(Space.FILLED, shareId);
  }

  public @Nullable String commitOf(String repository, String folder) {
    return text(Space.COMMIT, repository + "/" + folder);
  }

  public boolean isBarred(String shareId) {
    return entries.get(Space.BARRED.key(vaultId, shareId)) != null;
  }

  public @Nullable ShareOpened share(String id) {
    return get(ShareOpened.class, Space.SHARE, id);
  }

  public boolean hasShared(String userId) {
    return entries.get(Space.SHARER.key(vaultId, userId)) != null;
  }

  public boolean isTaken(Claim claim, String value) {
    return entries.get(claim.key(value)) != null;
  }

  public Set<String> skillsWithSlug(String slug) {
    return under(Space.SLUG, slug).keySet();
  }

  /** A skill's paths, by resource id. */
  public Map<String, String> paths(String skillId) {
    Map<String, String> paths = new LinkedHashMap<>();
    under(Space.PATH, skillId).forEach((id, path) -> paths.put(id, new String(path, UTF_8)));
    return paths;
  }

  public boolean hasContent(String skillId, String hash) {
    return entries.get(Space.CONTENT.key(vaultId, skillId, hash)) != null;
  }

  /** How many chunks each of a skill's contents has, by hash. */
  public Map<String, Integer> contents(String skillId) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    under(Space.CONTENT, skillId)
        .forEach((hash, count) -> counts.put(hash, ByteBuffer.wrap(count).getInt()));
    return counts;
  }

  public @Nullable Link link(String sourceId, String linkId) {
    Map<String, Link> packed = packedLinks(sourceId);
    return packed != null ? packed.get(linkId) : get(Link.class, Space.LINK_OUT, sourceId, linkId);
  }

  public List<Link> linksFrom(String sourceId) {
    List<Link> links = new ArrayList<>();
    visitLinksFrom(sourceId, links::add);
    return links;
  }

  /** Like the other visits, it ends when the visitor says no, and returns whether it saw all. */
  public boolean visitLinksFrom(String sourceId, Predicate<Link> visitor) {
    Map<String, Link> packed = packedLinks(sourceId);
    return packed != null
        ? packed.values().stream().allMatch(visitor)
        : visitSeparateLinks(sourceId, visitor);
  }

  private @Nullable Map<String, Link> packedLinks(String sourceId) {
    byte[] value = entries.get(Space.LINKS.key(vaultId, sourceId));
    return value == null ? null : PackedLinks.decode(vaultId, value);
  }

  boolean visitSeparateLinks(String sourceId, Predicate<Link> visitor) {
    return visit(
        Space.LINK_OUT, sourceId, (key, value) -> visitor.test(codec.decode(value, Link.class)));
  }

  /** Visits the links that end at a node, each with its source. See {@link LinkEntries}. */
  public boolean visitLinksTo(String targetId, BiPredicate<Node, Link> visitor) {
    Set<String> seen = new HashSet<>();
    return visit(
            Space.MENTIONER,
            targetId,
            (key, value) -> {
              Node source = codec.decode(value, Node.class);
              Map<String, Link> packed = packedLinks(source.getId());
              return packed == null
                  || !seen.add(source.getId())
                  || packed.values().stream()
                      .filter(link -> link.getTarget().getId().equals(targetId))
                      .allMatch(link -> visitor.test(source, link));
            })
        && visit(
            Space.LINK_IN,
            targetId,
            (key, value) -> {
              Node source = codec.decode(value, Node.class);
              Link link =
                  seen.contains(source.getId())
                      ? null
                      : link(source.getId(), key.substring(key.lastIndexOf('/') + 1));
              // Format 1 could give two links one id, which left the first one's entry here behind.
              return link == null
                  || !link.getTarget().getId().equals(targetId)
                  || visitor.test(source, link);
            });
  }

  public List<BrokenMention> brokenFrom(String sourceId) {
    return all(BrokenMention.class, Space.BROKEN_OUT, sourceId);
  }

  public boolean visitBrokenTo(String targetId, Predicate<BrokenMention> visitor) {
    return visit(
        Space.BROKEN_IN,
        targetId,
        (key, value) -> visitor.test(codec.decode(value, BrokenMention.class)));
  }

  public int brokenCount(String sourceId, String targetId) {
    BrokenMention broken = get(BrokenMention.class, Space.BROKEN_OUT, sourceId, targetId);
    return broken == null ? 0 : broken.getCount();
  }

  public boolean isWatched(String targetId, String watcherVaultId) {
    return entries.get(Space.WATCHER.key(vaultId, targetId, watcherVaultId)) != null;
  }

  public boolean wasWatched(String targetId, String watcherVaultId) {
    return entries.get(Space.FORMER_WATCHER.key(vaultId, targetId, watcherVaultId)) != null;
  }

  public Set<String> formerWatchersOf(String targetId) {
    return under(Space.FORMER_WATCHER, targetId).keySet();
  }

  public boolean visitSeveredFrom(String sourceId, Predicate<SourcedLink> visitor) {
    return visit(
        Space.SEVERED_OUT,
        sourceId,
        (key, value) -> visitor.test(codec.decode(value, SourcedLink.class)));
  }

  public boolean visitSeveredTo(String targetId, Predicate<SourcedLink> visitor) {
    return visit(
        Space.SEVERED_IN,
        targetId,
        (key, value) -> visitor.test(codec.decode(value, SourcedLink.class)));
  }

  public Set<String> watchersOf(String targetId) {
    return under(Space.WATCHER, targetId).keySet();
  }

  private <T extends SpecificRecord> @Nullable T get(Class<T> type, Space space, String... parts) {
    byte[] value = entries.get(space.key(vaultId, parts));
    return value == null ? null : codec.decode(value, type);
  }

  private <T extends SpecificRecord> List<T> all(Class<T> type, Space space, String parent) {
    return under(space, parent).values().stream().map(value -> codec.decode(value, type)).toList();
  }

  private <T extends SpecificRecord> List<T> all(Class<T> type, Space space) {
    List<T> found = new ArrayList<>();
    entries.scan(space.key(vaultId), (key, value) -> found.add(codec.decode(value, type)));
    return found;
  }

  private @Nullable String text(Space space, String part) {
    byte[] value = entries.get(space.key(vaultId, part));
    return value == null ? null : new String(value, UTF_8);
  }

  private boolean visit(Space space, String parent, BiPredicate<String, byte[]> visitor) {
    AtomicBoolean whole = new AtomicBoolean(true);
    entries.scan(
        space.key(vaultId, parent, ""),
        (key, value) -> {
          whole.set(visitor.test(key, value));
          return whole.get();
        });
    return whole.get();
  }

  private Map<String, byte[]> under(Space space, String parent) {
    String prefix = space.key(vaultId, parent, "");
    Map<String, byte[]> found = new LinkedHashMap<>();
    entries.scan(
        prefix,
        (key, value) -> {
          found.put(key.substring(prefix.length()), value);
          return true;
        });
    return found;
  }
}
