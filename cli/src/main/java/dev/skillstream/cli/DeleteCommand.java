package dev.skillstream.cli;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.message.Effect;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

final class DeleteCommand {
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
    List<NamedReference> named =
        session
            .api()
            .all(
                Address.of("skills", found.id(), "backlinks")
                    .with(new LinkMessages.LinksQuery(null, null, null, null, true)),
                LinkView.class)
            .stream()
            .flatMap(link -> Stream.ofNullable(link.named()))
            .sorted(Comparator.comparing(NamedReference::sourceSlug))
            .toList();
    if (!named.isEmpty()) {
      session.terminal.note(
          found.slug()
              + " is named in "
              + Terminal.count(named.size(), "place")
              + " of "
              + Terminal.count(
                  named.stream().map(NamedReference::sourceSkillId).distinct().count(), "skill")
              + ", which would send readers nowhere:");
      named.forEach(one -> session.terminal.note("  " + one.place() + " [named]"));
    }
    if (!consent.given) {
      broken(session.store().delete(found.id(), true), "would break")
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
            broken(effect, "broke").forEach(session.terminal::say);
          }
        });
  }

  private record Deleted(
      @JsonUnwrapped Written skill,
      @JsonUnwrapped Effect effect,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<NamedReference> named) {}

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
