package dev.skillstream.decider;

import dev.skillstream.command.LinksMended;
import dev.skillstream.command.SourcedLink;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Mends links that a reused id or stale state has damaged. The mentions come from the texts, which
 * are sent along; this clears what is left.
 */
record MendingRules(PendingDecision pending, NodeView nodes, LinkChanges links) {
  void decide(LinksMended change, int position) {
    Set<String> sharedIds = new HashSet<>();
    for (SourcedLink lost : change.getLost()) {
      sharedIds.add(lost.getLink().getId());
      renew(lost.getSource(), lost.getLink());
    }
    List<String> sourceIds = new ArrayList<>(pending.state.paths(change.getSkillId()).keySet());
    sourceIds.add(change.getSkillId());
    for (String sourceId : sourceIds) {
      Node source = nodes.find(sourceId);
      for (Link link : pending.state.linksFrom(sourceId)) {
        if (source != null && (sharedIds.contains(link.getId()) || !exists(link.getTarget()))) {
          renew(source, link);
        }
      }
    }
  }

  private void renew(Node source, Link link) {
    if (!links.isRemoved(source, link)) {
      links.remove(source, link, DeltaCause.OTHER);
      if (!MentionRules.isMention(link) && exists(source) && exists(link.getTarget())) {
        links.addAgain(source, link, DeltaCause.OTHER);
      }
    }
  }

  private boolean exists(Node node) {
    return !node.getVaultId().equals(pending.vaultId) || nodes.find(node.getId()) != null;
  }
}
