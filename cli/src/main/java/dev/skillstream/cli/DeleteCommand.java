package dev.skillstream.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.skill.Effect;
import dev.skillstream.skill.SkillView;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

final class DeleteCommand {
  private DeleteCommand() {}

  @Command(
      name = "delete",
      description = "Show what would break, ask, then delete a skill.",
      footer = {"  skillstream delete old-notes --yes"})
  static void run(@Mixin SkillArgument skill, @Mixin YesOption consent, @Mixin Session session)
      throws IOException {
    SkillView found = skill.outline(session);
    if (!consent.given) {
      broken(session.store().delete(found.id(), true), "would break")
          .forEach(session.terminal::note);
      session.terminal.confirm("Delete " + found.slug() + "?");
    }
    Effect effect = session.store().delete(found.id(), false);
    session.show(
        new Deleted(Written.of(found), effect),
        () -> {
          session.terminal.say(
              "deleted "
                  + found.slug()
                  + "; `skillstream restore "
                  + found.id()
                  + "` brings it back");
          if (consent.given) {
            broken(effect, "broke").forEach(session.terminal::say);
          }
        });
  }

  private record Deleted(@JsonUnwrapped Written skill, @JsonUnwrapped Effect effect) {}

  private static List<String> broken(Effect effect, String verb) {
    int count = effect.brokenCount();
    return Stream.concat(
            Stream.of(
                count == 0
                    ? "no mention " + verb
                    : "mentions " + verb + " in " + Terminal.count(count, "place") + ":"),
            effect.broken().stream()
                .map(
                    broken ->
                        "  " + broken.source().address() + " -> " + broken.target().address()))
        .toList();
  }
}
