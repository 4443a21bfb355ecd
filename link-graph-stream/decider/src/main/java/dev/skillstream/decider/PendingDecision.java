package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.command.Command;
import dev.skillstream.command.CommitNoted;
import dev.skillstream.event.Event;
import dev.skillstream.outcome.OutcomeWarning;
import dev.skillstream.outcome.SkillVersion;
import dev.skillstream.screening.Sighting;
import dev.skillstream.state.Head;
import dev.skillstream.state.VaultState;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.Ids;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A decision in the making: the events that a command would cause, and what speaks against it. */
final class PendingDecision {
  private static final int MAX_WARNINGS = 100;

  final VaultState state;
  final Command command;
  final String vaultId;
  final long sequence;
  final Instant time;
  final Problems problems = new Problems();

  private final List<Object> bodies = new ArrayList<>();
  private final List<Object> facts = new ArrayList<>();
  private final List<Command> notices = new ArrayList<>();
  private final List<SkillVersion> versions = new ArrayList<>();
  private final List<OutcomeWarning> warnings = new ArrayList<>();
  private final String[] ids;
  private final BitSet handled = new BitSet();
  private @Nullable Command followUp;

  /** In an approval, the id of the command that proposed these changes. */
  @Nullable String proposedAs;

  PendingDecision(VaultState state, Command command, Instant now) {
    this.state = state;
    this.command = command;
    vaultId = command.getVaultId();
    Head head = state.head();
    sequence = head.sequence() + 1;

    // A commit is looked up by its command's time, so no two may share a millisecond.
    Instant earliest =
        head.time()
            .plusMillis(
                command.getChanges().stream().anyMatch(CommitNoted.class::isInstance) ? 1 : 0);
    time = now.isBefore(earliest) ? earliest : now;
    ids = new String[command.getChanges().size()];
    Arrays.fill(ids, vaultId);
  }

  /** Visits the changes of one type, each with its position in the command. */
  <T> void each(Class<T> type, ObjIntConsumer<T> rule) {
    inOrder(Set.of(type), (change, position) -> rule.accept(type.cast(change), position));
  }

  /** Visits the changes of several types in the order of the command. */
  void inOrder(Set<Class<?>> types, ObjIntConsumer<Object> rule) {
    List<Object> changes = command.getChanges();
    for (int position = 0; position < changes.size(); position++) {
      if (types.contains(changes.get(position).getClass())) {
        handled.set(position);
        problems.about(position);
        rule.accept(changes.get(position), position);
      }
    }
    problems.about(-1);
  }

  void reportVersion(String skillId, int version) {
    versions.add(new SkillVersion(skillId, version));
  }

  void warn(String code, String message, @Nullable String skillId) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(new OutcomeWarning(code, message, skillId));
    }
  }

  /**
   * A command id can be reused after 8 days. Sequence numbers never are, so ids derived from both
   * stay unique.
   */
  String derive(String what, int position) {
    return Ids.derive(
        vaultId, command.getCommandId(), what, Integer.toString(position), Long.toString(sequence));
  }

  /** The id of a new skill or resource. On a command id's first use, its sender can foresee it. */
  String deriveNode(int position) {
    String id =
        Ids.ofNewNode(vaultId, requireNonNullElse(proposedAs, command.getCommandId()), position);
    return state.hasEverHad(id) ? derive("node", position) : id;
  }

  String reported(int position) {
    return ids[position];
  }

  /** Reports the id of what the change at this position made or changed. */
  String report(int position, String id) {
    ids[position] = id;
    return id;
  }

  /** For an event that must not be the command's last. */
  void addFirst(Object eventBody) {
    bodies.add(0, eventBody);
  }

  boolean changesAnything() {
    return !bodies.isEmpty() || !facts.isEmpty();
  }

  /** Forgets all that the changes would do, but for their ids and their warnings of secrets. */
  void discardEffects() {
    Stream.of(bodies, facts, notices, versions).forEach(List::clear);
    warnings.removeIf(warning -> !Sighting.isCode(warning.getCode()));
  }

  void add(Object eventBody) {
    bodies.add(eventBody);
  }

  /** Adds a fact: something that the released event schema has no record for. */
  void establish(Object fact) {
    facts.add(fact);
  }

  void continueIn(String otherVaultId, Object change) {
    followUp = forwarded(otherVaultId, derive("follow-up " + time, 0), change);
  }

  boolean continuesElsewhere() {
    return followUp != null;
  }

  /** Adds a change to the command that {@link #continueIn} has begun. */
  void passOn(Object change) {
    Command next = requireNonNull(followUp);
    next.setChanges(Stream.concat(next.getChanges().stream(), Stream.of(change)).toList());
  }

  boolean hasEvent(Class<?>... types) {
    return bodies.stream().map(Object::getClass).anyMatch(Set.of(types)::contains);
  }

  void tell(String otherVaultId, Object change) {
    notices.add(forwarded(otherVaultId, derive("notice " + time, notices.size()), change));
  }

  Decision decision() {
    int unhandled = handled.nextClearBit(0);
    if (problems.isEmpty() && unhandled < ids.length) {
      problems.invalid(
          "changes",
          "no rule decides a "
              + command.getChanges().get(unhandled).getClass().getSimpleName()
              + " here");
    }
    if (!problems.isEmpty()) {
      return problems.rejection();
    }
    if (bodies.isEmpty() && !facts.isEmpty()) {
      bodies.add(Facts.blank(vaultId));
    }
    List<Event> events = new ArrayList<>(bodies.size());
    for (Object body : bodies) {
      int index = events.size();
      events.add(
          new Event(
              vaultId,
              sequence,
              command.getCommandId(),
              command.getActor(),
              time,
              index,
              index == bodies.size() - 1,
              body));
    }
    if (!facts.isEmpty()) {
      events.add(Facts.attach(events.remove(events.size() - 1), facts));
    }
    return new Decision.Accepted(events, List.of(ids), followUp, notices, versions, warnings);
  }

  // A command that only forwards leaves the sequence as it is, which is why these ids hold the
  // time.
  private Command forwarded(String otherVaultId, String commandId, Object change) {
    return new Command(
        commandId, otherVaultId, command.getActor(), List.of(change), false, false, null, vaultId);
  }
}
