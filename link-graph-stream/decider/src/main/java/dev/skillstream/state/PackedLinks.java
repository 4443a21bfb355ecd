package dev.skillstream.state;

import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import dev.skillstream.value.NodeType;
import dev.skillstream.wire.Nodes;
import dev.skillstream.wire.Reserved;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * All of a source's links in one value, if they are a few mentions. Any other source has an entry
 * for each link, as every source has in format 1 and after a restore, until its links next change.
 */
final class PackedLinks {
  /** Deleting a node reads the value of each source that links to it, so it stays small. */
  static final int MOST = 16;

  private PackedLinks() {}

  static boolean fit(String vaultId, Collection<Link> links) {
    return links.size() <= MOST
        && links.stream()
            .allMatch(
                link ->
                    link.getOrigin().equals(Reserved.MENTION_ORIGIN)
                        && link.getKind().equals(Reserved.MENTION_KIND)
                        && link.getNote() == null
                        && link.getTarget().getVaultId().equals(vaultId));
  }

  static byte[] encode(Collection<Link> links) {
    return Compact.write(
        out -> {
          for (Link link : links) {
            Node target = link.getTarget();
            Compact.writeId(out, link.getId());
            Compact.writeId(out, target.getId());
            out.writeBoolean(target.getType() == NodeType.SKILL);
            if (target.getType() != NodeType.SKILL) {
              Compact.writeId(out, target.getSkillId());
            }
          }
        });
  }

  /** By id, which is the order of separate entries too. */
  static NavigableMap<String, Link> decode(String vaultId, byte[] value) {
    return Compact.read(
        value,
        in -> {
          NavigableMap<String, Link> links = new TreeMap<>();
          while (!in.isEnd()) {
            String id = Compact.readId(in);
            String targetId = Compact.readId(in);
            Node target =
                in.readBoolean()
                    ? Nodes.skill(vaultId, targetId)
                    : Nodes.resource(vaultId, Compact.readId(in), targetId);
            links.put(
                id, new Link(id, target, Reserved.MENTION_KIND, Reserved.MENTION_ORIGIN, null));
          }
          return links;
        });
  }
}
