package dev.skillstream.decider;

import dev.skillstream.command.SettlingForwarded;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.event.WriteAction;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What deleting or restoring a node does to links. There may be more of them than one command can
 * change; the rest is left to further commands that the vault sends itself. Each looks at the node
 * as it then is, so other commands may come between.
 */
final class CascadeRules {
  private final PendingDecision pending;
  private final VaultState state;
  private final NodeView nodes;
  private final LinkChanges links;
  private final RelinkRules relinks;
  private final Set<String> rewritten;

  /**
   * {@code rewritten} are the sources whose links the command has already taken from their texts.
   */
  CascadeRules(
      PendingDecision pending,
      NodeView nodes,
      LinkChanges links,
      RelinkRules relinks,
      Set<String> rewritten) {
    this.pending = pending;
    this.nodes = nodes;
    this.links = links;
    this.relinks = relinks;
    this.rewritten = rewritten;
    state = pending.state;
  }

  void decide(Collection<SkillEdit> skills) {
    if (!pending.problems.isEmpty()) {
      return;
    }
    nodes.deleted().forEach(this::cascade);
    for (SkillEdit skill : skills) {
      if (!skill.deleted && skill.after.getAction() == WriteAction.RESTORED) {
        cascade(skill.node());
      }
      skill.resources.values().stream()
          .filter(resource -> resource.restored)
          .forEach(resource -> cascade(skill.nodeOf(resource)));
    }
    pending.each(
        SettlingForwarded.class,
        (change, position) -> {
          Node live = nodes.find(change.getNodeId());
          Node node = live != null ? live : nodes.findGone(change.getNodeId());
          if (node != null && cascade(node) && isCascading(node)) {
            pending.add(new TargetWatched(node.getId(), pending.vaultId, false));
          }
        });
  }

  /** Returns whether nothing is left to do. */
  private boolean cascade(Node node) {
    boolean done =
        nodes.find(node.getId()) != null
            ? relink(node) && relinks.bringBack(node)
            : dropOutgoing(node) && dropIncoming(node);
    if (!done) {
      // On record as the vault watching its own node, so that a restored backup goes on with it
      // too.
      if (!isCascading(node)) {
        pending.add(new TargetWatched(node.getId(), pending.vaultId, true));
      }
      pending.tell(pending.vaultId, new SettlingForwarded(node.getId()));
    }
    return done;
  }

  private boolean isCascading(Node node) {
    return state.isWatched(node.getId(), pending.vaultId);
  }

  private boolean dropOutgoing(Node node) {
    links.replaceBroken(node, List.of());
    return state.visitLinksFrom(node.getId(), link -> drop(node, link, DeltaCause.SOURCE_DELETED));
  }

  private boolean dropIncoming(Node node) {
    Map<Node, Integer> broken = new LinkedHashMap<>();
    boolean done =
        state.visitLinksTo(
            node.getId(),
            (source, link) -> {
              boolean mention = MentionRules.isMention(link);
              // A deleted source drops its own links.
              if (nodes.isDeleted(source.getId())
                  || (mention && rewritten.contains(source.getId()))) {
                return true;
              }
              boolean dropped = drop(source, link, DeltaCause.TARGET_DELETED);
              if (dropped && mention && nodes.find(source.getId()) != null) {
                broken.merge(source, 1, Integer::sum);
              }
              return dropped;
            });
    broken.forEach(
        (source, count) ->
            links.setBroken(source, node, count + state.brokenCount(source.getId(), node.getId())));
    return done;
  }

  private boolean drop(Node source, Link link, DeltaCause cause) {
    boolean fits = links.room() > 0;
    if (fits) {
      links.remove(source, link, cause);
    }
    return fits;
  }

  private boolean relink(Node node) {
    return state.visitBrokenTo(
        node.getId(),
        broken -> {
          Node source = broken.getSource();
          if (nodes.isDeleted(source.getId()) || rewritten.contains(source.getId())) {
            return true;
          }
          if (broken.getCount() > links.room()) {
            return false;
          }
          links.setBroken(source, node, 0);
          for (int i = 0; i < broken.getCount(); i++) {
            links.addMention(source, node, DeltaCause.TARGET_RESTORED);
          }
          return true;
        });
  }
}
