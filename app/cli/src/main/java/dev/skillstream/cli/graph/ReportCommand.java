package dev.skillstream.cli.graph;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.NamedOption;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.VaultOption;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.LinkReport;
import dev.skillstream.remote.Address;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class ReportCommand {
  private ReportCommand() {}

  @Command(
      name = "report",
      description = "List a vault's broken references, deprecated skills and loose ends.",
      footer = {"  skillstream report --vault acme", "  skillstream report --strict    # for CI"})
  static int run(
      @Mixin VaultOption vault,
      @Mixin NamedOption named,
      @Option(names = "--strict", description = "Fail on a broken reference or a dangling name.")
          boolean strict,
      @Option(
              names = "--secrets",
              description = "List the secrets and the hidden text of every version instead.")
          boolean secrets,
      @Mixin Session session)
      throws IOException {
    if (secrets) {
      return SecretReport.show(session, vault.name) && strict ? 1 : 0;
    }
    LinkReport report =
        session
            .api()
            .get(
                Address.of("vaults", vault.name, "report")
                    .with(
                        new LinkMessages.ReportQuery(
                            strict ? Boolean.TRUE : named.wanted(session))),
                LinkReport.class);
    session.show(
        report, () -> new ReportPrinter(session.terminal, report).print(named.given != null));
    return strict
            && !(requireNonNullElse(report.dangling(), List.of()).isEmpty()
                && report.broken().isEmpty()
                && report.brokenReferences().isEmpty())
        ? 1
        : 0;
  }
}
