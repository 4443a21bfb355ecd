package dev.skillstream.cli.shared;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.message.Effect;
import dev.skillstream.message.SkillView;
import dev.skillstream.report.Wording;
import java.util.List;

/** What a command says of a skill that it wrote. */
public record Written(String id, String slug, String name, int version) {
  private record WithStatus(@JsonUnwrapped Written skill, String status) {}

  public static Written of(SkillView skill) {
    return new Written(skill.id(), skill.slug(), skill.item().name(), skill.version());
  }

  public static void show(Session session, String verb, SkillView skill) {
    requireNonNullElse(skill.warnings(), List.<String>of())
        .forEach(warning -> session.terminal.remark("warning", warning));
    session.show(
        new WithStatus(of(skill), verb),
        verb + " " + skill.slug() + " (version " + skill.version() + ", id " + skill.id() + ")");
  }

  /** The effect of a dry run. */
  public static void show(Session session, Effect effect) {
    session.show(
        effect,
        "would be accepted, adding "
            + Wording.count(
                effect.deltas().stream().mapToLong(delta -> delta.added().size()).sum(), "link")
            + " and removing "
            + effect.deltas().stream().mapToLong(delta -> delta.removed().size()).sum());
  }
}
