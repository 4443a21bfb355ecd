package dev.skillstream.cli.edit;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.Written;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.message.Effect;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.SkillView;
import dev.skillstream.transfer.Breakage;
import java.io.IOException;
import java.util.List;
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
      @Mixin Session session)
      throws IOException {
    SkillView found = skill.outline(session);
    List<NamedReference> named = session.store().namedReferencesTo(found.id());
    Breakage.ofNames(found.slug(), named).forEach(session.terminal::note);
    if (!consent.given) {
      Breakage.ofMentions(session.store().delete(found.id(), true), "would break")
          .forEach(session.terminal::note);
      session.terminal.confirm("Delete " + found.slug() + "?");
    }
    Effect effect = session.store().delete(found.id(), false);
    session.show(
        new Deleted(Written.of(found), effect, withNamed ? named : null),
        () -> {
          session.terminal.say(
              "deleted "
                  + found.slug()
                  + "; `skillstream restore "
                  + found.id()
                  + "` brings it back");
          if (consent.given) {
            Breakage.ofMentions(effect, "broke").forEach(session.terminal::say);
          }
        });
  }

  private record Deleted(
      @JsonUnwrapped Written skill,
      @JsonUnwrapped Effect effect,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<NamedReference> named) {}
}
