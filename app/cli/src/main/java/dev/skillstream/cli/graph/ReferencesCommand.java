package dev.skillstream.cli.graph;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.NamedOption;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.message.Dependent;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.LinkView;
import dev.skillstream.report.Wording;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class ReferencesCommand {
  private ReferencesCommand() {}

  @Command(
      name = "references",
      description = "List where other skills link to this one, or name it.",
      footer = {"  skillstream references review", "  skillstream references review --transitive"})
  static void run(
      @Mixin SkillArgument skill,
      @Option(
              names = "--transitive",
              description = "Every skill that depends on it, however indirectly.")
          boolean transitive,
      @Option(names = "--at", paramLabel = "TIME", description = Help.AT) @Nullable String at,
      @Mixin NamedOption named,
      @Mixin Session session)
      throws IOException {
    Instant time = session.moment("--at", at, skill.vault, skill.reference);
    String none = "No other skill links to " + skill.reference + ".";
    if (transitive) {
      session.showAll(
          session
              .api()
              .items(
                  skill
                      .address("dependents")
                      .with(new LinkMessages.WalkQuery(null, time, null, named.wanted(session))),
                  Dependent.class),
          none,
          found -> List.of(found.slug(), Wording.count(found.depth(), "link") + " away"));
    } else {
      LinksCommand.show(session, skill.address("backlinks"), time, named, none);
    }
    if (named.given == null && named.wanted(session) == null && !session.json && time == null) {
      long naming =
          session
              .api()
              .all(
                  skill
                      .address("backlinks")
                      .with(new LinkMessages.LinksQuery(null, null, null, null, true)),
                  LinkView.class)
              .stream()
              .filter(link -> link.named() != null)
              .map(link -> link.source().skillId())
              .distinct()
              .count();
      if (naming > 0) {
        session.terminal.note(
            "It is also named by "
                + Wording.count(naming, "skill")
                + "; --named lists the places.");
      }
    }
  }
}
