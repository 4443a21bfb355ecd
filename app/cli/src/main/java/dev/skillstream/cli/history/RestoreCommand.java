package dev.skillstream.cli.history;

import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.Written;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.message.SkillView;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class RestoreCommand {
  private RestoreCommand() {}

  @Command(
      name = "restore",
      description = "Bring a deleted skill back, and with it its links.",
      footer = {"  skillstream restore SKILL-ID", "  skillstream restore review --slug old-review"})
  static void run(
      @Mixin SkillArgument skill,
      @Option(
              names = "--slug",
              paramLabel = "SLUG",
              description = "Needed if its slug has been taken since.")
          @Nullable String slug,
      @Mixin WritingSession session)
      throws IOException {
    Written.show(
        session,
        "restored",
        session
            .api()
            .post(skill.address("restore"), new HistoryMessages.Restore(slug), SkillView.class));
  }
}
