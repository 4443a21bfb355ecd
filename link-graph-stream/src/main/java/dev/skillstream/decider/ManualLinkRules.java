package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.Command;
import dev.skillstream.command.DeletionForwarded;
import dev.skillstream.command.LinkForwarded;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ManualLinkRemoved;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Links that are in no text. One that crosses vaults takes two steps: the target's vault checks the
 * target and forwards the link to the source's vault, and later forwards the target's deletion.
 * Both travel between the same two partitions, so the deletion cannot overtake the link.
 */
final class ManualLinkRules {
  private static final Pattern KIND =
      Pattern.compile("(?!(?:mention|parent)$)[a-z][a-z0-9_-]{0,31}");

  private final Proposal proposal;
  private final Problems problems;
  private final NodeView nodes;
  private final LinkChanges links;
  private final Set<List<String>> added = new HashSet<>();

  ManualLinkRules(Proposal proposal, NodeView nodes, LinkChanges links) {
    this.proposal = proposal;
    this.nodes = nodes;
    this.links = links;
    problems = proposal.problems;
  }

  static boolean crossesVaults(Object change, Command command) {
    return change instanceof ManualLinkAdded link
        && link.getSourceVaultId() != null
        && !link.getSourceVaultId().equalsIgnoreCase(command.getVaultId());
  }

  void decide() {
    proposal.each(ManualLinkRemoved.class, this::remove);
    proposal.each(ManualLinkAdded.class, this::checkTarget);
    proposal.each(LinkForwarded.class, this::add);
    proposal.each(
        DeletionForwarded.class, (deletion, position) -> dropLinksTo(deletion.getTargetId()));
    for (Node node : nodes.deleted()) {
      for (String watcher : proposal.state.watchersOf(node.getId())) {
        proposal.add(new TargetWatched(node.getId(), watcher, false));
        proposal.tell(watcher, new DeletionForwarded(node.getId()));
      }
    }
  }

  private void checkTarget(ManualLinkAdded change, int position) {
    Node target = find("targetId", change.getTargetId());
    if (target == null) {
      return;
    }
    LinkForwarded link =
        new LinkForwarded(change.getSourceId(), target, change.getKind(), change.getNote());
    if (!crossesVaults(change, proposal.command)) {
      add(link, position);
      return;
    }
    checkFields(link);
    String sourceVault = Ids.normal(requireNonNull(change.getSourceVaultId()));
    if (!Ids.isUuid(sourceVault) || !Ids.isUuid(change.getSourceId())) {
      problems.invalid("sourceVaultId", "sourceVaultId and sourceId must be UUIDs");
    } else if (!proposal.state.watchersOf(target.getId()).contains(sourceVault)) {
      proposal.add(new TargetWatched(target.getId(), sourceVault, true));
    }
    proposal.continueIn(sourceVault, link);
  }

  private void add(LinkForwarded link, int position) {
    checkFields(link);
    Node source = find("sourceId", link.getSourceId());
    if (source == null) {
      return;
    }
    String targetId = link.getTarget().getId();
    boolean exists =
        proposal.state.linksFrom(source.getId()).stream()
            .anyMatch(
                old ->
                    old.getTarget().getId().equals(targetId)
                        && old.getKind().equals(link.getKind())
                        && !links.isRemoved(old));
    if (exists || !added.add(List.of(source.getId(), targetId, link.getKind()))) {
      problems.conflict(
          "kind", "a link of kind " + Problems.quote(link.getKind()) + " already joins these two");
    }
    String id = proposal.report(position, proposal.derive("manual-link", position));
    links.add(
        source,
        new Link(id, link.getTarget(), link.getKind(), Reserved.MANUAL_ORIGIN, link.getNote()),
        DeltaCause.MANUAL);
  }

  private void remove(ManualLinkRemoved change, int position) {
    Node source = find("sourceId", change.getSourceId());
    if (source == null) {
      return;
    }
    Link link = proposal.state.link(source.getId(), Ids.normal(change.getLinkId()));
    if (link == null) {
      problems.notFound("linkId", "Link not found");
    } else if (MentionRules.isMention(link)) {
      problems.invalid("linkId", "this link is a mention; remove it from the text instead");
    } else {
      proposal.report(position, link.getId());
      links.remove(source, link, DeltaCause.MANUAL);
    }
  }

  private void dropLinksTo(String targetId) {
    if (!Ids.isUuid(targetId)) {
      return;
    }
    for (VaultState.Inbound inbound :
        proposal.state.linksTo(targetId, Limits.COMMAND_LINK_CHANGES)) {
      if (!inbound.link().getTarget().getVaultId().equals(proposal.vaultId)) {
        links.remove(inbound.source(), inbound.link(), DeltaCause.TARGET_DELETED);
      }
    }
  }

  private void checkFields(LinkForwarded link) {
    if (!KIND.matcher(link.getKind()).matches()) {
      problems.invalid(
          "kind",
          "kind must be 1-32 of a-z, 0-9, _ and -, start with a letter, and not be \"mention\" or"
              + " \"parent\"");
    }
    Node target = link.getTarget();
    if (!Stream.of(target.getId(), target.getSkillId(), target.getVaultId())
        .allMatch(Ids::isUuid)) {
      problems.invalid("target", "the target's ids must be UUIDs");
    }
    Fields.optional(problems, "note", link.getNote(), Limits.NOTE_LENGTH);
  }

  private @Nullable Node find(String field, String id) {
    Node node = nodes.find(Ids.normal(id));
    if (node == null) {
      problems.notFound(field, "Skill or resource not found: " + Problems.quote(id));
    }
    return node;
  }
}
