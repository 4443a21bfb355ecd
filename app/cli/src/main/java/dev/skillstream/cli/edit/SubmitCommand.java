package dev.skillstream.cli.edit;

import dev.skillstream.cli.shared.Consent;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.YesOption;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

public final class SubmitCommand {
  private SubmitCommand() {}

  @Command(
      name = "submit",
      description = "Submit commands, one JSON object on each line, and print each outcome.",
      footer = {
        "  echo '{\"changes\": [{\"type\": \"SkillDeleted\", \"skillId\": \"...\"}]}' |",
        "    skillstream submit -"
      })
  static int run(
      @Parameters(paramLabel = "FILE", description = "A file, or - for standard input.")
          String file,
      @Mixin YesOption yes,
      @Mixin Session session)
      throws IOException {
    try (InputStream in =
        file.equals("-") ? session.terminal.in() : Files.newInputStream(Path.of(file))) {
      return new CommandLines(session.api(), new Consent(session.terminal, yes)).run(in) ? 0 : 1;
    }
  }
}
