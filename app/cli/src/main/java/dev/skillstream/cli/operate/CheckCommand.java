package dev.skillstream.cli.operate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.UpkeepMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Codec;
import dev.skillstream.report.Wording;
import dev.skillstream.terminal.ProgressLine;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

public final class CheckCommand {
  private CheckCommand() {}

  @Command(
      name = "check",
      description = "Compare the tables with the log, and the links with the texts (admin).")
  static int run(@Mixin Session session) throws IOException {
    return audit(session, "check", "found") == 0 ? 0 : 1;
  }

  /** Returns the number of differences. Every line but the last only counts commands. */
  static long audit(Session session, String action, String verb) throws IOException {
    try (BufferedReader lines =
            new BufferedReader(
                new InputStreamReader(
                    session.api().open("POST", Address.of("admin", action), null, Map.of()),
                    UTF_8));
        ProgressLine progress = session.terminal.progress("Commands replayed:", 0)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        UpkeepMessages.AuditLine report =
            Codec.read(line.getBytes(UTF_8), UpkeepMessages.AuditLine.class);
        progress.reach(report.commands());
        Long differences = report.differences();
        if (differences != null) {
          progress.close();
          session.show(
              report,
              () -> {
                requireNonNull(report.examples()).forEach(session.terminal::say);
                session.terminal.say(
                    "replayed "
                        + Wording.count(report.commands(), "command")
                        + " and "
                        + verb
                        + " "
                        + Wording.count(differences, "difference"));
              });
          return differences;
        }
      }
    }
    throw session.api().lost();
  }
}
