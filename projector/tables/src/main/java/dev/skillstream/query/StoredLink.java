package dev.skillstream.query;

import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import dev.skillstream.value.NodeType;
import dev.skillstream.wire.Words;
import org.jspecify.annotations.Nullable;

/** A row of {@code skill_link}. */
public record StoredLink(
    String id,
    String vaultId,
    String sourceType,
    String sourceId,
    String sourceSkillId,
    String targetType,
    String targetId,
    String targetSkillId,
    String targetVaultId,
    String kind,
    String origin,
    @Nullable String note,
    String createdAt) {
  public Node source() {
    return new Node(Words.symbol(NodeType.class, sourceType), sourceId, sourceSkillId, vaultId);
  }

  public Link link() {
    return new Link(
        id,
        new Node(Words.symbol(NodeType.class, targetType), targetId, targetSkillId, targetVaultId),
        kind,
        origin,
        note);
  }
}
