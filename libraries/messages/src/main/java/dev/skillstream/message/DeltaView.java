package dev.skillstream.message;

import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Times;
import dev.skillstream.wire.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link LinkDelta} as HTTP gives it. */
public record DeltaView(
    String vaultId,
    long sequence,
    String commandId,
    String actor,
    String time,
    Place source,
    String cause,
    List<Edge> added,
    List<Edge> removed) {
  /** A skill or a resource, with its owners. */
  public record Place(String type, String id, String skillId, String vaultId) {
    static Place of(Node node) {
      return new Place(
          Words.of(node.getType()), node.getId(), node.getSkillId(), node.getVaultId());
    }
  }

  /** A link, seen from its source. */
  public record Edge(String id, Place target, String kind, String origin, @Nullable String note) {
    static Edge of(Link link) {
      return new Edge(
          link.getId(),
          Place.of(link.getTarget()),
          link.getKind(),
          link.getOrigin(),
          link.getNote());
    }
  }

  public static DeltaView of(LinkDelta delta) {
    return new DeltaView(
        delta.getVaultId(),
        delta.getSequence(),
        delta.getCommandId(),
        delta.getActor(),
        Times.text(delta.getTime()),
        Place.of(delta.getSource()),
        Words.of(delta.getCause()),
        delta.getAdded().stream().map(Edge::of).toList(),
        delta.getRemoved().stream().map(Edge::of).toList());
  }
}
