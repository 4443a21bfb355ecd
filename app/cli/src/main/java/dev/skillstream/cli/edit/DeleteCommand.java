package dev.skillstream.cli.edit;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.Written;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.message.Effect;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.SkillView;
import dev.skillstream.transfer.Breakage;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class DeleteCommand {
  private DeleteCommand() {}

  @Command(
      name = "delete",
      description = "Show what would break, ask, then delete a skill.",
      footer = {"  skillstream delete old-notes --yes"})
  static void run(
      @Mixin SkillArgument skill,
      @Mixin YesOption consent,
      @Option(names = "--named", description = "With --json: list the named references too.")
          boolean withNamed,
      @Mixin WritingSession session)
      throws IOException {
    SkillView found = skill.outline(session);
    List<NamedReference> named = withNamed ? session.store().namedReferencesTo(found.id()) : null;
    if (!consent.given) {
      // The dry run also refuses someone who may not delete it, before they are asked.
      Optional.ofNullable(session.store().delete(found.id(), true).impact())
          .ifPresent(
              impact ->
                  Breakage.foreseen("deleting " + found.slug(), impact)
                      .forEach(session.terminal::note));
      session.terminal.confirm("Delete " + found.slug() + "?");
    }
    Effect effect = session.store().delete(found.id(), false);
    List<String> broke = effect.impact() == null ? List.of() : Breakage.ofBroken(effect.impact());
    session.show(
        new Deleted(Written.of(found), effect, named),
        () -> {
          session.terminal.say(
              "deleted "
                  + found.slug()
                  + "; `skillstream restore "
                  + found.id()
                  + "` brings it back");
          (broke.isEmpty() ? List.of("no reference broke") : broke).forEach(session.terminal::say);
          if (consent.given && effect.impact() != null && effect.impact().usage() != null) {
            session.terminal.say(effect.impact().usage().sentence());
          }
        });
    if (session.json) {
      broke.forEach(session.terminal::note);
    }
  }

  private record Deleted(
      @JsonUnwrapped Written skill,
      @JsonUnwrapped Effect effect,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<NamedReference> named) {}
}
