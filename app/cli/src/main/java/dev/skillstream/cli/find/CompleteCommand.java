package dev.skillstream.cli.find;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.Completion;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.remote.Address;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class CompleteCommand {
  private CompleteCommand() {}

  @Command(
      name = "complete",
      description = "Find the mention to write for a skill or a file.",
      footer = {"  skillstream complete checklist"})
  static void run(
      @Parameters(paramLabel = "TEXT") String text,
      @Option(names = "--vault", paramLabel = "VAULT", description = Help.ONE_VAULT)
          @Nullable String vault,
      @Mixin Session session)
      throws IOException {
    session.showAll(
        session
            .api()
            .items(
                Address.of("completions").with(new SkillMessages.CompletionQuery(text, vault, 20)),
                Completion.class),
        "Nothing found.",
        item ->
            List.of("[[" + item.type() + ":" + item.id() + "]]", item.label(), item.subtitle()));
  }
}
