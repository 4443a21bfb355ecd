package dev.skillstream.cli.history;

import dev.skillstream.cli.shared.NamedOption;
import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.message.VersionDiff;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

public final class DiffCommand {
  private DiffCommand() {}

  @Command(
      name = "diff",
      description = "Compare two versions, with the links that came and went.",
      footer = {"  skillstream diff review 1 3"})
  static void run(
      @Mixin SkillArgument skill,
      @Parameters(index = "1", paramLabel = "N") int from,
      @Parameters(index = "2", paramLabel = "M") int to,
      @Mixin NamedOption named,
      @Mixin Session session)
      throws IOException {
    VersionDiff diff =
        session
            .api()
            .get(
                skill
                    .address("diff")
                    .with(new HistoryMessages.DiffQuery(null, from, to, named.wanted(session))),
                VersionDiff.class);
    session.show(
        diff,
        () -> {
          session.terminal.print(diff.diff());
          diff.removedLinks()
              .forEach(link -> session.terminal.say("link removed: " + Phrases.link(link)));
          diff.addedLinks()
              .forEach(link -> session.terminal.say("link added: " + Phrases.link(link)));
        });
  }
}
