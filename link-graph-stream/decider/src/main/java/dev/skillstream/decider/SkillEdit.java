package dev.skillstream.decider;

import dev.skillstream.event.SkillWritten;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Nodes;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One skill, before the command and as the command would leave it. */
final class SkillEdit {
  final String id;
  final @Nullable SkillWritten before;
  final SkillWritten after;

  /** The resources that the command touches, by id. */
  final Map<String, ResourceEdit> resources = new LinkedHashMap<>();

  byte @Nullable [] markdown;
  boolean deleted;

  /** The position of the change that problems with the skill as a whole are about. */
  int position;

  private final VaultState state;
  private @Nullable Map<String, String> paths;

  SkillEdit(VaultState state, @Nullable SkillWritten before, SkillWritten after) {
    this.state = state;
    this.before = before;
    this.after = after;
    id = after.getSkillId();
  }

  /** All its paths by resource id, as edited so far. Read from the store only when needed. */
  Map<String, String> paths() {
    if (paths == null) {
      paths = before == null ? new LinkedHashMap<>() : state.paths(id);
    }
    return paths;
  }

  Node node() {
    return Nodes.skill(state.vaultId(), id);
  }

  Node nodeOf(ResourceEdit resource) {
    return Nodes.resource(state.vaultId(), id, resource.id);
  }
}
