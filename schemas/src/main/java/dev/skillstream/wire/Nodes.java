package dev.skillstream.wire;

import dev.skillstream.value.Node;
import dev.skillstream.value.NodeType;

/** Makes the two kinds of {@link Node}. */
public final class Nodes {
  private Nodes() {}

  public static Node skill(String vaultId, String skillId) {
    return new Node(NodeType.SKILL, skillId, skillId, vaultId);
  }

  public static Node resource(String vaultId, String skillId, String resourceId) {
    return new Node(NodeType.RESOURCE, resourceId, skillId, vaultId);
  }
}
