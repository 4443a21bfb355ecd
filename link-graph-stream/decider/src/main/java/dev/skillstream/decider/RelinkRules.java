package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.LinksRecalled;
import dev.skillstream.command.RelinkAsked;
import dev.skillstream.command.RelinkGranted;
import dev.skillstream.command.RestorationForwarded;
import dev.skillstream.command.SourcedLink;
import dev.skillstream.command.UserCopied;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Brings back the manual links that a deletion severed, once both their ends exist again.
 *
 * <p>A severed link is remembered by its source's vault. If it crosses vaults, that vault asks the
 * target's, which grants it if the target exists and a manager of the asking vault can read it:
 * that is, if somebody could make the link anew. The rights of whoever restores do not count, and
 * they learn nothing, since every step is a command of its own that only the topology sees.
 */
record RelinkRules(PendingDecision pending, NodeView nodes, LinkChanges links) {

  private static final int BATCH_SIZE = 256 * Limits.KIB;
  private static final int MAX_MANAGERS = 5_000;

  void decide() {
    pending.each(
        RestorationForwarded.class, (change, position) -> askForLinksTo(change.getTargetId()));
    pending.each(RelinkAsked.class, (change, position) -> grant(change));
    pending.each(
        RelinkGranted.class,
        (change, position) -> change.getLinks().forEach(link -> add(link, change.getCause())));
    pending.each(LinksRecalled.class, (change, position) -> recall(change.getLinks()));
  }

  /** Has another vault told if a deleted node is restored. */
  static void awaitRestoration(
      PendingDecision pending, NodeView nodes, String targetId, String watcher) {
    if (nodes.findGone(targetId) != null && !pending.state.wasWatched(targetId, watcher)) {
      pending.add(new TargetWatched(targetId, watcher, false));
    }
  }

  /** For a node that has been restored. Returns whether nothing is left to do. */
  boolean bringBack(Node node) {
    VaultState state = pending.state;
    List<SourcedLink> crossing = new ArrayList<>();
    boolean done =
        state.visitSeveredTo(node.getId(), link -> addIfRoom(link, DeltaCause.TARGET_RESTORED))
            && state.visitSeveredFrom(
                node.getId(),
                link -> crosses(link) ? crossing.add(link) : addIfRoom(link, DeltaCause.OTHER));
    if (done) {
      ask(crossing, DeltaCause.OTHER);
      state
          .formerWatchersOf(node.getId())
          .forEach(watcher -> pending.tell(watcher, new RestorationForwarded(node.getId())));
    }
    return done;
  }

  private void askForLinksTo(String targetId) {
    List<SourcedLink> severed = new ArrayList<>();
    if (Ids.isUuid(targetId)) {
      pending.state.visitSeveredTo(targetId, severed::add);
    }
    ask(severed, DeltaCause.TARGET_RESTORED);
  }

  private void recall(List<SourcedLink> severed) {
    severed.stream().filter(link -> !crosses(link)).forEach(link -> add(link, DeltaCause.OTHER));
    ask(severed, DeltaCause.OTHER);
  }

  private void ask(List<SourcedLink> severed, DeltaCause cause) {
    Map<String, List<SourcedLink>> byVault =
        severed.stream()
            .filter(link -> crosses(link) && nodes.find(link.getSource().getId()) != null)
            .collect(
                Collectors.groupingBy(
                    link -> link.getLink().getTarget().getVaultId(),
                    TreeMap::new,
                    Collectors.toList()));
    if (byVault.isEmpty()) {
      return;
    }
    List<String> managers =
        pending.state.memberships().stream()
            .filter(member -> AccessRules.manages(member.getRole()))
            .map(MemberWritten::getUserId)
            .limit(MAX_MANAGERS)
            .toList();
    byVault.forEach(
        (vaultId, all) ->
            batches(all)
                .forEach(batch -> pending.tell(vaultId, new RelinkAsked(batch, managers, cause))));
  }

  private static List<List<SourcedLink>> batches(List<SourcedLink> all) {
    List<List<SourcedLink>> batches = new ArrayList<>();
    int size = BATCH_SIZE;
    for (SourcedLink link : all) {
      if (size >= BATCH_SIZE) {
        batches.add(new ArrayList<>());
        size = 0;
      }
      batches.get(batches.size() - 1).add(link);
      size += LinkChanges.sizeOf(link.getLink());
    }
    return batches;
  }

  /** The asking vault is a watcher from here on, so a later deletion reaches it after the grant. */
  private void grant(RelinkAsked asked) {
    String asker = requireNonNull(pending.command.getForwardedFrom());
    if (!Ids.isUuid(asker)) {
      pending.problems.invalid("forwardedFrom", "forwardedFrom must be a UUID");
      return;
    }
    if (asked.getManagers().stream().noneMatch(this::canRead)) {
      return;
    }
    Set<String> seen = new HashSet<>();
    List<SourcedLink> granted = new ArrayList<>();
    for (SourcedLink link : asked.getLinks()) {
      String targetId = link.getLink().getTarget().getId();
      boolean first = seen.add(targetId);
      if (nodes.find(targetId) != null) {
        granted.add(link);
        if (first && !pending.state.isWatched(targetId, asker)) {
          pending.add(new TargetWatched(targetId, asker, true));
        }
      } else if (first) {
        awaitRestoration(pending, nodes, targetId, asker);
      }
    }
    if (!granted.isEmpty()) {
      pending.tell(asker, new RelinkGranted(granted, asked.getCause()));
    }
  }

  private boolean canRead(String userId) {
    UserCopied person = pending.state.person(userId);
    return (person == null || !person.getDisabled())
        && (pending.state.member(userId) != null
            || requireNonNull(pending.state.vault()).getType() == VaultType.SYSTEM_DEFAULT);
  }

  private boolean addIfRoom(SourcedLink severed, DeltaCause cause) {
    boolean fits = links.room() > 0;
    if (fits) {
      add(severed, cause);
    }
    return fits;
  }

  /** A link of the same kind that has been made between the two since then is left as it is. */
  private void add(SourcedLink severed, DeltaCause cause) {
    Node source = nodes.find(severed.getSource().getId());
    Link link = severed.getLink();
    String targetId = link.getTarget().getId();
    if (source != null
        && (crosses(severed) || nodes.find(targetId) != null)
        && links.claim(source, targetId, link.getKind())) {
      links.addAgain(source, link, cause);
    }
  }

  private boolean crosses(SourcedLink link) {
    return !link.getLink().getTarget().getVaultId().equals(pending.vaultId);
  }
}
