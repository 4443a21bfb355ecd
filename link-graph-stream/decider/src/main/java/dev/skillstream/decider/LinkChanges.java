package dev.skillstream.decider;

import dev.skillstream.command.Command;
import dev.skillstream.value.BrokenMention;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Gathers a command's link changes into one delta for each source and cause. */
final class LinkChanges {
  private static final int DELTA_SIZE = 256 * Limits.KIB;
  private static final int LINK_SIZE = 220;

  private final PendingDecision pending;
  private final Map<Key, Open> open = new HashMap<>();
  private final List<LinkDelta> deltas = new ArrayList<>();
  private final List<BrokenMention> broken = new ArrayList<>();
  private final Set<List<String>> removed = new HashSet<>();

  /**
   * For each source, the target ids and kinds of its manual links. Read once, however many are
   * added.
   */
  private final Map<String, Set<List<String>>> taken = new HashMap<>();

  private final int limit;
  private int count;

  private record Key(String sourceId, DeltaCause cause) {}

  private record Open(LinkDelta delta, int size) {}

  LinkChanges(PendingDecision pending) {
    this.pending = pending;
    // Going back to an old version may replace every link of the largest skill.
    limit = (pending.command.getKeepBrokenMentions() ? 2 : 1) * Limits.COMMAND_LINK_CHANGES;
  }

  /** An upper bound on the bytes that a link takes in a record. */
  static int sizeOf(Link link) {
    return LINK_SIZE + (link.getNote() == null ? 0 : 3 * link.getNote().length());
  }

  void addMention(Node source, Node target, DeltaCause cause) {
    add(
        source,
        new Link(
            pending.derive("link", count),
            target,
            Reserved.MENTION_KIND,
            Reserved.MENTION_ORIGIN,
            null),
        cause);
  }

  void add(Node source, Link link, DeltaCause cause) {
    if (admit()) {
      deltaFor(source, cause, link).getAdded().add(link);
    }
  }

  void remove(Node source, Link link, DeltaCause cause) {
    if (removed.add(List.of(source.getId(), link.getId(), link.getTarget().getId())) && admit()) {
      deltaFor(source, cause, link).getRemoved().add(link);
    }
  }

  boolean isRemoved(Node source, Link link) {
    return removed.contains(List.of(source.getId(), link.getId(), link.getTarget().getId()));
  }

  /**
   * Takes the one place that a source has for a manual link of a kind to a target, if it is free.
   */
  boolean claim(Node source, String targetId, String kind) {
    return taken
        .computeIfAbsent(source.getId(), id -> manualLinksOf(source))
        .add(List.of(targetId, kind));
  }

  private Set<List<String>> manualLinksOf(Node source) {
    return pending.state.linksFrom(source.getId()).stream()
        .filter(old -> !MentionRules.isMention(old) && !isRemoved(source, old))
        .map(old -> List.of(old.getTarget().getId(), old.getKind()))
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** A link in no text, under a new id. */
  void addAgain(Node source, Link link, DeltaCause cause) {
    add(source, Link.newBuilder(link).setId(pending.derive("link", count)).build(), cause);
  }

  /** How many more changes may go to work that a later command can finish. */
  int room() {
    return Math.max(0, Limits.COMMAND_LINK_CHANGES - Math.max(count, broken.size()));
  }

  void setBroken(Node source, Node target, int mentions) {
    if (!isOverLimit()) {
      broken.add(new BrokenMention(source, target, mentions));
    }
  }

  /** Records exactly these broken mentions for a source. */
  void replaceBroken(Node source, List<Node> targets) {
    Map<Node, Integer> counts = new LinkedHashMap<>();
    targets.forEach(target -> counts.merge(target, 1, Integer::sum));
    for (BrokenMention old : pending.state.brokenFrom(source.getId())) {
      if (!counts.remove(old.getTarget(), old.getCount())) {
        counts.putIfAbsent(old.getTarget(), 0);
      }
    }
    counts.forEach((target, mentions) -> setBroken(source, target, mentions));
  }

  boolean isOverLimit() {
    return count > limit || broken.size() > 2 * Limits.COMMAND_LINK_CHANGES;
  }

  void addEvents() {
    if (isOverLimit()) {
      pending.problems.tooLarge(
          "changes",
          Limits.exceeded(
                  "the command", Math.max(count, broken.size()), limit, "or more link changes")
              + "; make them in several steps");
    }
    long breaking = broken.stream().mapToLong(BrokenMention::getCount).sum();
    if (breaking > 0) {
      pending.warn(
          "mentions-broken",
          breaking
              + (breaking == 1 ? " mention has" : " mentions have")
              + " lost the target; the outcome's field broken lists them",
          null);
    }
    broken.forEach(pending::add);
    deltas.forEach(pending::add);
  }

  private boolean admit() {
    return ++count <= limit;
  }

  /** A delta that would outgrow a Kafka record continues in a new one. */
  private LinkDelta deltaFor(Node source, DeltaCause cause, Link link) {
    Key key = new Key(source.getId(), cause);
    Open current = open.get(key);
    if (current == null || current.size + sizeOf(link) > DELTA_SIZE) {
      Command command = pending.command;
      current =
          new Open(
              new LinkDelta(
                  pending.vaultId,
                  pending.sequence,
                  command.getCommandId(),
                  command.getActor(),
                  pending.time,
                  source,
                  cause,
                  new ArrayList<>(),
                  new ArrayList<>()),
              0);
      deltas.add(current.delta);
    }
    open.put(key, new Open(current.delta, current.size + sizeOf(link)));
    return current.delta;
  }
}
