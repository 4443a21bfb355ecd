package dev.skillstream.state;

import dev.skillstream.streams.Entries;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Node;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Applies link deltas to a source's own entries, and to those by which its targets find it.
 *
 * <p>A source with {@link PackedLinks} has one entry at each target, which stays when an edit drops
 * the mention. That halves what an edit writes, and readers check the source anyway. Such an entry
 * is used again by the next mention, so there are no more of them than pairs that were ever linked.
 * Up to format 3 a packed source had an entry for each link instead, and those are still read.
 */
record LinkEntries(Entries entries, StateCodec codec) {
  void apply(String vault, LinkDelta delta) {
    Node source = delta.getSource();
    String key = Space.LINKS.key(vault, source.getId());
    byte[] packed = entries.get(key);
    NavigableMap<String, Link> links =
        packed != null ? PackedLinks.decode(vault, packed) : new TreeMap<>();
    // A source with more links than are read here stays as it is, so its size costs nothing.
    boolean known =
        packed != null
            || new VaultState(vault, entries, codec)
                .visitSeparateLinks(
                    source.getId(),
                    link -> {
                      links.put(link.getId(), link);
                      return links.size() <= PackedLinks.MOST;
                    });
    List<Link> separate = packed != null ? List.of() : List.copyOf(links.values());
    delta.getRemoved().forEach(link -> links.remove(link.getId()));
    delta.getAdded().forEach(link -> links.put(link.getId(), link));
    if (known && PackedLinks.fit(vault, links.values())) {
      writeSeparately(vault, source, separate, List.of(), codec, entries::put);
      entries.put(key, links.isEmpty() ? null : PackedLinks.encode(links.values()));
      byte[] encoded = codec.encode(source);
      targetsOf(packed != null ? delta.getAdded() : links.values())
          .forEach(
              target -> entries.put(Space.MENTIONER.key(vault, target, source.getId()), encoded));
      if (packed != null && EventApplier.severs(delta)) {
        forget(vault, source, delta.getRemoved(), targetsOf(links.values()));
      }
    } else if (packed != null) {
      entries.put(key, null);
      writeSeparately(vault, source, List.of(), links.values(), codec, entries::put);
    } else {
      writeSeparately(vault, source, delta.getRemoved(), delta.getAdded(), codec, entries::put);
    }
  }

  /** A deletion that takes several commands must not read the same entries in each. */
  private void forget(String vault, Node source, List<Link> severed, Set<String> stillMentioned) {
    for (Link link : severed) {
      String target = link.getTarget().getId();
      entries.put(Space.LINK_IN.key(vault, target, source.getId(), link.getId()), null);
      if (!stillMentioned.contains(target)) {
        entries.put(Space.MENTIONER.key(vault, target, source.getId()), null);
      }
    }
  }

  private static Set<String> targetsOf(Collection<Link> links) {
    return links.stream()
        .map(link -> link.getTarget().getId())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  static void writeSeparately(
      String vault,
      Node source,
      Collection<Link> removed,
      Collection<Link> added,
      StateCodec codec,
      BiConsumer<String, byte @Nullable []> write) {
    String id = source.getId();
    for (Link link : removed) {
      write.accept(Space.LINK_OUT.key(vault, id, link.getId()), null);
      write.accept(Space.LINK_IN.key(vault, link.getTarget().getId(), id, link.getId()), null);
    }
    byte[] encoded = codec.encode(source);
    for (Link link : added) {
      write.accept(Space.LINK_OUT.key(vault, id, link.getId()), codec.encode(link));
      write.accept(Space.LINK_IN.key(vault, link.getTarget().getId(), id, link.getId()), encoded);
    }
  }
}
