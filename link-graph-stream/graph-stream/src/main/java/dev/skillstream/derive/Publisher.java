package dev.skillstream.derive;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.graph.DanglingName;
import dev.skillstream.graph.DeprecatedSkill;
import dev.skillstream.graph.EdgeChange;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphDetails;
import dev.skillstream.graph.GraphEdge;
import dev.skillstream.graph.GraphEntry;
import dev.skillstream.graph.GraphHead;
import dev.skillstream.graph.GraphNode;
import dev.skillstream.graph.NodeChange;
import dev.skillstream.graph.ProposalChange;
import dev.skillstream.graph.UsedVault;
import dev.skillstream.wire.GraphHeader;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Limits;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes what one step did to a vault's graph to both topics. */
final class Publisher {
  /** An estimate of the bytes after which a change continues in another record. */
  private static final int RECORD_SIZE = 400 * Limits.KIB;

  private static final int ITEM_SIZE = 900;

  private final GraphOutput out;
  private final GraphChange template;
  private final String vaultId;
  private GraphChange change;
  private GraphDetails details = GraphHeader.none();
  private int size;

  /** The template has empty lists, and the index of the first record. */
  Publisher(GraphOutput out, GraphChange template) {
    this.out = out;
    this.template = template;
    vaultId = template.getVaultId();
    change = next(template.getIndex());
  }

  void put(GraphNode node, @Nullable DeprecatedSkill deprecated) {
    out.entry(
        vaultId,
        GraphWords.nodeKey(vaultId, node.getId()),
        entry(node, null, null, null),
        new GraphDetails(List.of(), Stream.ofNullable(deprecated).toList(), List.of()));
  }

  /** The released value has no field for them, so it is empty, and the header has the list. */
  void put(List<UsedVault> uses) {
    out.entry(
        vaultId,
        GraphWords.usesKey(vaultId),
        uses.isEmpty() ? null : entry(null, null, null, null),
        new GraphDetails(uses, List.of(), List.of()));
  }

  void put(GraphEdge edge) {
    out.entry(
        vaultId,
        GraphWords.edgeKey(vaultId, edge),
        entry(null, edge, null, null),
        GraphHeader.none());
  }

  void put(String nameHash, DanglingName name) {
    out.entry(
        vaultId,
        GraphWords.danglingKey(vaultId, name.getSource(), nameHash),
        entry(null, null, name, null),
        GraphHeader.none());
  }

  void remove(String key) {
    out.entry(vaultId, key, null, GraphHeader.none());
  }

  void note(NodeChange node, @Nullable DeprecatedSkill deprecated) {
    roomFor(node.getPath(), node.getPreviousPath()).getNodes().add(node);
    Optional.ofNullable(deprecated).ifPresent(details.getDeprecated()::add);
  }

  void note(ProposalChange proposal) {
    roomFor(null, null);
    details.getProposals().add(proposal);
  }

  void note(EdgeChange edge, Function<GraphChange, List<EdgeChange>> list) {
    list.apply(roomFor(edge.getSourcePath(), edge.getTargetPath())).add(edge);
  }

  /** Ends the step with the vault's head, and returns that. */
  GraphState.Head finish() {
    int changes = change.getIndex();
    if (size > 0) {
      change.setLast(true);
      out.change(change, details);
      changes++;
    }
    out.entry(
        vaultId,
        GraphWords.headKey(vaultId),
        entry(
            null, null, null, new GraphHead(template.getCommandId(), template.getTime(), changes)),
        GraphHeader.none());
    return new GraphState.Head(
        template.getSequence(),
        template.getCommandId(),
        template.getTime().toEpochMilli(),
        changes);
  }

  private GraphChange roomFor(@Nullable String path, @Nullable String otherPath) {
    if (size > RECORD_SIZE) {
      out.change(change, details);
      change = next(change.getIndex() + 1);
      details = GraphHeader.none();
      size = 0;
    }
    size +=
        ITEM_SIZE
            + 3
                * (requireNonNullElse(path, "").length()
                    + requireNonNullElse(otherPath, "").length());
    return change;
  }

  private GraphChange next(int index) {
    return GraphChange.newBuilder(template).setIndex(index).build();
  }

  private GraphEntry entry(
      @Nullable GraphNode node,
      @Nullable GraphEdge edge,
      @Nullable DanglingName dangling,
      @Nullable GraphHead head) {
    return new GraphEntry(
        vaultId, template.getSequence(), template.getRules(), node, edge, dangling, head);
  }
}
