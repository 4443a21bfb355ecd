package dev.skillstream.undo;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ManualLinkRemoved;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.command.VersionExpected;
import dev.skillstream.history.ActivityWords;
import dev.skillstream.history.History;
import dev.skillstream.history.VersionDiffs;
import dev.skillstream.message.Failure;
import dev.skillstream.query.CommandQueries;
import dev.skillstream.query.CommandQueries.ManualChange;
import dev.skillstream.query.HistoryQueries.Version;
import dev.skillstream.query.PurgeQueries;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.StoredLink;
import dev.skillstream.read.Reading;
import dev.skillstream.skill.SkillChanges;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The changes that take one command back, made from one snapshot of the tables. Each carries the
 * version that it was made against, so the decider refuses them if anything has come between.
 *
 * <p>Links that came or went with one of their ends need no change here: the decider severs them
 * and brings them back by itself.
 */
final class UndoPlan {

  private static final int NAMED = 20;

  final CommandQueries.Accepted undone;
  final List<Object> changes = new ArrayList<>();

  /** Links into other vaults to add again. The decider takes each only as a command of its own. */
  final List<ManualChange> crossing = new ArrayList<>();

  /** For each skill, from its present version to the one that is put back. */
  final List<VersionDiffs.Step> steps = new ArrayList<>();

  /** The skills that come back, or get files back. */
  final Set<String> restored = new LinkedHashSet<>();

  private final Set<String> changedSince = new TreeSet<>();
  private final Set<String> purged = new TreeSet<>();

  /**
   * @throws Failure if the command cannot be taken back
   */
  UndoPlan(Reading reading, CommandQueries.Accepted undone) {
    this.undone = undone;
    List<Version> versions = reading.tables().commands().versionsOf(undone);
    List<ManualChange> links =
        reading.tables().commands().linksSetBy(undone, reading.caller().vaultIds());
    if (versions.isEmpty() && links.isEmpty()) {
      throw Failure.at(
          Failure.Kind.INVALID,
          "sequence",
          "Command " + undone.sequence() + " has no change to a skill or a link that can be undone",
          "a purge and a change of access are never undone, and a link that came or went with a"
              + " skill follows the undo of that skill's command");
    }
    Set<String> returning = new HashSet<>();
    for (Version version : versions) {
      try {
        planSkill(reading, version, returning);
      } catch (Failure failure) {
        if (failure.kind() != Failure.Kind.PURGED) {
          throw failure;
        }
        purged.add(version.slug());
      }
    }
    planLinks(reading, links, returning);
    refuse(Failure.Kind.PURGED, purged, "a purge has erased what it would put back in ", null);
    refuse(
        Failure.Kind.CONFLICT,
        changedSince,
        "these have changed since: ",
        "undo the later commands first; `skillstream activity` lists them");
  }

  private void refuse(Failure.Kind kind, Set<String> slugs, String why, @Nullable String fix) {
    if (!slugs.isEmpty()) {
      throw Failure.at(
          kind,
          "sequence",
          "Command "
              + undone.sequence()
              + " cannot be undone, because "
              + why
              + slugs.stream().limit(NAMED).collect(Collectors.joining(", "))
              + (slugs.size() > NAMED ? " and " + (slugs.size() - NAMED) + " more" : ""),
          fix);
    }
  }

