package dev.skillstream.cli;

import dev.skillstream.link.Links;
import dev.skillstream.remote.Address;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

final class ReportCommand {
  private ReportCommand() {}

  @Command(
      name = "report",
      description = "List a vault's broken mentions and unmentioned files.",
      footer = {"  skillstream report --vault acme"})
  static void run(@Mixin VaultOption vault, @Mixin Session session) throws IOException {
    Links.Report report =
        session.api().get(Address.of("vaults", vault.name, "report"), Links.Report.class);
    session.show(
        report,
        () -> {
          report
              .broken()
              .forEach(
                  broken ->
                      session.terminal.say(
                          "broken       "
                              + broken.source().address()
                              + " -> "
                              + broken.target().address()));
          report
              .unmentioned()
              .forEach(file -> session.terminal.say("unmentioned  " + file.address()));
          session.terminal.note(
              Terminal.count(report.broken().size(), "broken mention")
                  + ", "
                  + Terminal.count(report.unmentioned().size(), "unmentioned file"));
        });
  }
}
