package dev.skillstream.wire;

import dev.skillstream.graph.EdgeChange;
import dev.skillstream.graph.GraphEdge;
import dev.skillstream.graph.GraphNode;
import dev.skillstream.graph.NodeChange;
import org.jspecify.annotations.Nullable;

/** The words and keys of the two graph topics. A later version may use further words. */
public final class GraphWords {
  /** The basis of an edge that stands for mentions. */
  public static final String MENTION = "mention";

  public static final String MANUAL = "manual";

  /** The basis of an edge that stands for named references. */
  public static final String NAMED = "named";

  /** The cause of a change that a command made. */
  public static final String COMMAND = "command";

  public static final String RULES_CHANGED = "rules_changed";
  public static final String SNAPSHOT = "snapshot";

  public static final String CREATED = "created";
  public static final String DELETED = "deleted";

  /** The action of the fact with which a vault's use of another begins. */
  public static final String BEGAN = "began";

  private GraphWords() {}

  public static String nodeKey(String vaultId, String id) {
    return vaultId + "/node/" + id;
  }

  public static String edgeKey(String vaultId, GraphEdge edge) {
    return String.join("/", vaultId, "edge", edge.getSource(), edge.getTarget(), edge.getBasis())
        + (edge.getBasis().equals(MANUAL) ? "/" + edge.getKind() : "");
  }

  /** A key outlives its value as a tombstone, so it holds only a hash of the name. */
  public static String danglingKey(String vaultId, String source, String nameHash) {
    return String.join("/", vaultId, "dangling", source, nameHash);
  }

  /** The key of the entry whose {@link GraphHeader} lists the vaults that a vault uses. */
  public static String usesKey(String vaultId) {
    return vaultId + "/uses";
  }

  public static String headKey(String vaultId) {
    return vaultId + "/head";
  }

  /** A node as graph-changes has it. */
  public static NodeChange change(String action, GraphNode node) {
    return new NodeChange(
        action,
        node.getId(),
        node.getType(),
        node.getSkillId(),
        node.getSlug(),
        node.getPath(),
        node.getVersion(),
        null,
        null);
  }

  /** An edge as graph-changes has it. The target is null if it is in another vault. */
  public static EdgeChange change(
      GraphEdge edge, GraphNode source, @Nullable GraphNode target, String cause) {
    return new EdgeChange(
        edge.getSource(),
        edge.getTarget(),
        edge.getSourceSkillId(),
        edge.getTargetSkillId(),
        edge.getTargetVaultId(),
        edge.getBasis(),
        edge.getKind(),
        edge.getRequired(),
        edge.getCount(),
        edge.getLines(),
        edge.getForms(),
        source.getSlug(),
        source.getPath(),
        target == null ? null : target.getSlug(),
        target == null ? null : target.getPath(),
        cause);
  }
}
