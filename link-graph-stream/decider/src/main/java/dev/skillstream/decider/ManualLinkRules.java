package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.Command;
import dev.skillstream.command.DeletionForwarded;
import dev.skillstream.command.LinkForwarded;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ManualLinkRemoved;
import dev.skillstream.command.SeveredLinkGivenUp;
import dev.skillstream.command.WatchForwarded;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.fact.SeveredLinkDropped;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Links that are in no text. For one that crosses vaults, the target's vault checks the target and
 * forwards the link, and the source's vault decides. Having accepted it, that vault asks to hear of
 * the target's deletion, and hears at once if the target went meanwhile. A refused link thus leaves
 * no trace.
 */
final class ManualLinkRules {
  private static final Pattern KIND =
      Pattern.compile("(?!(?:mention|parent)$)[a-z][a-z0-9_-]{0,31}");

  private final PendingDecision pending;
  private final Problems problems;
  private final NodeView nodes;
  private final LinkChanges links;

  ManualLinkRules(PendingDecision pending, NodeView nodes, LinkChanges links) {
    this.pending = pending;
    this.nodes = nodes;
    this.links = links;
    problems = pending.problems;
  }

  static boolean crossesVaults(Object change, Command command) {
    return change instanceof ManualLinkAdded link
        && link.getSourceVaultId() != null
        && !link.getSourceVaultId().equalsIgnoreCase(command.getVaultId());
  }

  void decide() {
    pending.each(ManualLinkRemoved.class, this::remove);
    pending.each(SeveredLinkGivenUp.class, this::giveUp);
    pending.each(ManualLinkAdded.class, this::checkTarget);
    pending.each(LinkForwarded.class, this::add);
    pending.each(
        DeletionForwarded.class, (deletion, position) -> dropLinksTo(deletion.getTargetId()));
    pending.each(WatchForwarded.class, (change, position) -> watch(change.getTargetId()));
    for (Node node : nodes.deleted()) {
      for (String watcher : pending.state.watchersOf(node.getId())) {
        if (!watcher.equals(pending.vaultId)) {
          pending.add(new TargetWatched(node.getId(), watcher, false));
          pending.tell(watcher, new DeletionForwarded(node.getId()));
        }
      }
    }
  }

  private void watch(String targetId) {
    String watcher = requireNonNull(pending.command.getForwardedFrom());
    if (!Ids.isUuid(watcher) || !Ids.isUuid(targetId)) {
      problems.invalid("targetId", "targetId and forwardedFrom must be UUIDs");
    } else if (nodes.find(targetId) == null) {
      RelinkRules.awaitRestoration(pending, nodes, targetId, watcher);
      pending.tell(watcher, new DeletionForwarded(targetId));
    } else if (!pending.state.isWatched(targetId, watcher)) {
      pending.add(new TargetWatched(targetId, watcher, true));
    }
  }

  private void checkTarget(ManualLinkAdded change, int position) {
    Node target = find("targetId", change.getTargetId());
    if (target == null) {
      return;
    }
    LinkForwarded link =
        new LinkForwarded(change.getSourceId(), target, change.getKind(), change.getNote());
    if (!crossesVaults(change, pending.command)) {
      add(link, position);
      return;
    }
    checkFields(link);
    String sourceVault = Ids.normal(requireNonNull(change.getSourceVaultId()));
    if (!Ids.isUuid(sourceVault) || !Ids.isUuid(change.getSourceId())) {
      problems.invalid("sourceVaultId", "sourceVaultId and sourceId must be UUIDs");
    }
    pending.continueIn(sourceVault, link);
  }

  private void add(LinkForwarded link, int position) {
    checkFields(link);
    Node source = find("sourceId", link.getSourceId());
    if (source == null) {
      return;
    }
    String targetId = link.getTarget().getId();
    if (!links.claim(source, targetId, link.getKind())) {
      problems.conflict(
          "kind", "a link of kind " + Problems.quote(link.getKind()) + " already joins these two");
    }
    String id = pending.report(position, pending.derive("manual-link", position));
    links.add(
        source,
        new Link(id, link.getTarget(), link.getKind(), Reserved.MANUAL_ORIGIN, link.getNote()),
        DeltaCause.MANUAL);
    if (!link.getTarget().getVaultId().equals(pending.vaultId)) {
      pending.tell(link.getTarget().getVaultId(), new WatchForwarded(targetId));
    }
  }

  private void remove(ManualLinkRemoved change, int position) {
    // A link that is removed on purpose stays away, also if its source is deleted and restored.
    String sourceId = Ids.normal(change.getSourceId());
    Node source =
        nodes.isDeleted(sourceId)
            ? nodes.findGone(sourceId)
            : find("sourceId", change.getSourceId());
    if (source == null) {
      return;
    }
    Link link = pending.state.link(source.getId(), Ids.normal(change.getLinkId()));
    if (link == null) {
      problems.notFound("linkId", "Link not found");
    } else if (MentionRules.isMention(link)) {
      problems.invalid("linkId", "this link is a mention; remove it from the text instead");
    } else {
      pending.report(position, link.getId());
      links.remove(source, link, DeltaCause.MANUAL);
    }
  }

  /**
   * The state need not know the link, since it has none that version 0.3.0 or an earlier one
   * severed.
   */
  private void giveUp(SeveredLinkGivenUp change, int position) {
    Node source = find("sourceId", change.getSourceId());
    String linkId = pending.report(position, Ids.normal(change.getLinkId()));
    if (!Ids.isUuid(linkId)
        || !Ids.isUuid(change.getTargetId())
        || !KIND.matcher(change.getKind()).matches()) {
      problems.invalid("linkId", "linkId, targetId and kind must be those of a manual link");
    } else if (source != null && pending.state.link(source.getId(), linkId) != null) {
      problems.conflict("linkId", "this link is not broken; remove it instead");
    } else if (source != null) {
      pending.establish(
          new SeveredLinkDropped(
              linkId, source.getId(), Ids.normal(change.getTargetId()), change.getKind()));
    }
  }

  private void dropLinksTo(String targetId) {
    if (!Ids.isUuid(targetId)) {
      return;
    }
    boolean done =
        pending.state.visitLinksTo(
            targetId,
            (source, link) -> {
              boolean fits = links.room() > 0;
              if (fits && !link.getTarget().getVaultId().equals(pending.vaultId)) {
                links.remove(source, link, DeltaCause.TARGET_DELETED);
              }
              return fits;
            });
    if (!done) {
      pending.tell(pending.vaultId, new DeletionForwarded(targetId));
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
      problems.noSuch(field, "Skill or resource", id);
    }
    return node;
  }
}
