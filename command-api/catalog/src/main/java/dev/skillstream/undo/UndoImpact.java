package dev.skillstream.undo;

import dev.skillstream.history.History;
import dev.skillstream.history.VersionDiffs;
import dev.skillstream.link.Impacts;
import dev.skillstream.message.Impact;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.GraphWords;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the references that an undo would break: those that other skills have gained since, to what
 * it takes away.
 */
record UndoImpact(Reading reading) {
  private static final int MAX_SKILLS = 2_500;

  Impact of(List<VersionDiffs.Step> steps) {
    Set<String> undone = steps.stream().map(VersionDiffs.Step::skillId).collect(Collectors.toSet());
    List<Impact> parts = steps.stream().limit(MAX_SKILLS).flatMap(this::of).toList();
    return new Impact(
        parts.stream()
            .flatMap(part -> part.references().stream())
            .filter(one -> !undone.contains(one.sourceSkillId()))
            .distinct()
            .toList(),
        List.of(),
        parts.stream().map(Impact::unseen).reduce(Impact.Unseen.NONE, Impact.Unseen::plus),
        Impact.Unseen.NONE,
        steps.size() <= MAX_SKILLS && parts.stream().allMatch(Impact::complete));
  }

  private Stream<Impact> of(VersionDiffs.Step step) {
    HistoryQueries.Version now = reading.lastVersion(step.skillId(), null);
    Reading then = step.to() == 0 ? null : History.at(reading, step.skillId(), step.to());
    Skill before = then == null ? null : then.visible(step.skillId());
    Impacts impacts = new Impacts(reading);
    if (now.isDeletion()) {
      return Stream.empty();
    } else if (then == null || before == null) {
      return Stream.of(impacts.of(now, null));
    }
    Set<String> kept = then.files(before).stream().map(Resource::id).collect(Collectors.toSet());
    Stream<Impact> ofFiles =
        reading.files(reading.skill(step.skillId(), null)).stream()
            .filter(file -> !kept.contains(file.id()))
            .map(file -> impacts.of(now, file.path()));
    if (before.slug().equals(now.slug())) {
      return ofFiles;
    }
    Impact names = impacts.of(now, null).from(one -> one.kind().equals(GraphWords.NAMED));
    return Stream.concat(
        ofFiles,
        Stream.of(
            new Impact(
                names.references(),
                List.of(),
                impacts.unseenNames(now),
                Impact.Unseen.NONE,
                names.complete())));
  }
}
