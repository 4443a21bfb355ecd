package dev.skillstream.cli.operate;

import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.UpkeepMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Wording;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class DeadLettersCommand {
  private DeadLettersCommand() {}

  @Command(
      name = "dead-letters",
      description = "List records on the commands topic that were not commands (admin).")
  static void run(
      @Option(names = "--limit", paramLabel = "N", description = "The newest N. Default: 100.")
          @Nullable Integer limit,
      @Mixin Session session)
      throws IOException {
    session.showAll(
        session
            .api()
            .items(
                Address.of("admin", "dead-letters").with(new UpkeepMessages.Newest(limit)),
                UpkeepMessages.Letter.class),
        "No dead letters.",
        letter ->
            List.of(
                Phrases.local(letter.time()),
                Objects.toString(letter.partition(), "-")
                    + "@"
                    + Objects.toString(letter.offset(), "-"),
                Wording.count(letter.size(), "byte"),
                letter.reason()));
  }
}
