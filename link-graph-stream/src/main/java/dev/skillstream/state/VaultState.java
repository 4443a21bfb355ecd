package dev.skillstream.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.ResourceRemoved;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.event.TokenRegistered;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.event.VaultOpened;
import dev.skillstream.value.BrokenMention;
import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** What is known about one vault. Read-only: entries change through {@link EventApplier} alone. */
public record VaultState(String vaultId, Entries entries, StateCodec codec) {
  /** The vault's last accepted command. */
  public record Head(long sequence, Instant time) {}

  /** A link with its source. */
  public record Inbound(Node source, Link link) {}

  public Head head() {
    byte[] value = entries.get(Space.HEAD.key(vaultId));
    if (value == null) {
      return new Head(0, Instant.EPOCH);
    }
    ByteBuffer head = ByteBuffer.wrap(value);
    return new Head(head.getLong(), Instant.ofEpochMilli(head.getLong()));
  }

  public @Nullable VaultOpened vault() {
    return get(VaultOpened.class, Space.VAULT);
  }

  public @Nullable MemberWritten member(String userId) {
    return get(MemberWritten.class, Space.MEMBER, userId);
  }

  public @Nullable SkillWritten skill(String id) {
    return get(SkillWritten.class, Space.SKILL, id);
  }

  public boolean hasSkill(String id) {
    return entries.get(Space.SKILL.key(vaultId, id)) != null;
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
    return get(Link.class, Space.LINK_OUT, sourceId, linkId);
  }

  public List<Link> linksFrom(String sourceId) {
    return all(Link.class, Space.LINK_OUT, sourceId);
  }

  /** At most {@code limit} of the links that end at a node. */
  public List<Inbound> linksTo(String targetId, int limit) {
    String prefix = Space.LINK_IN.key(vaultId, targetId, "");
    List<Inbound> links = new ArrayList<>();
    entries.scan(
        prefix,
        (key, value) -> {
          Node source = codec.decode(value, Node.class);
          links.add(
              new Inbound(
                  source,
                  requireNonNull(link(source.getId(), key.substring(key.lastIndexOf('/') + 1)))));
          return links.size() < limit;
        });
    return links;
  }

  public List<BrokenMention> brokenFrom(String sourceId) {
    return all(BrokenMention.class, Space.BROKEN_OUT, sourceId);
  }

  public List<BrokenMention> brokenTo(String targetId) {
    return all(BrokenMention.class, Space.BROKEN_IN, targetId);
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
