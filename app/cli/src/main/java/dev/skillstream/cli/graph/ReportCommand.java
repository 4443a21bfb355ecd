package dev.skillstream.cli.graph;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.NamedOption;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.VaultOption;
import dev.skillstream.message.Dangling;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.LinkReport;
import dev.skillstream.message.NamedReference;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Wording;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class ReportCommand {
  private ReportCommand() {}

  @Command(
      name = "report",
      description = "List a vault's broken mentions, dangling names and unmentioned files.",
      footer = {"  skillstream report --vault acme", "  skillstream report --strict    # for CI"})
  static int run(
      @Mixin VaultOption vault,
      @Mixin NamedOption named,
      @Option(names = "--strict", description = "Fail on a broken mention or a dangling name.")
          boolean strict,
      @Mixin Session session)
      throws IOException {
    LinkReport report =
        session
            .api()
            .get(
                Address.of("vaults", vault.name, "report")
                    .with(
                        new LinkMessages.ReportQuery(
                            strict ? Boolean.TRUE : named.wanted(session))),
                LinkReport.class);
    List<Dangling> dangling = requireNonNullElse(report.dangling(), List.of());
    List<NamedReference> references = requireNonNullElse(report.named(), List.of());
    Terminal terminal = session.terminal;
    session.show(
        report,
        () -> {
          if (named.given != null) {
            references.forEach(
                one -> terminal.say("named        " + one.place() + " -> " + one.targetSlug()));
          }
          report
              .broken()
              .forEach(
                  broken ->
                      terminal.say(
                          "broken       "
                              + broken.source().address()
                              + " -> "
                              + broken.target().address()));
          dangling.forEach(
              one ->
                  terminal.say(
                      "dangling     "
                          + one.place()
                          + " -> "
                          + one.name()
                          + (one.nearest() == null
                              ? ""
                              : "; did you mean " + one.nearest() + "?")));
          requireNonNullElse(report.ambiguous(), List.<Dangling>of())
              .forEach(
                  one ->
                      terminal.say(
                          "ambiguous    "
                              + one.place()
                              + " -> "
                              + one.name()
                              + "; write PLUGIN:"
                              + one.name()));
          report.unmentioned().forEach(file -> terminal.say("unmentioned  " + file.address()));
          terminal.note(
              Wording.count(report.broken().size(), "broken mention")
                  + ", "
                  + Wording.count(report.unmentioned().size(), "unmentioned file")
                  + (report.named() == null
                      ? ""
                      : ", "
                          + Wording.count(dangling.size(), "dangling name")
                          + ", "
                          + Wording.count(references.size(), "named reference")));
        });
    return strict && !(dangling.isEmpty() && report.broken().isEmpty()) ? 1 : 0;
  }
}
