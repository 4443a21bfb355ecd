package dev.skillstream.state;

import dev.skillstream.streams.Entries;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Applies link deltas to a source's own entries, packed or separate. See {@link PackedLinks}. */
record OutgoingLinks(Entries entries, StateCodec codec) {
  void apply(String vault, LinkDelta delta) {
    String source = delta.getSource().getId();
    String key = Space.LINKS.key(vault, source);
    byte[] packed = entries.get(key);
    NavigableMap<String, Link> links =
        packed != null ? PackedLinks.decode(vault, packed) : new TreeMap<>();
    // A source with more links than are read here stays as it is, so its size costs nothing.
    boolean known =
        packed != null
            || new VaultState(vault, entries, codec)
                .visitSeparateLinks(
                    source,
                    link -> {
                      links.put(link.getId(), link);
                      return links.size() <= PackedLinks.MOST;
                    });
    List<String> separate = packed != null ? List.of() : List.copyOf(links.keySet());
    delta.getRemoved().forEach(link -> links.remove(link.getId()));
    delta.getAdded().forEach(link -> links.put(link.getId(), link));

    if (known && PackedLinks.fit(vault, links.values())) {
      separate.forEach(id -> entries.put(Space.LINK_OUT.key(vault, source, id), null));
      entries.put(key, links.isEmpty() ? null : PackedLinks.encode(links.values()));
    } else if (packed != null) {
      entries.put(key, null);
      links.forEach(
          (id, link) -> entries.put(Space.LINK_OUT.key(vault, source, id), codec.encode(link)));
    } else {
      applySeparately(vault, delta, codec, entries::put);
    }
  }

  static void applySeparately(
      String vault,
      LinkDelta delta,
      StateCodec codec,
      BiConsumer<String, byte @Nullable []> write) {
    String source = delta.getSource().getId();
    delta
        .getRemoved()
        .forEach(link -> write.accept(Space.LINK_OUT.key(vault, source, link.getId()), null));
    delta
        .getAdded()
        .forEach(
            link ->
                write.accept(Space.LINK_OUT.key(vault, source, link.getId()), codec.encode(link)));
  }
}
