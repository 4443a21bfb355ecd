package dev.skillstream.cli.history;

import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.Written;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.message.SkillView;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class RevertCommand {
  private RevertCommand() {}

  @Command(
      name = "revert",
      description = "Make a new version that equals an old one.",
      footer = {"  skillstream revert review --to 2"})
  static void run(
      @Mixin SkillArgument skill,
      @Option(
              names = "--to",
              required = true,
              paramLabel = "N",
              description = "The version to go back to.")
          int version,
      @Mixin WritingSession session)
      throws IOException {
    int before = session.api().all(skill.address("history"), HistoryEntry.class).size();
    SkillView after =
        session
            .api()
            .post(skill.address("revert"), new HistoryMessages.Revert(version), SkillView.class);
    Written.show(session, after.version() == before ? "unchanged" : "reverted", after);
  }
}
