package dev.skillstream.decider;

import dev.skillstream.event.ResourceRemoved;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Nodes;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The vault's skills and resources as they would be after the command. */
final class NodeView {
  private final VaultState state;
  private final Map<String, Node> written = new HashMap<>();
  private final Map<String, Node> deleted = new LinkedHashMap<>();
  private final Map<String, Optional<Node>> stored = new HashMap<>();
  private final Map<String, Optional<Node>> gone = new HashMap<>();

  NodeView(VaultState state, Collection<SkillEdit> skills) {
    this.state = state;
    for (SkillEdit skill : skills) {
      (skill.deleted ? deleted : written).put(skill.id, skill.node());
      skill
          .resources
          .values()
          .forEach(
              resource ->
                  (resource.deleted ? deleted : written).put(resource.id, skill.nodeOf(resource)));
    }
  }

  /** The nodes that this command deletes. */
  Collection<Node> deleted() {
    return deleted.values();
  }

  boolean isDeleted(String id) {
    return deleted.containsKey(id);
  }

  @Nullable Node find(String id) {
    if (written.containsKey(id) || deleted.containsKey(id)) {
      return written.get(id);
    }
    return stored.computeIfAbsent(id, same -> Optional.ofNullable(lookUp(id))).orElse(null);
  }

  private @Nullable Node lookUp(String id) {
    if (state.hasSkill(id)) {
      return Nodes.skill(state.vaultId(), id);
    }
    ResourceWritten resource = state.resource(id);
    return resource == null ? null : Nodes.resource(state.vaultId(), resource.getSkillId(), id);
  }

  /** For an id that {@link #find} does not know: what it named before it was deleted. */
  @Nullable Node findGone(String id) {
    if (deleted.containsKey(id)) {
      return deleted.get(id);
    }
    return gone.computeIfAbsent(id, same -> Optional.ofNullable(lookUpGone(id))).orElse(null);
  }

  private @Nullable Node lookUpGone(String id) {
    if (state.goneSkill(id) != null) {
      return Nodes.skill(state.vaultId(), id);
    }
    ResourceRemoved resource = state.goneResource(id);
    return resource == null ? null : Nodes.resource(state.vaultId(), resource.getSkillId(), id);
  }
}