  /**
   * @param returning takes the ids of the nodes that come back
   */
  private void planSkill(Reading reading, Version made, Set<String> returning) {
    String id = made.skillId();
    Version latest = requireNonNull(reading.tables().history().latest(id));
    SkillState before = SkillState.of(reading, id, made.version() - 1);
    SkillState now = SkillState.of(reading, id, latest.version());
    if (before != null && isPurged(reading, before.skill())) {
      purged.add(latest.slug());
      return;
    }
    if (latest.version() != made.version() && !isAsLeft(reading, made, latest, before, now)) {
      changedSince.add(latest.slug());
      return;
    }
    steps.add(new VersionDiffs.Step(id, latest.version(), made.version() - 1));
    if (before == null) {
      changes.add(new SkillDeleted(id, latest.version()));
      return;
    }
    if (now == null) {
      changes.add(SkillChanges.created(reading, before.skill(), before.skill().slug(), id));
      changes.add(new VersionExpected(id, latest.version()));
      returning.add(id);
      restored.add(id);
    } else {
      changes.add(
          SkillChanges.updated(reading, before.skill(), before.skill().slug(), latest.version()));
      now.files().keySet().stream()
          .filter(file -> !before.files().containsKey(file))
          .forEach(file -> changes.add(new ResourceDeleted(id, file)));
    }
    for (Resource file : before.files().values()) {
      if (now == null || !now.has(file)) {
        changes.add(SkillChanges.upsert(reading, file, UpsertMode.RESTORE));
      }
      if (now == null || !now.files().containsKey(file.id())) {
        returning.add(file.id());
        restored.add(id);
      }
    }
    changes.add(SkillChanges.noLaterPurge(reading, id));
  }

  /** An erased header or source leaves no marker, so the version's number counts too. */
  private static boolean isPurged(Reading reading, Skill old) {
    return new PurgeQueries(reading.tables().sql()).isPurged(old.id(), old.version())
        || SkillChanges.hasErasedFields(History.at(reading, old.id(), old.version()), old);
  }

  /**
   * Later versions are not in the way if they add up to nothing, as they do once they have been
   * undone. Of a skill that was deleted again, what it held then counts.
   */
  private static boolean isAsLeft(
      Reading reading,
      Version made,
      Version latest,
      @Nullable SkillState before,
      @Nullable SkillState now) {
    return made.isDeletion()
        ? now == null
            && SkillState.same(before, SkillState.of(reading, made.skillId(), latest.version() - 1))
        : SkillState.same(now, SkillState.of(reading, made.skillId(), made.version()));
  }

  private void planLinks(Reading reading, List<ManualChange> links, Set<String> returning) {
    Map<List<String>, StoredLink> present = new HashMap<>();
    links.stream()
        .map(ManualChange::sourceSkillId)
        .distinct()
        .flatMap(skillId -> reading.tables().commands().manualFrom(skillId).stream())
        .forEach(link -> present.put(List.of(link.sourceId(), link.targetId(), link.kind()), link));
    Set<String> ends = new HashSet<>(returning);
    ends.addAll(
        reading
            .nodes(
                links.stream()
                    .flatMap(link -> Stream.of(link.sourceId(), link.targetId()))
                    .toList())
            .keySet());
    // What the command added goes first, since it may stand where a removed link stood.
    for (ManualChange link : links.stream().filter(ManualChange::isAddition).toList()) {
      StoredLink now = present.remove(link.key());
      if (now != null && Objects.equals(now.note(), link.note())) {
        changes.add(new ManualLinkRemoved(link.sourceId(), now.id()));
      } else {
        noteChanged(reading, link);
      }
    }
    for (ManualChange link : links.stream().filter(link -> !link.isAddition()).toList()) {
      if (present.containsKey(link.key())
          || !ends.containsAll(List.of(link.sourceId(), link.targetId()))) {
        noteChanged(reading, link);
      } else if (link.targetVaultId().equals(link.vaultId())) {
        changes.add(addition(link));
      } else {
        crossing.add(link);
      }
    }
  }

  static ManualLinkAdded addition(ManualChange link) {
    return new ManualLinkAdded(
        link.sourceId(), link.targetId(), link.kind(), link.note(), link.vaultId());
  }

  private void noteChanged(Reading reading, ManualChange link) {
    ActivityWords words = new ActivityWords(reading, undone);
    changedSince.add(
        "the link from " + words.nameOf(link.source()) + " to " + words.nameOf(link.target()));
  }
}
