package dev.skillstream.cli.graph;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.NamedOption;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.message.Dependent;
import dev.skillstream.message.Impact;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.report.Wording;
import dev.skillstream.transfer.Breakage;
import dev.skillstream.wire.GraphWords;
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
      description = "List the references to a skill: mentions, manual links and names.",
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
    String none = "No skill that you can read links to " + skill.reference + ".";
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
    } else if (time == null && !session.json && named.wanted(session) != null) {
      showAll(session, skill);
      return;
    } else {
      LinksCommand.show(
          session,
          skill.address("backlinks"),
          time,
          named,
          time == null && !session.json ? "" : none);
    }
    if (!session.json && time == null) {
      Impact impact = session.api().get(skill.address("references"), Impact.class);
      long naming =
          impact.references().stream()
              .filter(one -> one.kind().equals(GraphWords.NAMED))
              .map(ReferenceView::sourceSkillId)
              .distinct()
              .count();
      if (naming > 0 && named.given == null && named.wanted(session) == null) {
        session.terminal.note(
            "It is also named by "
                + Wording.count(naming, "skill")
                + "; --named lists the places.");
      }
      noteTheRest(session, skill, impact, !transitive);
    }
  }

  private static void showAll(Session session, SkillArgument skill) throws IOException {
    Impact impact = session.api().get(skill.address("references"), Impact.class);
    impact.references().forEach(one -> session.terminal.say(Breakage.line(one)));
    noteTheRest(session, skill, impact, true);
  }

  private static void noteTheRest(
      Session session, SkillArgument skill, Impact impact, boolean sayIfNone) {
    if (impact.unseen().total() > 0) {
      session.terminal.note(
          "References from other vaults: " + String.join("; ", impact.unseen().lines()) + ".");
    } else if (sayIfNone
        && impact.references().isEmpty()
        && impact.broken().isEmpty()
        && impact.unseenBroken().total() == 0) {
      session.terminal.note("No other skill refers to " + skill.reference + ".");
    }
    Breakage.ofBroken(impact).forEach(session.terminal::note);
  }
}
