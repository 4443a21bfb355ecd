package dev.skillstream.undo;

import dev.skillstream.history.History;
import dev.skillstream.history.VersionDiffs;
import dev.skillstream.link.Impacts;
import dev.skillstream.message.Impact;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the references that an undo would break: those that other skills have gained since, to what
 * it takes away.
 */
record UndoImpact(Reading reading) {
  Impact of(List<VersionDiffs.Step> steps) {
    Set<String> undone = steps.stream().map(VersionDiffs.Step::skillId).collect(Collectors.toSet());
    return new Impacts(reading)
        .ofLosses(
            steps.stream().flatMap(step -> Stream.ofNullable(lossOf(step))).toList(),
            one -> !undone.contains(one.sourceSkillId()));
  }

  private Impacts.@Nullable Loss lossOf(VersionDiffs.Step step) {
    Skill now = reading.visible(step.skillId());
    Reading then = step.to() == 0 ? null : History.at(reading, step.skillId(), step.to());
    Skill before = then == null ? null : then.visible(step.skillId());
    if (now == null) {
      return null;
    } else if (then == null || before == null) {
      return new Impacts.Loss(now.id(), true, false, List.of());
    }
    Set<String> kept = then.files(before).stream().map(Resource::id).collect(Collectors.toSet());
    return new Impacts.Loss(
        now.id(),
        false,
        !before.slug().equals(now.slug()),
        reading.files(now).stream()
            .filter(file -> !kept.contains(file.id()))
            .map(Resource::path)
            .toList());
  }
}
